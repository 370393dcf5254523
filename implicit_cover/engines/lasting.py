"""The lasting solver: a table that gains rows, and what has been learnt about it so far.

No row is ever taken away, so cores, learnt clauses and bounds stay true. What rests on the cost of
a cover does not, since a later row may rule that cover out. Nor do reductions such as column
dominance, so those run only on a copy of the table as it stands.
"""

import math
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Found, Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.tables.table import Table

RowSource = Callable[[Found], bool]
"""It is asked about each better cover. If that holds, it offers it to the search, perhaps repaired.
Otherwise it adds rows that the cover misses, and says no."""


class LastingSolver:
    """The table has no negative cost and no offset."""

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._options = table, options
        self.column_count = table.column_count
        self._rows: list[list[int]] = []
        """All that were added."""
        self._listed = self._taught = 0
        """How many of them the table and the learner have."""
        self._learner: covering.Learner | None = None
        self._numbers: list[int] = []
        """The learner's number for each column, since it has columns of its own in between."""
        self._lower: Bound = 0

    def add_column(self) -> int:
        """The literal of a column that costs nothing. Once a search has begun, covers may be too
        short to hold a new one."""
        self.column_count += 1
        return self.column_count

    def add_row(self, literals: Iterable[int]) -> None:
        row = dict.fromkeys(literals)
        if not any(-literal in row for literal in row):
            self._rows.append(list(row))

    @property
    def table(self) -> Table:
        """As it stands."""
        table, new = self._table, self._rows[self._listed :]
        if new or self.column_count > table.column_count:
            starts, literals = array("q", table.starts), array("i", table.literals)
            for row in new:
                literals.extend(row)
                starts.append(len(literals))
            costs = table.costs + (0,) * (self.column_count - table.column_count)
            self._table = Table(starts, literals, costs, range(len(costs)), table.inequalities)
            self._listed = len(self._rows)
        return self._table

    def learner(self) -> covering.Learner:
        """With all the rows so far."""
        if self._learner is None:
            self._learner = covering.Learner(self.table, self._options)
            self._numbers, self._taught = list(range(self.column_count + 1)), len(self._rows)
        learner, numbers = self._learner, self._numbers
        numbers += (learner.add_column() for _ in range(len(numbers), self.column_count + 1))
        for row in self._rows[self._taught :]:
            learner.add_row([numbers[at] if at > 0 else -numbers[-at] for at in row])
        self._taught = len(self._rows)
        return learner

    def search(
        self,
        engine: str,
        search: Search[Any],
        source: RowSource | None = None,
        assumptions: Sequence[int] = (),
    ) -> None:
        """Close the search for the cheapest cover that has the assumed literals."""

        def offer(found: Found) -> bool:
            search.accept(found)
            return True

        search.prove(self._lower)
        call = _Call(self, source or offer, assumptions, engine)
        schedule = SCHEDULE if engine == "auto" else [Role(engine, _afresh, spreads=True)]
        try:
            run_schedule(schedule, call, engine, self._options, search)
        finally:
            self._lower = self._lower if assumptions else search.lower

    @contextmanager
    def assuming(self, literals: Sequence[int]) -> Iterator[None]:
        """The learner forgets all that it learns in this block."""
        learner = self.learner()
        learner.save()
        taught, numbers = self._taught, self._numbers[:]
        try:
            for at in literals:
                learner.add_row([numbers[at] if at > 0 else -numbers[-at]])
            yield
        finally:
            learner.restore()
            self._taught, self._numbers = taught, numbers


@dataclass(frozen=True)
class _Call:
    solver: LastingSolver
    source: RowSource
    assumptions: Sequence[int]
    engine: str


class _Unconfirmed:
    """A round's search as the learner sees it, whose `upper` is not moved by a refused cover."""

    def __init__(self, round: Search[Any], upper: Callable[[], Bound]) -> None:
        self.offer, self.prove, self.spend = round.offer, round.prove, round.spend
        self._upper = upper

    @property
    def upper(self) -> Bound:
        return self._upper()


def _afresh(call: _Call, options: Options, search: Search[Any]) -> None:
    def run(round: Search[Any]) -> None:
        units = LastingSolver(call.solver.table, options)
        for literal in call.assumptions:
            units.add_row([literal])
        search_table(units.table, call.engine, options, round)

    search.in_rounds(run, call.source)


def _by_cores(call: _Call, upper: Callable[[], Bound], search: Search[Any]) -> None:
    def run(round: Search[Any]) -> None:
        call.solver.learner().by_cores(_Unconfirmed(round, upper))
        round.close()

    search.in_rounds(run, call.source)


def _by_lasting_cores(call: _Call, _: Options, search: Search[Any]) -> None:
    """The learner is told of no cover, so all that it learns serves later calls too."""
    if call.assumptions:
        _by_passing_cores(call, _, search)
    else:
        _by_cores(call, lambda: math.inf, search)


def _by_passing_cores(call: _Call, _: Options, search: Search[Any]) -> None:
    with call.solver.assuming(call.assumptions):
        _by_cores(call, lambda: search.upper, search)


SCHEDULE = [
    Role("cdcl", _by_lasting_cores).trying(0.1),
    # Its local search finds good covers, which cores do not.
    Role("auto", _afresh).trying(1.0),
    Role("cdcl", _by_passing_cores),
]
