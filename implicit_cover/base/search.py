"""What engines share while they work on one problem: both bounds and the best answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Answer = TypeVar("Answer")
PartAnswer = TypeVar("PartAnswer")

Bound = int | float
"""An exact integer, or an infinity."""


@dataclass(frozen=True)
class Found:
    cost: int
    answer: Any
    engine: str


@dataclass(frozen=True)
class Proved:
    lower: Bound
    engine: str


@dataclass(frozen=True)
class Noted:
    stats: Mapping[str, object]


@dataclass(frozen=True)
class Kept:
    findings: Mapping[str, object]


@dataclass(frozen=True)
class Remarked:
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
        self.findings: dict[str, Any] = {}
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

    def keep(self, **findings: object) -> None:
        """Hand the application what its result needs besides the answer, such as a count."""
        self.accept(Kept(findings))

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
        match event:
            case Found(cost, answer, engine):
                if cost >= self.upper:
                    return
                self.upper, self.best, self.finder, self.closer = cost, answer, engine, engine
            case Proved(lower, engine):
                if min(lower, self.upper) <= self.lower:
                    return
                self.lower, self.closer = min(lower, self.upper), engine
                event = Proved(self.lower, engine)
            case Noted(stats):
                self.stats.update(stats)
            case Kept(findings):
                self.findings.update(findings)
            case Remarked(remark):
                if remark in self.stats.setdefault("remarks", []):
                    return
                self.stats["remarks"].append(remark)
        self._listener(event)

    @contextmanager
    def part(
        self,
        lift: Callable[[PartAnswer], Answer],
        offset: int = 0,
        engine: str | None = None,
        work: float = math.inf,
    ) -> Iterator[Search[PartAnswer]]:
        """A search on an equivalent problem, whose answers lift to ours and cost `offset` less.

        The block ends early once the search is closed or the part has spent `work`.
        """

        def forward(event: Event) -> None:
            match event:
                case Found(cost, answer, finder):
                    event = Found(cost + offset, lift(answer), finder)
                case Proved(lower, prover):
                    event = Proved(lower + offset, prover)
            self.accept(event)

        def pause(spent: float) -> None:
            nonlocal work
            work -= spent
            self._pause(spent)
            share_bounds()
            if work < 0:
                raise Over(part)

        def share_bounds() -> None:
            part.upper = min(part.upper, self.upper - offset)
            part.lower = max(part.lower, self.lower - offset)

        part: Search[PartAnswer] = Search(engine or self.engine, forward, pause)
        self.accept(Proved(offset, part.engine))
        share_bounds()
        try:
            with part.running():
                yield part
        finally:
            part.disconnect()

    @contextmanager
    def attempt(
        self, engine: str | None = None, work: float = math.inf
    ) -> Iterator[Search[Answer]]:
        """A part on the very same problem: for naming an engine, or for limiting its work."""
        with self.part(lambda answer: answer, 0, engine, work) as attempt:
            attempt.best = self.best
            yield attempt

    def disconnect(self) -> None:
        """Let go of the callbacks. They refer back to us, and dd complains of nodes in a cycle."""
        self._listener = self._pause = _ignore

    @contextmanager
    def running(self) -> Iterator[None]:
        """The block that this search's `spend` may leave."""
        try:
            yield
        except Over as over:
            if over.search is not self:
                raise
