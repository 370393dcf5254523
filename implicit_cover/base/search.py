"""What engines share while they work on one problem: both bounds and the best answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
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


class Read(NamedTuple):
    options: frozenset[str]


Event = Found | Proved | Noted | Kept | Remarked | Read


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
        self.engine = self.finder = self.closer = engine
        self.stats: dict[str, Any] = {}
        self.findings: dict[type, Any] = {}
        self.options_read: set[str] = set()
        self._lower: Bound = 0
        self._upper: Bound = math.inf
        self._best: Answer | None = None
        self._listener = listener
        self._pause = pause

    @property
    def lower(self) -> Bound:
        return self._lower

    @property
    def upper(self) -> Bound:
        return self._upper

    @property
    def best(self) -> Answer | None:
        """May cost more than `upper`, when another engine works on another form of the problem."""
        return self._best

    @property
    def closed(self) -> bool:
        """Nothing cheaper than `upper` exists."""
        return self._lower >= self._upper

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

    def reads(self, options: Iterable[str]) -> None:
        """Tell that these options take effect, so that the user hears of those that do not."""
        self.accept(Read(frozenset(options)))

    def learn(self, lower: Bound = 0, upper: Bound = math.inf, best: Answer | None = None) -> None:
        """Take in what is known elsewhere, which is therefore not reported."""
        self._lower, self._upper = max(self._lower, lower), min(self._upper, upper)
        self._best = self._best if best is None else best

    def restate(self, lower: Bound, upper: Bound, finder: str | None = None) -> None:
        """After the search, for a result that counts in other units, or has an earlier answer."""
        self._lower, self._upper = lower, upper
        if finder:
            self.finder = self.closer = finder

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
            if event.lower > self._upper:
                event = Proved(self._upper, event.engine)
            if event.lower <= self._lower:
                return
            self._lower, self.closer = event
        elif isinstance(event, Found):
            if event.cost >= self._upper:
                return
            self._upper, self._best, self.finder = event
            self.closer = self.finder
        elif isinstance(event, Noted):
            self.stats.update(event.stats)
        elif isinstance(event, Kept):
            self.findings.update(event.findings)
        elif isinstance(event, Read):
            if event.options <= self.options_read:
                return
            self.options_read |= event.options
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
        attempt.learn(best=self._best)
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
            elif isinstance(event, Found) and not holds(event):
                part.work_left = -math.inf
            self._pass_on(event)

        part: _Part[Any] = _Part(self, forward, offset, None, work)
        return part

    def in_rounds(self, run: Callable[[Search[Any]], None], holds: Callable[[Found], bool]) -> None:
        """Search a relaxation again and again, until a round ends with no answer refused.

        Whenever `holds` refuses an answer, it must have made the relaxation harder.
        """
        refused = True

        def judge(found: Found) -> bool:
            nonlocal refused
            refused = refused or not holds(found)  # Later answers know nothing of the refusal.
            return not refused

        while refused and not self.closed:
            refused = False
            with self.relaxation(judge) as relaxed:
                run(relaxed)

    def restriction(
        self, lift: Callable[[PartAnswer], Answer], offset: int = 0, work: float = math.inf
    ) -> _Part[PartAnswer]:
        """A part on a problem that lacks some answers. Its answers are ours, but not its bounds."""

        def forward(event: Event) -> None:
            if isinstance(event, Found):
                self.accept(Found(event.cost + offset, lift(event.answer), event.engine))
            self._pass_on(event)

        return _Part(self, forward, offset, None, work)

    def aside(self, engine: str | None = None, work: float = math.inf) -> _Part[Any]:
        """A part on another problem altogether, which shares our work but no bound or answer."""
        return _Part(self, self._pass_on, None, engine, work)

    def _pass_on(self, event: Event) -> None:
        """The user learns how the run went, whatever problem each part of it was about."""
        if isinstance(event, Remarked | Read):
            self.accept(event)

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
        offset: int | None,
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
        if self._offset is not None:
            self.learn(self._whole.lower - self._offset, self._whole.upper - self._offset)
