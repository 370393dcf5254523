"""Searches a lasting table, while a row source may add the rows that its covers miss."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Found, Search
from implicit_cover.engines import cdcl
from implicit_cover.engines.auto.features import Case
from implicit_cover.engines.heuristics import has_hopeless_row
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.scheduler import Role, Schedule, chosen_for, run_schedule
from implicit_cover.tables.inequality import as_inequality
from implicit_cover.tables.table import Cover, Table, with_rows

_SHORT_RUN, _SHORT_RUN_PER_ENTRY = 0.001, 1e-6
_FIRST_NEAR_RUN = 0.3

RowSource = Callable[[Search[Any], Found], bool]
"""It is asked whether each better cover holds. If so, it offers it to the search that it is given.
Otherwise it adds rows that the cover misses, and may offer a repaired one."""
Fence = Callable[[Cover], Iterable[int]]
"""From a cover that holds to literals of it, such that all covers which have them hold too."""


def search_lasting(
    lasting: LastingTable,
    engine: str,
    options: Options,
    search: Search[Any],
    source: RowSource | None = None,
    assumptions: Sequence[int] = (),
    hint: Cover = b"",
    fence: Fence = lambda cover: (),
) -> None:
    """Close the search for the cheapest cover that has the assumed literals.

    Local search starts from the hint, which need not be a cover. The search near the best
    cover stays inside the fence, so that the source does not keep refusing what it finds.
    """
    search.prove(lasting.lower)
    assumptions, hint = lasting.inside(assumptions), hint and lasting.flipped(hint)
    call = _Call(lasting, source, assumptions, engine, hint, isinstance(search.best, bytes), fence)
    if engine == "auto":
        run_schedule(chosen_for(call, SCHEDULES), call, engine, options, search)
    # Other engines start afresh, and so must these if an inequality comes that they cannot take.
    _afresh(call, options, search)


@dataclass
class _Call:
    lasting: LastingTable
    source: RowSource | None
    assumptions: Sequence[int]
    engine: str
    last: Cover
    """The latest cover, even if it was refused."""
    has_cover: bool
    """The search starts with a cover of this table that holds."""
    fence: Fence

    @property
    def table(self) -> Table:
        units = [as_inequality([literal]) for literal in self.assumptions]
        return with_rows(self.lasting.table, units) if units else self.lasting.table

    @property
    def has_no_source(self) -> bool:
        return self.source is None

    @property
    def has_only_rows(self) -> bool:
        return self.lasting.has_only_rows

    @property
    def is_formula(self) -> bool:
        return self.has_only_rows and Case(self.table, Options(), Search()).is_formula

    def holds(self, search: Search[Any], found: Found) -> bool:
        self.last, found = found.answer, found._replace(answer=self.lasting.flipped(found.answer))
        if self.source:
            return self.source(search, found)
        search.accept(found)
        return True

    def in_rounds(self, run: Callable[[Search[Any]], None], search: Search[Any]) -> None:
        search.in_rounds(run, partial(self.holds, search))


class _Unmoved:
    """The rounds of a search as a learner sees them: a refused cover does not move `upper`."""

    round: Search[Any]

    def __init__(self, upper: Callable[[], Bound]) -> None:
        self._upper = upper

    @property
    def upper(self) -> Bound:
        return self._upper()

    def __getattr__(self, name: str) -> Any:
        return getattr(self.round, name)


def _afresh(call: _Call, options: Options, search: Search[Any], engine: str = "") -> None:
    engine = engine or call.engine
    call.in_rounds(lambda round: search_table(call.table, engine, options, round), search)


def _walk(call: _Call, seed: int, search: Search[Cover], effort: int = 1) -> None:
    """A short local search from the last cover."""
    table = call.table
    start = call.last.ljust(table.column_count, b"\0") if call.last else b""
    work = effort * (_SHORT_RUN + _SHORT_RUN_PER_ENTRY * len(table.literals))
    with search.attempt("local search", work) as attempt:
        covering.local_search(table, start, seed, attempt)


def _by_local_search(call: _Call, options: Options, search: Search[Any]) -> None:
    """Only the best cover of each run is judged, since the rows that it misses tell the most."""

    def run(round: Search[Any]) -> None:
        for turn in count() if call.lasting.fits_the_learner else ():
            with round.relaxation(lambda _: True) as own:
                _walk(call, options.seed + turn, own, 2**turn)
            if own.best is not None:
                round.offer(call.table.cost_of(own.best), own.best)
            elif has_hopeless_row(call.table):
                round.close()
            round.spend(0)

    call.in_rounds(run, search)


def _by_cores(call: _Call, options: Options, search: Search[Any], lasts: bool = False) -> None:
    """If it `lasts`, the learner is told of no cover, so that all it learns serves later calls.

    A source judges only optimal covers. The table then stays small, and so do its cores.
    """
    lasting, lasts = call.lasting, lasts and not call.assumptions
    seen = _Unmoved(lambda: math.inf if lasts else search.upper)

    def run(round: Search[Any]) -> None:
        if not lasting.fits_the_learner:
            return
        with round.relaxation(lambda _: True) if call.source else round.attempt() as seen.round:
            if options.local_search:
                _walk(call, options.seed, seen.round)
                seen.round.spend(0)
            lasting.learner(options).search_by("cores", seen)
            seen.round.close()
        if (best := seen.round.best) is not None:
            round.accept(Found(lasting.table.cost_of(best), best, seen.round.finder))

    if lasts or not lasting.fits_the_learner:
        call.in_rounds(run, search)
    else:
        with lasting.assuming(call.assumptions, options):
            call.in_rounds(run, search)


def _by_lp(call: _Call, options: Options, search: Search[Any]) -> None:
    """Branch and cut, in which new rows join the LP as cuts do, so that its basis stays."""
    own, known = LastingTable(call.table), len(call.lasting.added)
    seen = _Unmoved(lambda: search.upper)

    def run(round: Search[Any]) -> None:
        nonlocal known
        new, known = call.lasting.added[known:], len(call.lasting.added)
        own.column_count, seen.round = call.lasting.column_count, round
        for row in new:
            own.add(row)
        if own.fits_the_learner:
            own.learner(options).search_by("lp", seen)
            round.close()

    call.in_rounds(run, search)


def _near_the_best(call: _Call, options: Options, search: Search[Any]) -> None:
    """For a search whose answers are the table's own covers."""

    def run(round: Search[Any]) -> None:
        for turn in count() if call.lasting.fits_the_learner else ():
            if not isinstance(best := search.best, bytes):
                return
            fence = call.lasting.inside(call.fence(best))
            table = with_rows(call.table, (as_inequality([at]) for at in fence))
            work = _FIRST_NEAR_RUN * (turn + 1)
            with round.restriction(lambda cover: cover, work=work) as own:
                own.learn(best=call.lasting.flipped(best))
                cdcl.search_near_the_best(table, replace(options, seed=options.seed + turn), own)
            round.spend(_SHORT_RUN)

    call.in_rounds(run, search)


_WALK = Role("local search", _by_local_search, when=["local_search"])
_NEAR = Role("cdcl", _near_the_best, when=["local_search"])
_CORES = Role("cdcl", _by_cores)
_LASTING_CORES = Role("cdcl", partial(_by_cores, lasts=True))
_LP = Role("cdcl", _by_lp)
_AFRESH = Role("auto", _afresh)

SCHEDULES: dict[tuple[str, ...], Schedule[_Call]] = {
    ("has_no_source",): [
        _LASTING_CORES.trying(0.3),
        Role("branch", partial(_afresh, engine="branch")).trying(0.1, "has_only_rows"),
        _LASTING_CORES.trying(1.5),
        _AFRESH._replace(spreads=True),
        _CORES.taking(1, 0, 2),
    ],
    ("is_formula", "has_cover"): [
        _LASTING_CORES.trying(0.1),
        _AFRESH.trying(0.1),
        _CORES.taking(3),
        _NEAR.taking(2, 0, 1),
        _AFRESH.taking(0.5, 0.5, 5),
        _LP.taking(1, 0.5, 5),
    ],
    # The whole of `auto` finds good covers of a formula, which cores do not.
    ("is_formula",): [_AFRESH.trying(1.0), _CORES],
    (): [
        _LASTING_CORES.trying(0.3),
        _WALK.trying(0.03),
        _LASTING_CORES.trying(2.0),
        _CORES.taking(3, 0, 3),
        _WALK.taking(1, 0, 0.3),
        _AFRESH.taking(1, 0.3, 5),
        _NEAR.taking(0.5, 0.5, 1),
        _LP.taking(1, 0.5, 5),
    ],
}
