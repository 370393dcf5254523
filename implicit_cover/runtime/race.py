"""Engines take turns on one problem, each in its own process, and share their bounds.

Turns are measured in the work that engines report, never by a clock, so one thread gives the same
run every time. An engine that crashes or runs out of memory loses only its own work.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic

from implicit_cover.base.search import Answer, Search
from implicit_cover.runtime.supervisor import move_to_worker


@dataclass(frozen=True)
class Racer(Generic[Answer]):
    engine: str
    run: Callable[[Search[Answer]], None]
    share: float = 1.0
    """Its part of the work, relative to the other racers."""
    delay: float = 0.0
    """It joins once the others have stalled for this much work, or when a thread is idle."""
    patience: float = math.inf
    """After this much work without a better bound its share is a half, then a third, and so on."""
    in_team: bool = False
    """The search is closed once all such racers have returned. If one fails, all drop out."""


def race(racers: Iterable[Racer[Answer]], search: Search[Answer], threads: int = 1) -> None:
    """Run until the search is closed or every racer has ended.

    If they have all ended with the search open and one of them failed, its error is raised.
    """
    if not search.closed:
        move_to_worker()
        from implicit_cover.runtime.turns import take_turns

        take_turns(racers, search, threads)
