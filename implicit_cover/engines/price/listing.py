"""Hands some columns to the engines for listed tables."""

import math
from collections.abc import Sequence
from itertools import compress
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.price.greedy import counted
from implicit_cover.engines.price.problem import Choice, Column, Problem
from implicit_cover.tables.inequality import at_least
from implicit_cover.tables.table import Cover, Table, numbered_table, with_rows


class Listing:
    """The problem with only some of its columns."""

    def __init__(self, problem: Problem, columns: Sequence[Column]) -> None:
        self._problem = problem
        need = {row: least for row, (least, _) in problem.ranges.items()}
        self._lots: list[tuple[Column, int]] = []
        """A column comes in lots of 1, 2, 4 and so on, up to the most that is of use."""
        for column in columns:
            entries = problem.entries(column).items() if problem.most_times > 1 else None
            uses = (-(-need[row] // at) for row, at in entries or () if need.get(row, 0) > 0)
            most = int(max(uses, default=0)) if entries else 1
            sizes = (min(1 << bit, most + 1 - (1 << bit)) for bit in range(most.bit_length()))
            self._lots += ((column, size) for size in sizes)

    def table(self) -> Table:
        """Over the rows that are known now."""
        problem = self._problem
        terms: dict[int, list[tuple[int, int]]] = {row: [] for row in problem.ranges}
        for number, (column, size) in enumerate(self._lots, 1):
            for row, entry in problem.entries(column).items():
                if row in terms:
                    terms[row].append((entry * size, number))
        rows = (
            at_least(((sign * at, lot) for at, lot in terms[row]), sign * int(end))
            for row, ends in problem.ranges.items()
            for sign, end in zip((1, -1), ends, strict=True)
            if end < math.inf
        )
        costs = [problem.cost_of(column) * size for column, size in self._lots]
        return with_rows(numbered_table([], costs), filter(None, rows))

    def choice(self, cover: Cover) -> Choice:
        return counted(compress(self._lots, cover))


def search_all(
    problem: Problem, columns: Sequence[Column], engine: str, options: Options, search: Search[Any]
) -> None:
    """Close the search, given all the columns that a better cover may have."""
    listing = Listing(problem, columns)

    def is_cover(found: Found) -> bool:
        with search.attempt(found.engine) as finder:
            return problem.offer(listing.choice(found.answer), finder)
        return False

    search.in_rounds(lambda own: search_table(listing.table(), engine, options, own), is_cover)
