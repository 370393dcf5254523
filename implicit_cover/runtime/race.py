"""Engines take turns on one problem, each in its own process, and share their bounds.

Turns are measured in the work that engines report, never by a clock, so one thread gives the same
run every time. An engine that crashes or runs out of memory loses only its own work.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol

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


class Tasks(Protocol):
    """They stay in the process that runs the race."""

    def has_task(self) -> bool: ...
    def take(self) -> Any: ...
    def finish(self, task: Any, report: Any) -> None: ...
    def give_back(self, task: Any) -> None:
        """Its helper has died."""


@dataclass(frozen=True)
class Helper(Generic[Answer]):
    """It takes its turns as a racer does, whenever there is a task for it."""

    engine: str
    perform: Callable[[Any, Search[Answer]], Any]
    """From a task to its report."""
    tasks: Tasks
    share: float = 1.0
    delay: float = 0.0
    patience: float = math.inf


class Coordinator(Protocol):
    """It works between the turns, in the process that runs the race."""

    @property
    def lines(self) -> Sequence[Any]:
        """Sockets that bring it news. While it has any, the race goes on even with no racer."""

    def catch_up(self) -> None: ...


def race(
    racers: Iterable[Racer[Answer] | Helper[Answer]],
    search: Search[Answer],
    threads: int = 1,
    coordinator: Coordinator | None = None,
) -> None:
    """Run until the search is closed or every racer has ended.

    If they have all ended with the search open and one of them failed, its error is raised.
    """
    if not search.closed:
        move_to_worker()
        from implicit_cover.runtime.turns import take_turns

        take_turns(racers, search, threads, coordinator)
