"""Reduces a listed table to its cyclic core, by the compiled rules of Villa §5."""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.tables.table import Cover, Table

RULES = (
    "satisfied",
    "essential",
    "unacceptable",
    "unnecessary",
    "row dominance",
    "alpha dominance",
    "beta dominance",
    "mutual dominance",
    "consensus",
    "trial",
    "gimpel",
)
"""In the order of `Rule` in sparse_table.hpp."""


@dataclass(frozen=True)
class Removal:
    """A column, a row, or with both set one entry. Indices count from 0 in the original table.

    Rows that Gimpel's step makes are numbered after the original ones. A row that goes because a
    column's value satisfies it has the rule "satisfied", and follows that column's removal.
    """

    rule: str
    row: int | None
    column: int | None
    chosen: bool
    """Whether the column is in the cover. After Gimpel's step, it or its witness is."""
    witness: int | None
    """The row or column that justifies the removal."""


@dataclass(frozen=True)
class Core:
    """What is left of a table. That of an infeasible one is a single empty row."""

    table: Table
    """Its columns are named 1, 2, ..."""
    rows: Sequence[int]
    columns: Sequence[int]
    """The original index of each row and column."""
    _reduction: covering.Reduction

    @property
    def offset(self) -> int:
        """How much more a lifted cover costs."""
        return self._reduction.offset

    @property
    def infeasible(self) -> bool:
        return self._reduction.infeasible

    def lift(self, cover: Cover) -> Cover:
        return self._reduction.lift(cover)

    @cached_property
    def removals(self) -> list[Removal]:
        numbers = iter(self._reduction.removals())
        return [
            Removal(
                RULES[rule],
                row if row >= 0 else None,
                abs(literal) - 1 if literal else None,
                literal > 0 and row < 0,
                witness if witness >= 0 else None,
            )
            for rule, literal, row, witness in zip(numbers, numbers, numbers, numbers, strict=True)
        ]


def reduce_table(
    table: Table, options: Options, spend: Callable[[float], None] = lambda work: None
) -> Core:
    """The core of a table with no inequalities and no negative costs. Its offset is ignored."""
    reduction = covering.reduce(table, options, spend)
    starts, literals, rows, columns = reduction.take_core()
    return Core(extracted(table, starts, literals, columns), rows, columns, reduction)


def extracted(
    table: Table, starts: "array[int]", literals: "array[int]", columns: Sequence[int]
) -> Table:
    """Rows that compiled code has written over some of the table's columns."""
    costs = tuple(map(table.costs.__getitem__, columns))
    return Table(starts, literals, costs, range(1, len(costs) + 1))
