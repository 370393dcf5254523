"""The LP over the columns that are known so far. It only suggests prices and columns."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from implicit_cover.base.search import Search
from implicit_cover.engines.backends.highs import new_solver
from implicit_cover.engines.price.prices import Branch, Floats, Prices
from implicit_cover.engines.price.problem import Column, Problem

_PENALTY = 1000.0
"""Leaving a row open costs this many dearest columns, so that the LP is never infeasible."""
_TOLERANCE = 1e-6
_PRIMAL, _DUAL = 4, 1
"""HiGHS's simplex strategies: the first suits new columns, and the second new bounds."""


class Solution(NamedTuple):
    cost: float
    """In units of the dearest column."""
    prices: Prices
    shares: dict[Column, float]
    leaves_rows_open: bool


def _bounded(numbers: ArrayLike) -> Floats:
    """A failed solve may give any floats, and these are later rounded to integers."""
    return np.asarray(np.clip(np.nan_to_num(np.array(numbers, float)), -1e12, 1e12))


class Master:
    """Its rows are the problem's, after one for each cost that counts the columns of that cost."""

    def __init__(self, problem: Problem, search: Search[Any]) -> None:
        self._problem, self._search = problem, search
        self._costs = {cost: row for row, cost in enumerate(problem.families)}
        self._highs = new_solver(presolve="off")
        self._row_count = 0
        self._places: dict[Column, int] = {}
        self._at: list[Column | None] = []
        """The column at each place of the LP. None stands for leaving a row open."""
        self._entries = 0
        self._confined: set[Column] = set()

    @property
    def columns(self) -> list[Column]:
        return list(self._places)

    def enter(self, branch: Branch) -> None:
        """Take in the problem's new rows, and set the bounds of the branch."""
        problem, first = self._problem, len(self._costs)
        self._add_new_rows()
        with_zeros = problem.columns_with_zeros()
        self.add(sorted(with_zeros | branch.chosen))
        lower, upper = np.full(self._row_count, -np.inf), np.full(self._row_count, np.inf)
        for row in (*problem.required, *branch.demanded):
            lower[first + row] = 1 - len(problem.zeros.get(row, ()))
        for cost, limits in branch.counts.items():
            lower[self._costs[cost]], upper[self._costs[cost]] = limits
        self._highs.changeRowsBounds(
            len(lower), np.arange(len(lower), dtype=np.int32), lower, upper
        )
        out, banned = set(branch.rejected), set(branch.banned)
        if banned:
            out.update(at for at in self._places if not banned.isdisjoint(problem.rows_met(at)))
        confined = (with_zeros | branch.chosen | out).intersection(self._places)
        for column in sorted(confined | self._confined):
            most = (
                1
                if column in branch.chosen
                else 0
                if column in out
                else 1
                if column in confined
                else math.inf
            )
            self._highs.changeColBounds(self._places[column], column in branch.chosen, most)
        self._confined = confined
        self._highs.setOptionValue("simplex_strategy", _DUAL)

    def add(self, columns: Iterable[Column]) -> int:
        """Returns how many were new."""
        new = [column for column in dict.fromkeys(columns) if column not in self._places]
        first = len(self._costs)
        rows = [
            [self._costs[column.cost], *(first + row for row in self._problem.rows_met(column))]
            for column in new
        ]
        self._add_places(new, [column.cost / self._problem.dearest for column in new], rows)
        return len(new)

    def reduced_cost(self, column: Column, prices: Prices) -> float:
        worth = prices.of_rows[self._problem.rows_met(column)].sum()
        return float(column.cost / self._problem.dearest - worth - prices.of_costs[column.cost])

    def solve(self) -> Solution:
        highs = self._highs
        highs.run()
        highs.setOptionValue("simplex_strategy", _PRIMAL)
        iterations = max(highs.getInfoValue("simplex_iteration_count")[1], 0)
        self._search.spend(5e-4 + (iterations + 10) * (1e-5 + 2e-9 * self._entries))
        solution = highs.getSolution()
        duals = _bounded(solution.row_dual if solution.dual_valid else np.zeros(self._row_count))
        values = _bounded(solution.col_value if solution.value_valid else [])
        used = [(self._at[at], float(values[at])) for at in np.flatnonzero(values > _TOLERANCE)]
        return Solution(
            float(_bounded(highs.getObjectiveValue())),
            Prices(duals[len(self._costs) :], dict(zip(self._costs, duals.tolist(), strict=False))),
            {column: share for column, share in used if column},
            not solution.value_valid or any(column is None for column, _ in used),
        )

    def _add_new_rows(self) -> None:
        problem, first = self._problem, len(self._costs)
        new: dict[int, dict[int, int]] = {
            row: {} for row in range(self._row_count, first + len(problem.rows))
        }
        if not new:
            return
        for column, place in self._places.items():
            for row in problem.rows_met(column):
                if first + row in new:
                    new[first + row][place] = 1
        for entries in new.values():
            places = np.array(list(entries), np.int32)
            self._highs.addRow(-np.inf, np.inf, len(places), places, np.ones(len(places)))
        self._row_count += len(new)
        self._add_places([None] * len(new), [_PENALTY] * len(new), [[row] for row in new])
        for row in new:
            zeros = sorted(problem.zeros.get(row - first, ()))
            self.add(zeros)
            for column in zeros:
                self._highs.changeCoeff(row, self._places[column], -1)

    def _add_places(
        self, columns: "list[Column] | list[None]", costs: list[float], rows: list[list[int]]
    ) -> None:
        if not columns:
            return
        count, entries = len(columns), np.concatenate(rows).astype(np.int32)
        starts = np.cumsum([0, *map(len, rows[:-1])]).astype(np.int32)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(
            count,
            np.array(costs),
            lower,
            upper,
            len(entries),
            starts,
            entries,
            np.ones(len(entries)),
        )
        self._places.update((at, place) for place, at in enumerate(columns, len(self._at)) if at)
        self._at += columns
        self._entries += len(entries)
