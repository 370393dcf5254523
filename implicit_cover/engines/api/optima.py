"""All optimal covers: each in turn, and the columns that they agree on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import WrongAnswer, require_kind
from implicit_cover.engines.api.enumeration import all_optima, one_optimum, settled_columns
from implicit_cover.engines.registry import require_engine
from implicit_cover.implicit import listing
from implicit_cover.implicit.checker import checked_cost
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.supervisor import blaming_the_engine, stream
from implicit_cover.tables.checker import cover_of
from implicit_cover.tables.objectives import check_implicant, require_given, with_objective
from implicit_cover.tables.table import Table


@dataclass(frozen=True)
class Backbone:
    always: list[Any]
    """The columns that every optimal cover has."""
    never: list[Any]
    """The columns that none has."""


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
        for cover in all_optima(posed, one_optimum(posed, engine, options), options):
            listed = isinstance(table, Table)
            selected = posed.names_in(cover) if listed else list(compress(names, cover))
            yield _checked(table, objective, selected, posed.cost_of(cover))

    return stream(covers, budget)


def covers_as_good_as(
    selected: list[Any], table: Table, objective: str, **settings: Unpack[Settings]
) -> Iterator[list[Any]]:
    """Like `optimal_covers`, for a caller that has proved one cover optimal."""
    options, budget = configure(settings)

    def covers() -> Iterator[list[Any]]:
        posed = with_objective(table, objective)
        for cover in all_optima(posed, cover_of(posed, selected), options):
            yield _checked(table, objective, posed.names_in(cover), posed.cost_of(cover))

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
        if (first := one_optimum(posed, engine, options)) is not None:
            columns = settled_columns(posed, posed.cost_of(first), options)
            if isinstance(table, Table):
                yield Backbone(*posed.settled_names(first, columns))
                return
            settled = [(names[column], first[column]) for column in columns]
            yield Backbone([n for n, on in settled if on], [n for n, on in settled if not on])

    found = list(stream(find, budget))
    return found[0] if found else None


def _require_table(table: object, engine: str, objective: str) -> None:
    require_engine(engine)
    if not isinstance(table, Table):
        require_kind(table, Table, ImplicitTable)
        require_given(objective)


def _posed(table: Table | ImplicitTable, objective: str) -> tuple[Table, list[Any]]:
    """The listed table to solve, and how `selected` names its columns."""
    if isinstance(table, Table):
        posed = with_objective(table, objective)
        return posed, list(posed.names)
    listed, labels = listing.listed(table)
    return listed, list(map(table.selected_as, labels))


def _checked(
    table: Table | ImplicitTable, objective: str, selected: list[Any], cost: int
) -> list[Any]:
    """The cover was checked on the posed table, which is not always the user's own."""
    with blaming_the_engine():
        if isinstance(table, ImplicitTable):
            if checked_cost(table, selected) != cost:
                raise WrongAnswer(f"a cover does not cost {cost}, as it does when listed")
        elif objective == "min-implicant":
            check_implicant(table, selected)
    return selected
