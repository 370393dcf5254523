"""A table as pricing sees it: families of columns, and the rows that are known so far."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from math import gcd
from typing import Any, NamedTuple

from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.search import Bound, Search

Variables = tuple[int, ...]
"""The true ones of a column's label, ascending."""


class Column(NamedTuple):
    variables: Variables
    cost: int


@dataclass
class Problem:
    """Rows that are left out only weaken the bounds, and are added once a cover misses them."""

    families: dict[int, Family]
    """The columns of each cost that a better cover may still need."""
    rows: Rows
    """Where each row has its 1s. Branching adds rows of its own, which are not `required`."""
    required: list[int]
    missed_rows: Callable[[Collection[Column]], Iterable[tuple[int, Collection[Variables]]]]
    """Adds to `rows` some rows that these columns leave open, and gives each with its 0s."""
    answer_of: Callable[[Collection[Column]], Any]
    labels_of_rows: Mapping[int, int] = field(default_factory=dict)
    """For telling the user the prices. Empty once they no longer hold for the whole table."""
    zeros: dict[int, frozenset[Column]] = field(default_factory=dict)
    """The 0s of each required row that has any."""

    def __post_init__(self) -> None:
        self.unit = gcd(*self.families) or 1
        """Each cover costs a multiple of this."""
        self.dearest = max(self.families, default=0) or 1
        self.explained: Bound = 0
        """The best bound whose prices have been kept for the user."""
        self._pairs: dict[tuple[int, int], int] = {}

    def rows_met(self, column: Column) -> list[int]:
        return self.rows.met_by(column.variables)

    def row_of_both(self, pair: tuple[int, int]) -> int:
        """A row that a column meets if it meets both of these."""
        if pair not in self._pairs:
            self._pairs[pair] = self.rows.add_both(*pair)
        return self._pairs[pair]

    def columns_with_zeros(self) -> set[Column]:
        return set().union(*self.zeros.values())

    def open_rows(self, chosen: Collection[Column]) -> list[int]:
        """The known rows that these columns do not satisfy."""
        met = set().union(*map(self.rows_met, chosen))
        return [
            row
            for row in self.required
            if row not in met and all(column in chosen for column in self.zeros.get(row, ()))
        ]

    def offer(self, chosen: Collection[Column], search: Search[Any]) -> bool:
        """Offer columns that satisfy the known rows. If they miss others, learn those instead."""
        by_variables: Mapping[Variables, Column] = {at.variables: at for at in chosen}
        known = len(self.required)
        for row, zeros in self.missed_rows(chosen):
            self.required.append(row)
            if zeros:
                self.zeros[row] = frozenset(by_variables[at] for at in zeros)
        if len(self.required) == known:
            search.offer(cost_of(chosen), self.answer_of(chosen))
        return len(self.required) == known


def cost_of(columns: Iterable[Column]) -> int:
    return sum(column.cost for column in columns)
