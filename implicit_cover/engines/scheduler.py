"""The one scheduler. A schedule says which engines work on a problem, when, and how much.

Work is in rough seconds, as engines count them from their steps.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from implicit_cover.base.errors import Stopped
from implicit_cover.base.options import Options, option_table
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import REGISTRY, start_engine
from implicit_cover.runtime.racers import Racer

if TYPE_CHECKING:
    from implicit_cover.subproblems.values import Divisible

Problem = TypeVar("Problem")

_LARGE_PROBLEM = 150_000
"""At this size the leader takes twice as long to get going, so the others wait twice as long."""
_LEAST_PATIENCE = 1.0
"""For an engine that proves nothing, when a user names it."""


class Role(NamedTuple, Generic[Problem]):
    """One line of a schedule. `Racer` explains the fields that the two have in common."""

    engine: str
    run: Callable[[Problem, Options, Search[Any]], None]
    share: float = 1.0
    """With none, it only takes part in the opening."""
    delay: float = 0.0
    patience: float = math.inf
    opening: float = 0.0
    """Work for a first try in this process, which spares most small problems the race."""
    setup: float = 0.0
    """Work for each unit of the problem's size, which is added to the opening and the delay."""
    when: Sequence[str] = ()
    """`auto` uses it only if all these hold. Each is an option, or a feature of the problem."""
    strategy: str = ""
    """The name under which it also takes subproblems."""
    spreads: bool = False
    """It hands the run's threads, cluster and checkpoint on to a search of its own."""
    strictness: int = 0

    def taking(self, share: float, delay: float = 0, patience: float = math.inf) -> Role[Problem]:
        return self._replace(share=share, delay=delay, patience=patience)

    def trying(self, work: float = math.inf, *when: str, setup: float = 0) -> Role[Problem]:
        """In the opening alone."""
        return self._replace(share=0, opening=work, when=(*self.when, *when), setup=setup)


Schedule = Sequence[Role[Problem]]


def chosen_for(
    problem: Problem, schedules: Mapping[tuple[str, ...], Schedule[Problem]]
) -> Schedule[Problem]:
    """The first schedule for which the problem has all the features."""
    return next(
        schedule
        for features, schedule in schedules.items()
        if all(getattr(problem, feature) for feature in features)
    )


def run_schedule(
    schedule: Schedule[Problem],
    problem: Problem,
    engine: str,
    options: Options,
    search: Search[Any],
    *,
    size: int = 0,
    divided: Callable[[], Divisible[Any]] | None = None,
) -> None:
    """Give each role its opening, and then race them. A named engine plays only its own roles.

    With threads, a cluster or a checkpoint, the problem is also `divided` into subproblems.
    """

    def holds(condition: str) -> bool:
        if condition not in option_table():
            return bool(getattr(problem, condition))
        search.reads([condition])
        return bool(getattr(options, condition))

    def plays(role: Role[Problem]) -> bool:
        return all(map(holds, role.when)) if engine == "auto" else role.engine == engine

    def play(role: Role[Problem], own: Search[Any]) -> None:
        start_engine(role.engine, own)
        role.run(problem, options if role.spreads else options.alone(), own)

    for role in schedule:
        if role.opening and not search.closed and plays(role):
            work = role.opening + role.setup * size
            with suppress(MemoryError), search.attempt(role.engine, work) as attempt:
                play(role, attempt)
    roles = [role for role in schedule if role.share and not search.closed and plays(role)]
    racers = [_racer_of(role, partial(play, role), size) for role in roles]
    if roles and divided and options.shares_work:
        from implicit_cover.subproblems.sharing import is_split_here, race_with_subproblems

        whole = divided()
        # A strategy that loses nothing by a split would only repeat the work of the threads.
        repeated = whole.lossless if is_split_here(options) else ()
        racers = [
            own for own, role in zip(racers, roles, strict=True) if role.strategy not in repeated
        ]
        race_with_subproblems(racers, whole, options, search)
    elif len(racers) > 1:
        from implicit_cover.runtime.race import race

        race(racers, search, options.threads)
    elif racers:
        _run_alone(racers[0], search)


def _racer_of(role: Role[Any], run: Callable[[Search[Any]], None], size: int) -> Racer:
    delay = role.delay * (1 + size / _LARGE_PROBLEM) + role.setup * size
    return Racer(role.engine, run, role.share, delay, role.patience, role.strictness)


def _run_alone(racer: Racer, search: Search[Any]) -> None:
    if REGISTRY[racer.engine].proves:
        with search.attempt(racer.engine) as attempt:
            racer.run(attempt)
        return
    work, before = _LEAST_PATIENCE, None
    while search.upper != before:
        before = search.upper
        with search.attempt(racer.engine, work) as attempt:
            racer.run(attempt)
        if search.closed:
            return
        work *= 2
    raise Stopped(f"{racer.engine} has stalled")
