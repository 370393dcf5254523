"""A user's function that gives the rows which a cover misses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from implicit_cover.base.errors import InputError, InternalError, described
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.api.steering import literals_by_name
from implicit_cover.engines.lasting.search import search_lasting
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.runtime.calling import kept_here
from implicit_cover.runtime.outcome import Outcome
from implicit_cover.runtime.supervisor import outside_the_job
from implicit_cover.tables.inequality import Inequality
from implicit_cover.tables.rows import named_rows
from implicit_cover.tables.table import Cover, Table


def run_lazily(
    function: Callable[[list[Any]], object],
    table: Table,
    start: Cover,
    flaw: str | None,
    run: Callable[..., Outcome[Cover]],
) -> Outcome[Cover]:
    """The outcome's cover has passed the function."""
    if not callable(function):
        raise InputError(f"lazy must be a function, not {described(function)}")
    rows, lasting = _LazyRows(function, table), LastingTable(table)

    def holds(search: Search[Cover], found: Found) -> bool:
        has_passed, new = judge(found.answer, len(lasting.added))
        for row in new:
            lasting.add(row)
        if has_passed:
            search.accept(found)
        return bool(has_passed)

    try:
        with kept_here(rows.judge) as judge:
            if start and not flaw and not judge(start, 0)[0]:
                flaw = "lazy has given rows for it"
            outcome = run(partial(search_lasting, lasting, source=holds, hint=start), flaw)
    except _UsersError as raised:
        error = raised.error
    else:
        if outcome.search.best is not None and outcome.search.best not in rows.passed:
            raise InternalError("the cover has not passed the lazy rows")
        total = table.row_count + len(table.inequalities) + len(rows.rows)
        outcome.search.note(rows=total, lazy_calls=rows.calls, lazy_rows=len(rows.rows))
        return outcome
    raise error  # Outside the handler, it gains no context of ours.


class _UsersError(BaseException):
    """Carries what the function has raised past every handler of ours."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class _LazyRows:
    """It stays in the user's process, and collects the rows for all of a run's engines."""

    def __init__(self, function: Callable[[list[Any]], object], table: Table) -> None:
        self._function, self._table, self._literal_of = function, table, literals_by_name(table)
        self.rows: list[Inequality] = []
        self.passed: set[Cover] = set()
        self.calls = 0

    def judge(self, cover: Cover, known: int) -> tuple[bool, list[Inequality]]:
        """Whether the cover passes, and the rows after the first `known`, which it satisfies."""
        if cover not in self.passed and all(row.holds_in(cover) for row in self.rows[known:]):
            if missed := self._missed_by(cover):
                self.rows += missed
            else:
                self.passed.add(cover)
        return cover in self.passed, self.rows[known:]

    def _missed_by(self, cover: Cover) -> list[Inequality]:
        self.calls += 1
        try:
            with outside_the_job():
                given = self._function(self._table.names_in(cover))
                rows = [] if given is None else list(named_rows(given))
        except Exception as error:
            raise _UsersError(error) from None
        missed = []
        for _, row in rows:
            sides = row.inequalities(self._literal_of)
            if all(side.holds_in(cover) for side in sides):
                raise InputError(f"lazy has given {row!r:.200}, which the cover does not miss")
            missed += sides
        return missed
