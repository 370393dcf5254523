"""Hands some columns to the engines for listed tables."""

import math
from collections.abc import Sequence
from itertools import compress
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.price.greedy import counted
from implicit_cover.engines.price.problem import Column, Problem
from implicit_cover.tables.inequality import at_least
from implicit_cover.tables.table import Table, numbered_table, with_rows


def search_all(
    problem: Problem, columns: Sequence[Column], engine: str, options: Options, search: Search[Any]
) -> None:
    """Close the search, given all the columns that a better cover may have."""
    lots = [(column, size) for column in columns for size in _lot_sizes(problem, column)]

    def is_cover(found: Found) -> bool:
        with search.attempt(found.engine) as finder:
            return problem.offer(counted(compress(lots, found.answer)), finder)
        return False

    search.in_rounds(lambda at: search_table(_table(problem, lots), engine, options, at), is_cover)


def _lot_sizes(problem: Problem, column: Column) -> list[int]:
    """A column comes in lots of 1, 2, 4 and so on, up to the most that is of use."""
    entries = problem.entries(column).items() if problem.most_times > 1 else ()
    uses = (-(-int(problem.ranges[row][0]) // at) for row, at in entries if row in problem.ranges)
    most = max(uses, default=1)
    return [min(1 << bit, most + 1 - (1 << bit)) for bit in range(most.bit_length())]


def _table(problem: Problem, lots: Sequence[tuple[Column, int]]) -> Table:
    """Over the rows that are known now."""
    terms: dict[int, list[tuple[int, int]]] = {row: [] for row in problem.ranges}
    for number, (column, size) in enumerate(lots, 1):
        for row, entry in problem.entries(column).items():
            if row in terms:
                terms[row].append((entry * size, number))
    rows = (
        at_least(((sign * at, lot) for at, lot in terms[row]), sign * int(end))
        for row, ends in problem.ranges.items()
        for sign, end in zip((1, -1), ends, strict=True)
        if end < math.inf
    )
    costs = [problem.cost_of(column) * size for column, size in lots]
    return with_rows(numbered_table([], costs), filter(None, rows))
