"""The lasting solver: a table that gains rows, and what has been learnt about it so far.

No row is ever taken away, so cores, learnt clauses and bounds stay true. What rests on the cost of
a cover does not, since a later row may rule that cover out. Nor do reductions such as column
dominance, so those run only on a copy of the table as it stands.
"""

import math
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Found, Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.sat.core_guided import CoreGuided
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.tables.table import Table

RowSource = Callable[[Search[Any], Found], bool]
"""It is asked whether each better cover holds. If so, it offers it to the search that it is given.
Otherwise it adds rows that the cover misses, and may offer a repaired one."""


@dataclass
class _Feed:
    """Passes new columns and rows on to a solver, which has columns of its own in between."""

    add_column: Callable[[], int]
    add_row: Callable[[list[int]], None]
    numbers: list[int]
    """The solver's number for each of ours, from 1 on."""
    rows: int
    """How many of the added rows it has."""

    def add(self, row: Iterable[int]) -> None:
        self.add_row([self.numbers[at] if at > 0 else -self.numbers[-at] for at in row])

    def catch_up(self, whole: "LastingSolver") -> None:
        while len(self.numbers) <= whole.column_count:
            self.numbers.append(self.add_column())
        for row in whole.added_rows[self.rows :]:
            self.add(row)
        self.rows = len(whole.added_rows)


class LastingSolver:
    """The table has no negative cost and no offset."""

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._options = table, options
        self.column_count = table.column_count
        self.added_rows: list[list[int]] = []
        self._listed = 0
        """How many of them `_table` has."""
        self._learner: tuple[covering.Learner, _Feed] | None = None
        self._lower: Bound = 0

    def add_column(self) -> int:
        """The literal of a column that costs nothing. Once a search has begun, covers may be too
        short to hold a new one."""
        self.column_count += 1
        return self.column_count

    def add_row(self, literals: Iterable[int]) -> None:
        row = dict.fromkeys(literals)
        if not any(-literal in row for literal in row):
            self.added_rows.append(list(row))

    @property
    def table(self) -> Table:
        """As it stands."""
        table, new = self._table, self.added_rows[self._listed :]
        if new or self.column_count > table.column_count:
            starts, literals = array("q", table.starts), array("i", table.literals)
            for row in new:
                literals.extend(row)
                starts.append(len(literals))
            costs = table.costs + (0,) * (self.column_count - table.column_count)
            self._table = Table(starts, literals, costs, range(len(costs)), table.inequalities)
            self._listed = len(self.added_rows)
        return self._table

    def feed(self, add_column: Callable[[], int], add_row: Callable[[list[int]], None]) -> _Feed:
        """For a solver that has just been given `table`."""
        return _Feed(add_column, add_row, list(range(self.column_count + 1)), len(self.added_rows))

    def learner(self) -> covering.Learner:
        """With all the rows so far."""
        return self._fed_learner()[0]

    def _fed_learner(self) -> tuple[covering.Learner, _Feed]:
        if self._learner is None:
            learner = covering.Learner(self.table, self._options)
            self._learner = learner, self.feed(learner.add_column, learner.add_row)
        self._learner[1].catch_up(self)
        return self._learner

    def search(
        self,
        engine: str,
        search: Search[Any],
        source: RowSource | None = None,
        assumptions: Sequence[int] = (),
    ) -> None:
        """Close the search for the cheapest cover that has the assumed literals."""
        search.prove(self._lower)
        call = _Call(self, source or _accept, assumptions, engine, source is None)
        schedule = (
            SCHEDULE
            if engine == "auto" or (engine == "sat" and call.has_only_rows)
            else [Role(engine, _afresh, spreads=True)]
        )
        try:
            run_schedule(schedule, call, engine, self._options, search)
        finally:
            self._lower = self._lower if assumptions else search.lower

    @contextmanager
    def assuming(self, literals: Sequence[int]) -> Iterator[None]:
        """The learner forgets all that it learns in this block."""
        learner, feed = self._fed_learner()
        learner.save()
        before = replace(feed, numbers=feed.numbers[:])
        try:
            for literal in literals:
                feed.add([literal])
            yield
        finally:
            learner.restore()
            self._learner = learner, before


@dataclass(frozen=True)
class _Call:
    solver: LastingSolver
    source: RowSource
    assumptions: Sequence[int]
    engine: str
    has_no_source: bool

    @property
    def has_only_rows(self) -> bool:
        return not self.solver.table.inequalities


def _accept(search: Search[Any], found: Found) -> bool:
    search.accept(found)
    return True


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

    search.in_rounds(run, partial(call.source, search))


def _by_cores(call: _Call, upper: Callable[[], Bound], search: Search[Any]) -> None:
    def run(round: Search[Any]) -> None:
        call.solver.learner().by_cores(_Unconfirmed(round, upper))
        round.close()

    search.in_rounds(run, partial(call.source, search))


def _by_lasting_cores(call: _Call, _: Options, search: Search[Any]) -> None:
    """The learner is told of no cover, so all that it learns serves later calls too."""
    if call.assumptions:
        _by_passing_cores(call, _, search)
    else:
        _by_cores(call, lambda: math.inf, search)


def _by_passing_cores(call: _Call, _: Options, search: Search[Any]) -> None:
    with call.solver.assuming(call.assumptions):
        _by_cores(call, lambda: search.upper, search)


def _by_sat(call: _Call, options: Options, search: Search[Any]) -> None:
    """CaDiCaL cannot take rows back or be copied, so it lasts for one call."""
    table = call.solver.table
    solver = Solver(search, table.column_count, phase=0, seed=options.seed)
    feed = call.solver.feed(solver.new_variable, solver.add)
    for row in (*table.rows(), *([at] for at in call.assumptions)):
        solver.add(row)

    def ask_the_source() -> None:
        cover = solver.model(table.column_count)
        if (cost := table.cost_of(cover)) < search.upper:
            call.source(search, Found(cost, cover, search.engine))
            feed.catch_up(call.solver)

    cores, rows = CoreGuided(table, options, solver, search, ask_the_source), None
    while rows != feed.rows:
        rows = feed.rows
        cores.run()
    search.close()


SCHEDULE = [
    Role("cdcl", _by_lasting_cores).trying(0.1, "has_no_source"),
    # Its local search finds good covers, which cores do not.
    Role("auto", _afresh).trying(1.0),
    Role("sat", _by_sat, share=3, when=["has_only_rows"]),
    Role("cdcl", _by_passing_cores, patience=0.3),
]
