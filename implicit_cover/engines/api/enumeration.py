"""Counts, lists and compares the optimal covers of a table. All of it runs inside a worker."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from implicit_cover.base.errors import TooLarge, WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.implicit import listing
from implicit_cover.implicit.all_optima import Optima
from implicit_cover.implicit.constraints import constraints_of, cover_of
from implicit_cover.implicit.counting import count_covers
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.supervisor import blaming_the_engine
from implicit_cover.tables.checker import checked_cost
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Cover, Table, numbered_table

_LISTED_FOR_COUNTING = 2000
"""Rows and columns."""


def one_optimum(table: Table, engine: str, options: Options) -> Cover | None:
    search: Search[Cover] = Search(engine)
    with search.running():
        search_table(table.from_its_floor(), engine, options, search)
    return search.best


def all_optima(table: Table, first: Cover | None, options: Options) -> Iterator[Cover]:
    """Each optimal cover once and checked, given `one_optimum`. That comes first, and at once."""
    if first is None:
        return
    named = len(table.names)
    with blaming_the_engine():
        optimum = checked_cost(table, first)
        yield first
        optima, lift = _optima_of(table, optimum, options)
        for cover in map(lift, optima):
            if (cost := checked_cost(table, cover)) != optimum:
                raise WrongAnswer(f"a cover costs {cost}, and not the optimum {optimum}")
            if cover[:named] != first[:named]:
                yield cover


def settled_columns(table: Table, optimum: int, options: Options) -> list[int]:
    """The named columns on which all optimal covers agree."""
    values = _optima_of(table, optimum, options)[0].values()
    return [
        column
        for column in range(len(table.names))
        if not {(str(column), False), (str(column), True)} <= values
    ]


def count_optima(table: Table, optimum: int, options: Options) -> int:
    """The number of covers that cost `optimum`, the least cost."""
    return _optima_of(table, optimum, options)[0].count()


def count_implicit_optima(table: ImplicitTable, optimum: Bound, options: Options) -> int:
    """Like `count_optima`, for a table with no negative costs."""
    if optimum == math.inf:
        return 0
    if not listing.fits(table, lines=_LISTED_FOR_COUNTING):
        try:
            return count_covers(table, int(optimum), options.node_budget)
        except TooLarge:
            if not listing.fits(table):
                raise
    return count_optima(table.to_table(), int(optimum), options)


def _optima_of(
    table: Table, optimum: int, options: Options
) -> tuple[Optima, Callable[[Iterable[str]], Cover]]:
    plain, lift = without_negative_costs(_without_free_slack(table))
    problem = constraints_of(plain, options.node_budget)
    optima = Optima(problem, optimum - plain.offset, options.node_budget)
    return optima, lambda true: lift(cover_of(plain, true))


def _without_free_slack(table: Table) -> Table:
    """A slack column that costs nothing would count each cover twice, so choose it."""
    slacks = range(len(table.names), table.column_count)
    if not (free := [[column + 1] for column in slacks if table.costs[column] == 0]):
        return table
    longer = numbered_table([*table.rows(), *free], ())
    return replace(table, starts=longer.starts, literals=longer.literals, row_names=None)
