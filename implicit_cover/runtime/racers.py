"""Who takes part in a race."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol


class Tasks(Protocol):
    """They stay in the process that runs the race."""

    def has_task(self) -> bool: ...
    def take(self) -> Any: ...
    def finish(self, task: Any, report: Any) -> None: ...
    def give_back(self, task: Any) -> None:
        """Its racer has died."""


class Racer(NamedTuple):
    engine: str
    run: Callable[..., Any]
    """It takes a `Search`. With `tasks`, it takes a task and a `Search`, and gives a report."""
    share: float = 1.0
    """Its part of the work, relative to the other racers."""
    delay: float = 0.0
    """It joins once the others have stalled for this much work, or when a thread is idle."""
    patience: float = math.inf
    """After this much work without a better bound its share is a half, then a third, and so on."""
    strictness: int = 0
    """With any, it is not told the others' bound, and so shows its own. Its patience is multiplied
    by the share of the best bound that it has reached, to this power."""
    tasks: Tasks | None = None
    """With these, it takes its turns whenever there is a task for it."""


class Coordinator(Protocol):
    """It works between the turns, in the process that runs the race."""

    @property
    def awaits_news(self) -> bool:
        """If so, it catches up often, and the race goes on even with no racer."""

    def catch_up(self) -> None: ...
