"""All optimal covers: their number, each in turn, and the columns that they agree on."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any, Unpack

from implicit_cover.bdd.backend import Outgrown
from implicit_cover.implicit import listing
from implicit_cover.implicit.all_optima import Optima
from implicit_cover.implicit.check import checked_cost as checked_implicit_cost
from implicit_cover.implicit.constraints import constraints_of, cover_of
from implicit_cover.implicit.counting import count_covers
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.model.budget import Settings, configure
from implicit_cover.model.check import checked_cost
from implicit_cover.model.errors import InputError, TooLarge, WrongAnswer
from implicit_cover.model.options import Options
from implicit_cover.model.search import Bound, Search
from implicit_cover.model.table import Cover, Table, numbered_table
from implicit_cover.solving.engines import require_engine
from implicit_cover.solving.objectives import check_implicant, with_objective
from implicit_cover.solving.pipeline import search_table, without_negative_costs
from implicit_cover.solving.supervisor import blaming_the_engine, stream

_LISTED_FOR_COUNTING = 2000
"""Rows and columns."""


@dataclass(frozen=True)
class Backbone:
    always: list[Any]
    """The columns that every optimal cover has."""
    never: list[Any]
    """The columns that none has."""


def count_optima(table: Table, optimum: int, options: Options) -> int:
    """The number of covers that cost `optimum`, the least cost. Call it inside a worker."""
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


def optimal_covers(
    table: Table | ImplicitTable,
    engine: str = "auto",
    *,
    objective: str = "given",
    **settings: Unpack[Settings],
) -> Iterator[list[Any]]:
    """Each optimal cover once, as `solve` gives it in `selected`. Raises `Stopped` at a limit.

    An implicit table is listed first.

    >>> sorted(optimal_covers(Table.from_clauses([[1, 2], [2, 3], [1, 3]])))
    [[1, 2], [1, 3], [2, 3]]
    """
    options, budget = configure(settings)
    _require_table(table, engine, objective)

    def covers() -> Iterator[list[Any]]:
        posed, names = _posed(table, objective)
        if (first := _one_optimum(posed, engine, options)) is None:
            return
        optimum = posed.cost_of(first)

        def checked(cover: Cover) -> list[Any]:
            selected = list(compress(names, cover))
            with blaming_the_engine():
                if isinstance(table, ImplicitTable):
                    cost = checked_implicit_cost(table, selected)
                else:
                    cost = checked_cost(posed, cover)
                    if objective == "min-implicant":
                        check_implicant(table, selected)
                if cost != optimum:
                    raise WrongAnswer(f"a cover costs {cost}, and not the optimum {optimum}")
            return selected

        yield checked(first)  # the engines are far quicker to a first cover
        optima, lift = _optima_of(posed, optimum, options)
        for cover in map(lift, optima):
            if cover[: len(names)] != first[: len(names)]:
                yield checked(cover)

    return stream(covers, budget)


def backbone(
    table: Table | ImplicitTable,
    engine: str = "auto",
    *,
    objective: str = "given",
    **settings: Unpack[Settings],
) -> Backbone | None:
    """The columns in every optimal cover, and those in none. None if there is no cover.

    Raises `Stopped` at a limit. An implicit table is listed first.

    >>> backbone(Table.from_clauses([[1], [2, 3, 4]], costs={4: 9}))
    Backbone(always=[1], never=[4])
    """
    options, budget = configure(settings)
    _require_table(table, engine, objective)

    def find() -> Iterator[Backbone]:
        posed, names = _posed(table, objective)
        if (first := _one_optimum(posed, engine, options)) is not None:
            values = _optima_of(posed, posed.cost_of(first), options)[0].values()
            settled = [
                (name, first[column])
                for column, name in enumerate(names)
                if not {(str(column), False), (str(column), True)} <= values
            ]
            yield Backbone([n for n, on in settled if on], [n for n, on in settled if not on])

    found = list(stream(find, budget))
    return found[0] if found else None


def _require_table(table: object, engine: str, objective: str) -> None:
    require_engine(engine)
    if not isinstance(table, Table | ImplicitTable):
        raise InputError(f"a Table or an ImplicitTable is needed, not a {type(table).__name__}")
    if isinstance(table, ImplicitTable) and objective != "given":
        raise InputError(f"the objective {objective!r} needs a listed Table")


def _posed(table: Table | ImplicitTable, objective: str) -> tuple[Table, list[Any]]:
    """The listed table to solve, and how `selected` names its columns."""
    if isinstance(table, Table):
        posed = with_objective(table, objective)
        return posed, list(posed.names)
    listed, labels = listing.listed(table)
    return listed, list(map(table.column_axis.values, labels))


def _one_optimum(table: Table, engine: str, options: Options) -> Cover | None:
    search: Search[Cover] = Search(engine)
    gains = sum(cost for cost in table.costs if cost < 0)
    with search.running():
        search_table(replace(table, offset=-gains), engine, options, search)
    return search.best


def _optima_of(
    table: Table, optimum: int, options: Options
) -> tuple[Optima, Callable[[Iterable[str]], Cover]]:
    plain, lift = without_negative_costs(_without_free_slack(table))
    try:
        problem = constraints_of(plain, options.node_budget)
    except Outgrown:
        raise TooLarge("an inequality outgrows the node budget") from None
    optima = Optima(problem, optimum - plain.offset, options.node_budget)
    return optima, lambda true: lift(cover_of(plain, true))


def _without_free_slack(table: Table) -> Table:
    """A slack column that costs nothing would count each cover twice, so choose it."""
    slacks = range(len(table.names), table.column_count)
    if not (free := [[column + 1] for column in slacks if table.costs[column] == 0]):
        return table
    longer = numbered_table([*table.rows(), *free], ())
    return replace(table, starts=longer.starts, literals=longer.literals, row_names=None)
