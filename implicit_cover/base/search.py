"""What engines share while they work on one problem: both bounds and the best answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

Answer = TypeVar("Answer")
PartAnswer = TypeVar("PartAnswer")
Finding = TypeVar("Finding")

Bound = int | float
"""An exact integer, or an infinity."""


class Found(NamedTuple):
    cost: int
    answer: Any
    engine: str


class Proved(NamedTuple):
    lower: Bound
    engine: str


class Noted(NamedTuple):
    stats: Mapping[str, object]


class Kept(NamedTuple):
    findings: Mapping[type, object]


class Remarked(NamedTuple):
    remark: str


Event = Found | Proved | Noted | Kept | Remarked


class Over(BaseException):
    """Unwinds an engine whose search is closed, or whose allowance of work is used up."""

    def __init__(self, search: Search[Any]) -> None:
        self.search = search


def _ignore(_: object) -> None:
    pass


class Search(Generic[Answer]):
    """An engine's line to the outside.

    An engine calls `offer` with each better answer, `prove` with each better bound, and `spend`
    as it works. Its process may be killed at any moment, and all that it has reported still counts.
    """

    def __init__(
        self,
        engine: str = "",
        listener: Callable[[Event], None] = _ignore,
        pause: Callable[[float], None] = _ignore,
    ) -> None:
        self.engine = engine
        self.lower: Bound = 0
        self.upper: Bound = math.inf
        self.best: Answer | None = None
        """May cost more than `upper`, when another engine works on another form of the problem."""
        self.finder = self.closer = engine
        self.stats: dict[str, Any] = {}
        self.findings: dict[type, Any] = {}
        self._listener = listener
        self._pause = pause

    @property
    def closed(self) -> bool:
        """Nothing cheaper than `upper` exists."""
        return self.lower >= self.upper

    def offer(self, cost: int, answer: Answer) -> None:
        """Report an answer, which must survive pickling. One that is no better is ignored."""
        self.accept(Found(cost, answer, self.engine))

    def prove(self, lower: Bound) -> None:
        """Report that no answer costs less than both `lower` and `upper`."""
        self.accept(Proved(lower, self.engine))

    def close(self) -> None:
        """Report that no answer is better than the best so far, or that there is none at all."""
        self.prove(math.inf)

    def note(self, **stats: object) -> None:
        """Set entries of the result's `stats`. `phase` also shows in the progress line."""
        self.accept(Noted(stats))

    def keep(self, *findings: object) -> None:
        """Hand the application what its result needs besides the answer, such as a count."""
        self.accept(Kept({type(finding): finding for finding in findings}))

    def kept(self, kind: type[Finding]) -> Finding | None:
        """The last finding of this class."""
        return self.findings.get(kind)

    def remark(self, remark: str) -> None:
        """Tell the user of a detour, such as a fallback to another engine."""
        self.accept(Remarked(remark))

    def spend(self, work: float) -> None:
        """Account for work, let other engines take a turn, and leave if the search is over.

        Work is in rough seconds, counted from steps and never from a clock, so that runs repeat.
        Both bounds may be tighter afterwards.
        """
        self._pause(work)
        if self.closed:
            raise Over(self)

    def accept(self, event: Event) -> None:
        """Take in an event from here, a part or a worker, and pass it on if it is news."""
        if isinstance(event, Proved):
            if event.lower > self.upper:
                event = Proved(self.upper, event.engine)
            if event.lower <= self.lower:
                return
            self.lower, self.closer = event
        elif isinstance(event, Found):
            if event.cost >= self.upper:
                return
            self.upper, self.best, self.finder = event
            self.closer = self.finder
        elif isinstance(event, Noted):
            self.stats.update(event.stats)
        elif isinstance(event, Kept):
            self.findings.update(event.findings)
        elif event.remark in self.stats.setdefault("remarks", []):
            return
        else:
            self.stats["remarks"].append(event.remark)
        self._listener(event)

    def part(
        self,
        lift: Callable[[PartAnswer], Answer],
        offset: int = 0,
        engine: str | None = None,
        work: float = math.inf,
    ) -> _Part[PartAnswer]:
        """A search on an equivalent problem, whose answers lift to ours and cost `offset` less.

        Its `with` block ends early once the search is closed or the part has spent `work`.
        """

        def forward(event: Event) -> None:
            if isinstance(event, Found):
                event = Found(event.cost + offset, lift(event.answer), event.engine)
            elif offset and isinstance(event, Proved):
                event = Proved(event.lower + offset, event.engine)
            self.accept(event)

        if offset:
            self.accept(Proved(offset, engine or self.engine))
        return _Part(self, forward, offset, engine, work)

    def attempt(self, engine: str | None = None, work: float = math.inf) -> _Part[Answer]:
        """A part on the very same problem: for naming an engine, or for limiting its work."""
        attempt: _Part[Answer] = _Part(self, self.accept, 0, engine, work)
        attempt.best = self.best
        return attempt

    def relaxation(
        self, holds: Callable[[Found], bool], offset: int = 0, work: float = math.inf
    ) -> _Part[Any]:
        """A part on an easier problem. Its bounds are ours, but its answers may not be.

        `holds` tries each answer, and offers it to us if it can. Once it says no, the block ends,
        so that the caller can make the problem harder.
        """

        def forward(event: Event) -> None:
            if isinstance(event, Proved):
                self.accept(Proved(event.lower + offset, event.engine))
            elif isinstance(event, Remarked):
                self.accept(event)
            elif isinstance(event, Found) and not holds(event):
                part.work_left = -math.inf

        part: _Part[Any] = _Part(self, forward, offset, None, work)
        return part

    def restriction(
        self, lift: Callable[[PartAnswer], Answer], offset: int = 0, work: float = math.inf
    ) -> _Part[PartAnswer]:
        """A part on a problem that lacks some answers. Its answers are ours, but not its bounds."""

        def forward(event: Event) -> None:
            if isinstance(event, Found):
                self.accept(Found(event.cost + offset, lift(event.answer), event.engine))

        return _Part(self, forward, offset, None, work)

    def disconnect(self) -> None:
        """Let go of the callbacks. They refer back to us, and dd complains of nodes in a cycle."""
        self._listener = self._pause = _ignore

    def running(self) -> _Running:
        """The block that this search's `spend` may leave."""
        return _Running(self)


class _Running(NamedTuple):
    search: Search[Any]

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> bool:
        return isinstance(error, Over) and error.search is self.search


class _Part(Search[Answer]):
    """A search that works for another, for the length of a `with` block."""

    def __init__(
        self,
        whole: Search[Any],
        forward: Callable[[Event], None],
        offset: int,
        engine: str | None,
        work: float,
    ) -> None:
        super().__init__(engine or whole.engine, forward, self._take_turn)
        self._whole, self._offset = whole, offset
        self.work_left = work
        self._share_bounds()

    def __enter__(self) -> Search[Answer]:
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> bool:
        self.disconnect()
        return isinstance(error, Over) and error.search is self

    def _take_turn(self, spent: float) -> None:
        self.work_left -= spent
        self._whole._pause(spent)
        self._share_bounds()
        if self.work_left < 0:
            raise Over(self)

    def _share_bounds(self) -> None:
        self.upper = min(self.upper, self._whole.upper - self._offset)
        self.lower = max(self.lower, self._whole.lower - self._offset)
