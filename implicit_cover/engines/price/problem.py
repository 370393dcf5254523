"""A table as pricing sees it: families of columns, and the rows that are known so far."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.search import Bound, Search

Variables = tuple[int, ...]
"""The true ones of a column's label, ascending."""
Range = tuple[Bound, Bound]
"""The least and the most."""
ANY: Range = (-math.inf, math.inf)


class Column(NamedTuple):
    variables: Variables
    cost: int
    """That of its family, to which its variables may add."""


Choice = Mapping[Column, int]
"""How often each of some columns is taken."""


@dataclass
class Problem:
    """Rows that are left out only weaken the bounds, and are added once a cover misses them."""

    families: dict[int, Family]
    """The columns of each cost that a better cover may still need."""
    rows: Rows
    """Where each row has its entries."""
    required: Sequence[int]
    """The rows that some column must meet."""
    missed_rows: Callable[[Collection[Column]], Iterable[tuple[int, Collection[Variables]]]]
    """Adds to `rows` some rows that these columns leave open, and gives each with its 0s."""
    answer_of: Callable[[Choice], Any]
    labels_of_rows: Mapping[int, int] = field(default_factory=dict)
    """For telling the user the prices. Empty if they would not hold for the whole table."""
    ranges: dict[int, Range] = field(default_factory=dict)
    """What the entries of a cover add up to in each row of the table. A 0 counts as -1."""
    digits: Sequence[tuple[int, int]] = ()
    """For each variable, a row and what it adds there. Without these, no entry is above 1."""
    extras: Sequence[int] = ()
    """What each variable adds to the cost of a column, which is never negative in all."""
    most_columns: Bound = math.inf
    """If there is a cover, an optimal one takes no more columns."""
    rest: "Callable[[Choice, Search[Any]], Problem] | None" = None
    """What these columns leave to do. Its answers include them, and its costs do not."""

    def __post_init__(self) -> None:
        self.ranges = dict.fromkeys(self.required, (1, math.inf)) | self.ranges
        self.unit = math.gcd(*self.families, *self.extras) or 1
        """Each cover costs a multiple of this."""
        self.dearest = max([0, *self.families]) + sum(map(abs, self.extras)) or 1
        """No column costs more."""
        self.most_times = int(max([1, *(least for least, _ in self.ranges.values())]))
        """No column is of use more often."""
        self.zeros: dict[Column, list[int]] = {}
        """The known rows in which a column has a 0."""
        self.counters = {cost: self.rows.add_sum({}) for cost in self.families}
        """Rows that count the columns of each cost, for branching."""
        self.explained: Bound = 0
        """The best bound whose prices have been kept for the user."""
        self.best: Choice = {}
        """The last cover that was offered."""

    def entries(self, column: Column) -> dict[int, int]:
        entries = self.rows.met_by(column.variables)
        entries[self.counters[column.cost]] = 1
        return entries | dict.fromkeys(self.zeros[column], -1) if column in self.zeros else entries

    def cost_of(self, column: Column) -> int:
        return column.cost + sum(self.extras[at] for at in self.extras and column.variables)

    def total_cost(self, chosen: Choice) -> int:
        return sum(self.cost_of(column) * times for column, times in chosen.items())

    def totals(self, chosen: Choice) -> list[int]:
        totals = [0] * len(self.rows)
        for column, times in chosen.items():
            for row, entry in self.entries(column).items():
                totals[row] += entry * times
        return totals

    def open_rows(self, chosen: Choice) -> list[int]:
        """The known rows that need more than these columns."""
        totals = self.totals(chosen)
        return [row for row, (least, _) in self.ranges.items() if totals[row] < least]

    def is_exceeded(self, chosen: Choice) -> bool:
        totals = self.totals(chosen)
        return any(totals[row] > most for row, (_, most) in self.ranges.items())

    def offer(self, chosen: Choice, search: Search[Any]) -> bool:
        """Offer columns that satisfy the known rows. If they miss others, learn those instead."""
        chosen = +Counter({at: min(times, self.most_times) for at, times in chosen.items()})
        by_variables: Mapping[Variables, Column] = {at.variables: at for at in chosen}
        known = len(self.ranges)
        for row, zeros in self.missed_rows(chosen):
            self.ranges[row] = 1 - len(zeros), math.inf
            for variables in zeros:
                self.zeros.setdefault(by_variables[variables], []).append(row)
        if len(self.ranges) == known:
            self.best = chosen
            search.offer(self.total_cost(chosen), self.answer_of(chosen))
        return len(self.ranges) == known
