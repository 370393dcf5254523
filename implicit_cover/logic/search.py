"""The search for a function's smallest cover in one phase: a good cover first, and then a proof."""

from typing import NamedTuple

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.quick import Cover, Quick

_OPENING_WORK = 1.0
"""The most that the heuristic gets before the exact search starts."""
_LEAST_PATIENCE = 0.01
_LONGEST_HEAD_START = 260
"""Terms. The exact search gets no more of a head start on a larger cover."""
_FRUITLESS_TURNS = 200
"""With no time limit, the heuristic gives up after these."""


class Independent(NamedTuple):
    """A number of points of which no term covers two, and so a bound.

    It is proved only once the search has ended. Otherwise it could close the search before the
    exact engine has counted the table, whose size the result reports.
    """

    points: int


class _Case(NamedTuple):
    function: LogicFunction
    quick: Quick


def search_function(
    function: LogicFunction, engine: str, options: Options, search: Search[Cover]
) -> None:
    search.note(phase="quick")
    quick, has_stalled = Quick(function, options.seed), True
    with search.attempt("quick") as attempt:
        quick.start(attempt)
        patience = max(2 * quick.minimizer.work, _LEAST_PATIENCE)
        if not takes(engine, Takes.TABLES):
            attempt.prove(quick.bound)
            return
        if engine == "auto":
            has_stalled = _open(quick, patience, attempt)
    case = _Case(function, quick)
    if engine != "auto" or search.closed:
        _prove(case, options, search, engine)
        return
    improving = (_AFTER_A_STALL if has_stalled else _IMPROVING)._replace(patience=patience)
    size = int(min(search.upper, _LONGEST_HEAD_START))
    run_schedule([_PROVING, improving], case, engine, options, search, size=size)


def _open(quick: Quick, patience: float, search: Search[Cover]) -> bool:
    """Improve while that goes well, and tell whether it has stalled."""
    minimizer = quick.minimizer
    started = fruitful = minimizer.work
    while True:
        search.prove(min(quick.bound, search.upper - 1))
        search.keep(Independent(quick.bound))
        if quick.bound >= search.upper or minimizer.work - fruitful > patience:
            return True
        if minimizer.work - started > _OPENING_WORK:
            return False
        size = minimizer.size
        quick.take_turn(search)
        if minimizer.size < size:  # A better bound is no reason to keep the proof waiting.
            fruitful = minimizer.work


def _prove(case: _Case, options: Options, search: Search[Cover], engine: str = "auto") -> None:
    from implicit_cover.logic.exact import search_exactly

    search_exactly(case.function, engine, options, search)


def _improve(case: _Case, options: Options, search: Search[Cover]) -> None:
    fruitless = 0
    while options.seconds is not None or fruitless < _FRUITLESS_TURNS:
        search.prove(case.quick.bound)
        fruitless = 0 if case.quick.take_turn(search) else fruitless + 1


_PROVING = Role("branch", _prove, share=3, patience=2, spreads=True)
"""The heuristic keeps gaining a little for seconds, which must not hold up a proof that is near.
What reductions alone solve is credited to `branch`, as it is for listed tables."""
_IMPROVING = Role("quick", _improve)
_AFTER_A_STALL = _IMPROVING._replace(delay=0.2, setup=0.005)
"""The exact search gets a head start for each term, in which most functions are proved."""
