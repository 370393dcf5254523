"""Prices in integers, the columns that they favour, and the bound that they prove (Farley).

Any prices will do. They are scaled until no column is worth more than it costs, and then every
cover costs at least what the rows are worth. So no float has to be trusted.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from implicit_cover._native.pricing import BANNED
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines.price.problem import Column, Problem, cost_of
from implicit_cover.engines.price.row_prices import RowPrices

Floats = NDArray[np.float64]

UNITS = 2**32
"""The integer price that stands for the cost of the dearest column."""
FIRST_STEPS = 50_000
_SECONDS_PER_NODE = 3e-9
_SECONDS_PER_STEP = 3e-8
_SECONDS_PER_CALL = 3e-5
_LISTING_STEPS_PER_COLUMN = 300


@dataclass(frozen=True)
class Branch:
    """What the decisions on the way to a node of the search ask of a cover."""

    chosen: frozenset[Column] = frozenset()
    rejected: frozenset[Column] = frozenset()
    demanded: tuple[int, ...] = ()
    """Rows that some column must meet, beside those of the table."""
    banned: tuple[int, ...] = ()
    """Rows that no column may meet."""
    counts: Mapping[int, tuple[int, float]] = field(default_factory=dict)
    """The fewest and the most columns of each cost."""


class Prices(NamedTuple):
    """In units of the dearest cost."""

    of_rows: Floats
    of_costs: dict[int, float]
    """What a column gains by being of this cost, where the branch limits their number."""

    def towards(self, other: "Prices", share: float) -> "Prices":
        of_rows = (1 - share) * self.of_rows
        of_rows[: len(other.of_rows)] += share * other.of_rows
        of_costs = {
            cost: (1 - share) * own + share * other.of_costs.get(cost, 0)
            for cost, own in self.of_costs.items()
        }
        return Prices(of_rows, of_costs)


class Certificate(NamedTuple):
    """Every cover of the branch costs `value` plus the reduced costs of its columns, or more."""

    value: Fraction
    scale: Fraction
    """The cost that one unit of the integer prices stands for."""
    of_rows: NDArray[np.int64]
    of_costs: dict[int, int]

    def least_worth(self, cost: int, gap: Fraction) -> int:
        """What a column of this cost must be worth, for its reduced cost to stay in the gap."""
        if not self.scale:
            return 0 if cost <= gap else -BANNED
        least = math.ceil((cost - gap) / self.scale) - self.of_costs.get(cost, 0)
        return min(max(least, 0), -BANNED)


class Pricer:
    """Prices the columns that one branch allows."""

    def __init__(self, problem: Problem, branch: Branch, search: Search[Any]) -> None:
        self.problem, self.branch, self._search = problem, branch, search
        self.steps = FIRST_STEPS
        """For one search of a family. Only rows that are no single variable need many."""
        self.was_exact = True
        self._free_apart = problem.columns_with_zeros() - branch.chosen - branch.rejected
        problem.rows.set_aside(
            [at.variables for at in self._free_apart | branch.chosen | branch.rejected]
        )
        self._has_price = np.zeros(len(problem.rows), bool)
        self._has_price[[*problem.required, *branch.demanded]] = True

    def whole(self, prices: Floats) -> NDArray[np.int64]:
        integers = np.zeros(len(self._has_price), np.int64)
        integers[: len(prices)] = np.clip(np.nan_to_num(prices), 0, 2**10) * UNITS
        integers *= self._has_price
        integers[list(self.branch.banned)] = BANNED
        return integers

    def best_of_each_cost(
        self, prices: NDArray[np.int64], least: int = 1
    ) -> Iterator[tuple[int, Column | None, int, int]]:
        """Each cost, with its best column, the worth of that, and the most that any is worth."""
        for cost, family in self.problem.families.items():
            if self.branch.counts.get(cost, (0, 1))[1] > 0:
                found, worth, most, steps = family.best(
                    self.problem.rows, prices, least, self.steps
                )
                self.was_exact &= most == worth
                self._search.spend(
                    _SECONDS_PER_CALL + _SECONDS_PER_NODE * family.nodes + _SECONDS_PER_STEP * steps
                )
                yield cost, None if found is None else Column(tuple(found), cost), worth, most

    def certify(self, prices: Prices) -> tuple[Certificate, list[Column]]:
        """The bound that the prices prove, and the best column of each cost."""
        of_rows, of_costs = self.whole(prices.of_rows), self._whole_of_costs(prices)
        best = list(self.best_of_each_cost(of_rows, least=0))
        worths = [(cost, most + of_costs.get(cost, 0)) for cost, _, _, most in best if most >= 0]
        unscaled = Fraction(self.problem.dearest, UNITS)
        largest = min(
            (Fraction(cost, worth) for cost, worth in worths if worth > 0), default=unscaled
        )
        # Where the LP lives on columns that are set aside, the largest scale may not be the best.
        scales = {largest, min(largest, unscaled)} if self._free_apart else {largest}
        value, scale = max((self._value(of_rows, of_costs, at), at) for at in scales)
        certificate = Certificate(value, scale, of_rows, of_costs)
        return certificate, [column for _, column, _, _ in best if column]

    def bound_of(self, certificate: Certificate) -> Bound:
        unit = self.problem.unit
        return max(unit * math.ceil(certificate.value / unit), cost_of(self.branch.chosen))

    def prove(self, certificate: Certificate) -> None:
        """At the root, report the bound. Prices that prove it by their sum alone are kept too."""
        problem, bound = self.problem, self.bound_of(certificate)
        if self.branch != Branch():
            return
        if bound > problem.explained and problem.labels_of_rows and not problem.zeros:
            problem.explained = bound
            prices = zip(certificate.of_rows.tolist(), range(len(problem.rows)), strict=False)
            labels, scale = problem.labels_of_rows, certificate.scale
            self._search.keep(RowPrices({labels[row]: scale * at for at, row in prices if at > 0}))
        self._search.prove(bound)

    def columns_within(
        self, certificate: Certificate, upper: Bound, most: int
    ) -> list[Column] | None:
        """All that a cover cheaper than `upper` may have, unless they are more than `most`."""
        columns = [*self.branch.chosen, *self._free_apart]
        for cost, family in self.problem.families.items():
            least, steps = (
                self._least_worth(certificate, cost, upper),
                most * _LISTING_STEPS_PER_COLUMN,
            )
            room = most - len(columns)
            if room < 0:
                return None
            found = family.listed(self.problem.rows, certificate.of_rows, least, room, steps)
            self._search.spend(
                _SECONDS_PER_NODE * family.nodes + 1e-6 * (room if found is None else len(found))
            )
            if found is None:
                return None
            columns += (Column(tuple(variables), cost) for variables in found)
        return columns

    def drop_dear_columns(self, certificate: Certificate, upper: Bound) -> None:
        """Reduced-cost fixing on the diagrams. It lasts, so it is for the root alone."""
        families, rows = self.problem.families, self.problem.rows
        self.problem.labels_of_rows = {}
        for cost, family in families.items():
            least = self._least_worth(certificate, cost, upper)
            families[cost] = family.worth_at_least(rows, certificate.of_rows, least)

    def _least_worth(self, certificate: Certificate, cost: int, upper: Bound) -> int:
        if upper == math.inf:
            return 0
        return certificate.least_worth(cost, int(upper) - self.problem.unit - certificate.value)

    def _whole_of_costs(self, prices: Prices) -> dict[int, int]:
        """A price below 0 stands for the upper limit, so it needs one."""
        return {
            cost: int(price * UNITS)
            for cost, (_, most) in self.branch.counts.items()
            if math.isfinite(price := prices.of_costs.get(cost, 0))
            and (price > 0 or most < math.inf)
        }

    def _value(
        self, of_rows: NDArray[np.int64], of_costs: dict[int, int], scale: Fraction
    ) -> Fraction:
        """The Lagrangian bound. Only the columns that pricing passes over can lower it."""
        problem, branch = self.problem, self.branch
        prices: list[int] = np.maximum(of_rows, 0).tolist()
        total = sum(prices)
        for cost, price in of_costs.items():
            total += price * int(branch.counts[cost][price < 0]) if price else 0
        worths = {
            column: sum(map(prices.__getitem__, problem.rows_met(column)))
            + of_costs.get(column.cost, 0)
            for column in (*branch.chosen, *self._free_apart)
        }
        for row, zeros in problem.zeros.items():
            total -= prices[row] * len(zeros)
            for column in zeros.intersection(worths):
                worths[column] -= prices[row]
        total -= sum(worths[column] for column in branch.chosen)
        gains = [
            min(column.cost - scale * worths[column], Fraction()) for column in self._free_apart
        ]
        return scale * total + cost_of(branch.chosen) + sum(gains, Fraction())
