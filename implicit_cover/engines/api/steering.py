"""The keywords by which a user steers the search of a listed table: a start, and fixed columns."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import InputError, WrongAnswer, described
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.heuristics import warm_up
from implicit_cover.tables.checker import checked_cost, cover_of
from implicit_cover.tables.inequality import Inequality, as_inequality, fits_the_core
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Cover, Table


def literals_by_name(table: Table) -> Callable[[Hashable], int]:
    literals = {name: at for at, name in enumerate(table.variable_names, 1)}

    def literal_of(name: Hashable) -> int:
        if not isinstance(name, Hashable) or name not in literals:
            raise InputError(f"the table has no column {name!r:.80}")
        return literals[name]

    return literal_of


def fixed_rows(table: Table, force: Iterable[Any], forbid: Iterable[Any]) -> list[Inequality]:
    """A row of one entry for each column that is to be chosen, or left out."""
    forced, forbidden = _names(force, "force"), _names(forbid, "forbid")
    if not forced and not forbidden:
        return []
    literal_of = literals_by_name(table)
    return [
        *(as_inequality([literal_of(name)], f"force {name}") for name in forced),
        *(as_inequality([-literal_of(name)], f"forbid {name}") for name in forbidden),
    ]


def start_of(table: Table, start: Iterable[Any] | None) -> tuple[Cover, str | None]:
    """The start, with the slack of each soft row that it leaves open, and why it is no cover."""
    if start is None:
        return b"", None
    entries = _names(start, "start")
    # Rows may have narrowed an integer, so that its digits cannot spell a value within its bounds.
    integers = {str(integer.name): integer for integer in table.integers}
    beyond = [
        entry
        for entry in (entries if integers else ())
        if (match := re.fullmatch(r"(.*)=(-?[0-9]{1,2000})", str(entry)))
        and match[1] in integers
        and integers[match[1]].columns_for(int(match[2])) is None
        and entry not in table.names
    ]
    try:
        named = cover_of(table, (entry for entry in entries if entry not in beyond))
        cover = bytearray(named.ljust(table.column_count, b"\0"))
    except (WrongAnswer, TypeError) as error:
        raise InputError(f"the start does not fit: {error}") from None
    for row in table.rows() if table.column_count > len(table.names) else ():
        if row and row[-1] > len(table.names):
            cover[row[-1] - 1] |= not any(cover[abs(at) - 1] == (at > 0) for at in row[:-1])
    return bytes(cover), f"{beyond[0]} is out of range" if beyond else flaw_of(table, bytes(cover))


def flaw_of(table: Table, cover: Cover) -> str | None:
    try:
        checked_cost(table, cover)
    except WrongAnswer as wrong:
        return str(wrong)
    return None


def search_near(table: Table, hint: Cover, options: Options, search: Search[Cover]) -> None:
    """A short local search from the hint, which repairs it or improves on it."""
    plain, lift = without_negative_costs(table)
    if all(map(fits_the_core, table.inequalities)):
        with search.part(lift, plain.offset) as part:
            part.learn(best=lift(hint))
            warm_up(replace(plain, offset=0), options, part)


def _names(given: Iterable[Any], keyword: str) -> list[Any]:
    if not isinstance(given, Iterable):
        raise InputError(f"{keyword} must be a list of columns, not {described(given)}")
    if hasattr(given, "items"):  # It would pass for a list of its keys, whatever their values.
        raise InputError(f"{keyword} must be a list of columns, and not a dict")
    return sorted(given, key=repr) if isinstance(given, set | frozenset) else list(given)
