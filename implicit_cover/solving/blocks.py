"""Searches the disjoint blocks of a table apart, and reports their sums as one search."""

import math
from dataclasses import dataclass
from itertools import compress

from implicit_cover._native import covering
from implicit_cover.model.search import Event, Found, Proved, Search
from implicit_cover.model.table import Cover, Table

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
    cover = bytearray(table.column_count)

    def make_block(index: int) -> Block:
        starts, literals, _, columns = parts[index]

        def add_up(event: Event) -> None:
            searches = [block.search for block in blocks]
            if isinstance(event, Found):
                for column, chosen in zip(columns, event.answer, strict=True):
                    cover[column] = chosen
                if all(search.best is not None for search in searches):
                    whole.accept(
                        Found(sum(compress(table.costs, cover)), bytes(cover), event.engine)
                    )
            elif isinstance(event, Proved):
                lowers = [search.lower for search in searches]
                whole.accept(Proved(math.inf if math.inf in lowers else sum(lowers), event.engine))
            else:
                whole.accept(event)

        costs = tuple(map(table.costs.__getitem__, columns))
        part = Table(starts, literals, costs, range(1, len(costs) + 1))
        return Block(part, Search(whole.engine, add_up, whole.spend))

    blocks = [make_block(index) for index in range(len(parts))]
    return blocks
