"""Searches the disjoint blocks of a table apart, and reports their sums as one search."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from implicit_cover._native import covering
from implicit_cover.base.search import Bound, Event, Found, Proved, Search
from implicit_cover.tables.core import extracted
from implicit_cover.tables.table import Cover, Table

_FEW_COLUMNS = 64
"""Blocks this small stay together: `branch` splits them again for much less."""


@dataclass(frozen=True)
class Block:
    table: Table
    search: Search[Cover]


def split(table: Table, whole: Search[Cover]) -> list[Block]:
    """The blocks, small ones first. What their searches learn reaches `whole`."""
    parts = covering.blocks(table, _FEW_COLUMNS)
    if len(parts) < 2:
        return [Block(table, whole)]
    sums = _Sums(whole, bytearray(table.column_count), len(parts))
    return [
        Block(
            extracted(table, starts, literals, columns),
            Search(whole.engine, partial(sums.add, index, columns), whole.spend),
        )
        for index, (starts, literals, _, columns) in enumerate(parts)
    ]


@dataclass
class _Sums:
    whole: Search[Cover]
    cover: bytearray
    blocks: int
    costs: dict[int, int] = field(default_factory=dict)
    lowers: dict[int, Bound] = field(default_factory=dict)
    cost: int = 0
    lower: Bound = 0

    def add(self, block: int, columns: Sequence[int], event: Event) -> None:
        match event:
            case Found(cost, answer, engine):
                self.cost += cost - self.costs.get(block, 0)
                self.costs[block] = cost
                for column, chosen in zip(columns, answer, strict=True):
                    self.cover[column] = chosen
                if len(self.costs) == self.blocks:
                    self.whole.accept(Found(self.cost, bytes(self.cover), engine))
            case Proved(lower, engine):
                self.lower += lower - self.lowers.get(block, 0)
                self.lowers[block] = lower
                self.whole.accept(Proved(self.lower, engine))
            case _:
                self.whole.accept(event)
