"""The search for a function's smallest cover in one phase: a good cover first, and then a proof."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.quick import Cover, Quick
from implicit_cover.runtime.race import Racer, race

_OPENING_WORK = 1.0
"""The most that the heuristic gets before the exact search starts."""
_LEAST_PATIENCE = 0.01
_PROOF_SHARE, _PROOF_PATIENCE = 3.0, 2.0
"""The heuristic keeps gaining a little for seconds, which must not hold up a proof that is near."""
_HEAD_START, _HEAD_START_PER_TERM, _LONGEST_HEAD_START = 0.2, 0.005, 1.5
"""Work for the exact search alone, once the heuristic has stalled. Most functions are proved in
this time, and so have their tables counted."""
_FRUITLESS_TURNS = 200
"""With no time limit, the heuristic gives up after these."""


@dataclass(frozen=True)
class Plan:
    """How to search."""

    engine: str
    options: Options
    has_time_limit: bool


class Independent(NamedTuple):
    """A number of independent points. As a bound it would end the search before the table is
    counted, so it waits here."""

    points: int


class Leanest(NamedTuple):
    """The cover with the fewest literals so far, among those with the fewest terms."""

    cover: Cover
    is_proved: bool


def search_function(function: LogicFunction, plan: Plan, search: Search[Cover]) -> None:
    search.note(phase="quick")
    quick, has_stalled = Quick(function, plan.options.seed), True
    with search.attempt("quick") as attempt:
        quick.start(attempt)
        patience = max(2 * quick.minimizer.work, _LEAST_PATIENCE)
        if plan.engine == "quick":
            attempt.prove(quick.bound)
        elif plan.engine == "auto":
            has_stalled = _open(quick, patience, attempt)
    if plan.engine == "quick":
        return
    from implicit_cover.logic.exact import search_exactly

    prove = partial(search_exactly, function, plan.engine, plan.options)
    if plan.engine != "auto" or search.closed:
        prove(search)
        return
    head_start = min(_HEAD_START + _HEAD_START_PER_TERM * search.upper, _LONGEST_HEAD_START)
    improve = partial(_improve, quick, plan.has_time_limit)
    racers = [
        # What reductions alone solve is credited to `branch`, as it is for listed tables.
        Racer("branch", prove, _PROOF_SHARE, patience=_PROOF_PATIENCE),
        Racer("quick", improve, delay=head_start if has_stalled else 0, patience=patience),
    ]
    race(racers, search)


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


def _improve(quick: Quick, has_time_limit: bool, search: Search[Cover]) -> None:
    fruitless = 0
    while has_time_limit or fruitless < _FRUITLESS_TURNS:
        search.prove(quick.bound)
        fruitless = 0 if quick.take_turn(search) else fruitless + 1
