"""Hands some columns to the engines for listed tables."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.price.greedy import offer_if_better
from implicit_cover.engines.price.problem import Column, Problem
from implicit_cover.tables.table import Table, numbered_table


def table_of(problem: Problem, columns: Sequence[Column]) -> Table:
    """The known rows over these columns. All other columns count as left out."""
    numbers = {column: number for number, column in enumerate(columns, 1)}
    rows: dict[int, list[int]] = {row: [] for row in problem.required}
    for column, number in numbers.items():
        for row in problem.rows_met(column):
            if row in rows:
                rows[row].append(number)
    for row, zeros in problem.zeros.items():
        if zeros.issubset(numbers):
            rows[row] += sorted(-numbers[column] for column in zeros)
        else:
            del rows[row]
    return numbered_table(rows.values(), [column.cost for column in columns])


def search_all(
    problem: Problem, columns: Sequence[Column], options: Options, search: Search[Any]
) -> None:
    """Close the search, given all the columns that a better cover may have."""

    def is_cover(found: Found) -> bool:
        known = len(problem.required)
        with search.attempt(found.engine) as finder:
            problem.offer(list(compress(columns, found.answer)), finder)
        return len(problem.required) == known

    search.in_rounds(
        lambda listed: search_table(table_of(problem, columns), "auto", options, listed), is_cover
    )


def search_nearby(
    problem: Problem, columns: Sequence[Column], seed: int, work: float, search: Search[Any]
) -> None:
    """Local search among these columns, for a cover of the known rows."""

    def keep_going(found: Found) -> bool:
        offer_if_better(problem, compress(columns, found.answer), search)
        return search.upper <= found.cost

    # Local search proves no bound, so it does not matter that columns are missing.
    with search.relaxation(keep_going, work=work) as local:
        heuristics.local_search(table_of(problem, columns), Options(seed=seed), local)
