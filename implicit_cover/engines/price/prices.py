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

from implicit_cover.base.search import Bound, Search
from implicit_cover.engines.price.problem import Choice, Column, Problem, Range
from implicit_cover.engines.price.row_prices import RowPrices

Floats = NDArray[np.float64]
"""As prices of the rows, they are in units of the dearest cost."""
Integers = NDArray[np.int64]

UNITS = 2**36
"""The integer price that stands for the cost of the dearest column."""
MOST_WORTH = 2**58
FIRST_STEPS = 50_000
_SECONDS_PER_NODE = 3e-9
_SECONDS_PER_STEP = 3e-8
_SECONDS_PER_CALL = 5e-5
_LISTING_STEPS_PER_COLUMN = 300


@dataclass(frozen=True)
class Branch:
    """What the decisions on the way to a node of the search ask of a cover."""

    columns: Mapping[Column, Range] = field(default_factory=dict)
    """How often it takes each of these."""
    rows: Mapping[int, Range] = field(default_factory=dict)
    """How many columns of one cost it takes, by the rows that count them."""

    @property
    def chosen(self) -> Choice:
        return {column: int(least) for column, (least, _) in self.columns.items() if least}


class Certificate(NamedTuple):
    """Every cover of the branch costs `value` plus the reduced costs of its columns, or more."""

    value: Fraction
    scale: Fraction
    """The cost that one unit of the integer prices stands for."""
    prices: Integers


class Pricer:
    """Prices the columns that one branch allows, for what its chosen columns leave to do."""

    def __init__(self, problem: Problem, branch: Branch, search: Search[Any]) -> None:
        self.problem, self.branch, self._search = problem, branch, search
        self.steps = FIRST_STEPS
        """For one search of a family. Only rows that are no single variable need many."""
        self.was_exact = True
        self.columns = {**dict.fromkeys(problem.zeros, (0, 1)), **branch.columns}
        self.ranges = {**problem.ranges, **branch.rows}
        bounded = {column: own for column, own in self.columns.items() if own[1] < math.inf}
        problem.rows.set_aside([column.variables for column in bounded])
        self._apart = {
            at: int(most - least) for at, (least, most) in bounded.items() if most > least
        }
        """How often each may still be taken. Pricing passes over these."""
        self._paid, totals = problem.total_cost(branch.chosen), problem.totals(branch.chosen)
        self.need, self.room = np.zeros(len(totals), np.int64), np.full(len(totals), MOST_WORTH)
        for row, (least, most) in self.ranges.items():
            self.need[row] = max(least - totals[row], -MOST_WORTH)
            self.room[row] = min(most - totals[row], MOST_WORTH)
        self._may_pay = self.need > 0
        self._may_pay[[row for rows in problem.zeros.values() for row in rows]] = True
        self.height = len(totals) + sum(entry for _, entry in problem.digits) or 1
        """No column's entries add up to more."""
        # Rounding down makes columns look cheaper, which only weakens the bound.
        self.tolls = np.array([at * UNITS // problem.dearest for at in problem.extras], np.int64)

    def whole(self, prices: Floats) -> Integers:
        """A price above 0 needs a least sum to stand for, and one below 0 a most."""
        own = padded(prices, len(self.need)) * UNITS
        own = np.where(own > 0, self._may_pay, self.room < MOST_WORTH) * own
        excess = np.abs(own).max(initial=0) * self.height / MOST_WORTH
        return np.asarray(own / max(excess, 1), np.int64)

    def best_of_each_cost(
        self, prices: Integers, tolls: Integers, least: int = 1
    ) -> Iterator[tuple[int, Column | None, int, int]]:
        """Each cost, with its best column, the worth of that, and the most that any is worth."""
        problem = self.problem
        problem.rows.set_tolls(tolls)
        for cost, family in problem.families.items():
            if self.room[counter := problem.counters[cost]] > 0:
                bonus = int(prices[counter])
                found, worth, most, steps = family.best(
                    problem.rows, prices, least - bonus, self.steps
                )
                self.was_exact &= most == worth
                self._search.spend(
                    _SECONDS_PER_CALL + _SECONDS_PER_NODE * family.nodes + _SECONDS_PER_STEP * steps
                )
                column = None if found is None else Column(tuple(found), cost)
                yield cost, column, worth + bonus, most + bonus

    def certify(self, prices: Floats) -> tuple[Certificate, list[Column]]:
        """The bound that the prices prove, and the best column of each cost."""
        problem, whole = self.problem, self.whole(prices)
        best = list(self.best_of_each_cost(whole, self.tolls, -2 * UNITS if problem.extras else 0))
        unscaled = Fraction(problem.dearest, UNITS)
        scales = {unscaled}
        if not problem.extras:  # Those have no scale, so `most_columns` limits the loss instead.
            ratios = (Fraction(cost, most) for cost, _, _, most in best if most > 0)
            largest = min(ratios, default=unscaled)
            # Where the LP lives on columns that are set aside, the largest may not be the best.
            scales = {largest, min(largest, unscaled)} if self._apart else {largest}
        worth = sum(
            price * (need if price > 0 else room)
            for price, need, room in zip(
                whole.tolist(), self.need.tolist(), self.room.tolist(), strict=True
            )
        )

        def value(scale: Fraction) -> Fraction:
            """The Lagrangian bound, which each column that is worth more than it costs lowers."""
            excess = max((scale * most - cost for cost, _, _, most in best), default=0)
            loss = excess * int(problem.most_columns) if excess > 0 else 0
            for column, times in self._apart.items():
                own = sum(int(whole[row]) * at for row, at in problem.entries(column).items())
                loss += times * max(scale * own - problem.cost_of(column), Fraction())
            return self._paid + scale * worth - loss

        certificate = Certificate(*max((value(at), at) for at in scales), whole)
        return certificate, [column for _, column, _, _ in best if column]

    def bound_of(self, certificate: Certificate) -> Bound:
        problem, unit = self.problem, self.problem.unit
        if certificate.value / problem.dearest > problem.most_columns:
            return math.inf
        return max(unit * math.ceil(certificate.value / unit), self._paid)

    def prove(self, certificate: Certificate) -> None:
        """At the root, report the bound. Prices that prove it by their sum alone are kept too."""
        problem, bound = self.problem, self.bound_of(certificate)
        if self.branch != Branch():
            return
        if bound > problem.explained and problem.labels_of_rows and not problem.zeros:
            problem.explained = bound
            prices, scale = certificate.prices.tolist(), certificate.scale
            own = {problem.labels_of_rows[row]: scale * at for row, at in enumerate(prices) if at}
            self._search.keep(RowPrices(own))
        self._search.prove(bound)

    def columns_within(
        self, certificate: Certificate, upper: Bound, most: int
    ) -> list[Column] | None:
        """All that a cover cheaper than `upper` may add, unless they are more than `most`."""
        columns, prices = list(self._apart), certificate.prices
        self.problem.rows.set_tolls(self.tolls)
        for cost, family in self.problem.families.items():
            least, room = self._least_worth(certificate, cost, upper), most - len(columns)
            if room < 0:
                return None
            steps = most * _LISTING_STEPS_PER_COLUMN
            found = family.listed(self.problem.rows, prices, least, room, steps)
            self._search.spend(
                _SECONDS_PER_NODE * family.nodes + 1e-6 * (room if found is None else len(found))
            )
            if found is None:
                return None
            columns += (Column(tuple(variables), cost) for variables in found)
        return columns

    def _least_worth(self, certificate: Certificate, cost: int, upper: Bound) -> int:
        """What a column of this cost must be worth, for its reduced cost to stay in the gap."""
        if upper == math.inf:
            return -2 * MOST_WORTH
        gap = int(upper) - self.problem.unit - certificate.value
        if not certificate.scale:
            return -2 * MOST_WORTH if cost <= gap else 2 * MOST_WORTH
        bonus = int(certificate.prices[self.problem.counters[cost]])
        least = math.ceil((cost - gap) / certificate.scale) - bonus
        return min(max(least, -2 * MOST_WORTH), 2 * MOST_WORTH)


def padded(prices: Floats, rows: int) -> Floats:
    """Rows that are newer than the prices are worth nothing."""
    return np.concatenate([prices, np.zeros(rows - len(prices))])
