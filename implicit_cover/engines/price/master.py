"""The LP over the columns that are known so far. It only suggests prices and columns."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from implicit_cover.base.search import Search
from implicit_cover.engines.backends.highs import new_solver
from implicit_cover.engines.price.prices import Floats, Pricer
from implicit_cover.engines.price.problem import ANY, Column, Problem, Range

_PENALTY = 1000.0
"""Leaving a row open costs this many dearest columns, so that the LP is never infeasible."""
_TOLERANCE = 1e-6
_PRIMAL, _DUAL = 4, 1
"""HiGHS's simplex strategies: the first suits new columns, and the second new bounds."""


class Solution(NamedTuple):
    cost: float
    """In units of the dearest column."""
    prices: Floats
    shares: dict[Column, float]
    leaves_rows_open: bool


def _bounded(numbers: ArrayLike) -> Floats:
    """A failed solve may give any floats, and these are later rounded to integers."""
    return np.asarray(np.clip(np.nan_to_num(np.array(numbers, float)), -1e12, 1e12))


class Master:
    def __init__(self, problem: Problem, search: Search[Any]) -> None:
        self._problem, self._search = problem, search
        self._highs = new_solver(presolve="off", dual_feasibility_tolerance=1e-9)
        self._row_count = 0
        self._places: dict[Column, int] = {}
        self._at: list[Column | None] = []
        """The column at each place of the LP. None stands for leaving a row open."""
        self._entries = 0
        self._confined: Mapping[Column, Range] = {}
        # Only a bound above the cost of any cover shows that there is none.
        can_fail = any(most < math.inf for _, most in problem.ranges.values())
        self._penalty = _PENALTY + (min(20 * problem.most_columns, 1e8) if can_fail else 0)

    def enter(self, pricer: Pricer) -> None:
        """Take in the problem's new rows, and set the bounds of the branch."""
        self._add_new_rows()
        self.add(pricer.columns)
        rows = range(self._row_count)
        lower, upper = np.array([pricer.ranges.get(at, ANY) for at in rows], float).reshape(-1, 2).T
        self._highs.changeRowsBounds(
            len(rows), np.array(rows, np.int32), lower.copy(), upper.copy()
        )
        for column in {**self._confined, **pricer.columns}:
            if (own := pricer.columns.get(column)) != self._confined.get(column):
                self._highs.changeColBounds(self._places[column], *own or (0, math.inf))
        self._confined = pricer.columns
        self._highs.setOptionValue("simplex_strategy", _DUAL)

    def add(self, columns: Iterable[Column]) -> int:
        """Returns how many were new."""
        problem = self._problem
        new = [column for column in dict.fromkeys(columns) if column not in self._places]
        costs = [problem.cost_of(column) / problem.dearest for column in new]
        self._add_places(new, costs, list(map(problem.entries, new)))
        return len(new)

    def reduced_cost(self, column: Column, prices: Floats) -> float:
        problem = self._problem
        worth = sum(prices[row] * entry for row, entry in problem.entries(column).items())
        return float(problem.cost_of(column) / problem.dearest - worth)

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
            duals,
            {column: share for column, share in used if column},
            not solution.value_valid or any(column is None for column, _ in used),
        )

    def _add_new_rows(self) -> None:
        rows = range(self._row_count, len(self._problem.rows))
        new: dict[int, dict[int, int]] = {row: {} for row in rows}
        for column, place in self._places.items() if new else ():
            for row, entry in self._problem.entries(column).items():
                if row in new:
                    new[row][place] = entry
        for entries in new.values():
            places, values = np.array(list(entries), np.int32), np.array([*entries.values()], float)
            self._highs.addRow(-np.inf, np.inf, len(places), places, values)
        self._row_count += len(new)
        self._add_places([None] * len(new), [self._penalty] * len(new), [{row: 1} for row in new])

    def _add_places(
        self, columns: Sequence[Column | None], costs: list[float], entries: list[dict[int, int]]
    ) -> None:
        if not (count := len(columns)):
            return
        rows = np.fromiter(chain(*entries), np.int32)
        values = np.fromiter(chain(*(own.values() for own in entries)), float)
        starts = np.cumsum([0, *map(len, entries[:-1])]).astype(np.int32)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, np.array(costs), lower, upper, len(rows), starts, rows, values)
        self._places.update((at, place) for place, at in enumerate(columns, len(self._at)) if at)
        self._at += columns
        self._entries += len(rows)
