"""The search for a function's smallest cover in one phase: a good cover first, and then a proof."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.quick import Cover, Quick
from implicit_cover.runtime.race import Racer, race

_HEAD_START = 0.2
"""Work for the exact search alone. Most small functions are proved, and their tables counted, in
this time."""
_HEAD_START_BELOW = 0.1
"""Work of the first cover. A function that took longer is seldom proved in the head start."""
_LEAST_PATIENCE = 0.02
_PROOF_PATIENCE = 5.0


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
    quick = Quick(function, plan.options.seed)
    with search.attempt("quick") as attempt:
        quick.start(attempt)
        if plan.engine == "quick" or (plan.engine == "auto" and quick.bound < search.upper):
            attempt.prove(quick.bound)
    if plan.engine == "quick":
        return
    from implicit_cover.logic.exact import search_exactly

    prove = partial(search_exactly, function, plan.engine, plan.options)
    if plan.engine != "auto" or search.closed:
        prove(search)
        return
    search.keep(Independent(quick.bound))
    work = quick.minimizer.work
    improver = Racer(
        "quick",
        partial(quick.improve, has_time_limit=plan.has_time_limit),
        delay=_HEAD_START if work < _HEAD_START_BELOW or quick.bound >= search.upper else 0,
        patience=max(2 * work, _LEAST_PATIENCE),
    )
    # What reductions alone solve is credited to `branch`, as it is for listed tables.
    racers = [Racer("branch", prove, patience=_PROOF_PATIENCE), improver]
    race(racers if improver.delay else racers[::-1], search)
