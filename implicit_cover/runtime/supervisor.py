"""Runs a job, and ends it at a limit or a signal with all that it has reported.

A small job starts in the caller's own process, where it is stopped between its steps. If it runs
long, or comes to a step that cannot be interrupted, the process forks: the worker goes on with the
job from that very point, and the caller leaves the job and follows the worker.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from implicit_cover.base.budget import TIME_LIMIT, Budget
from implicit_cover.base.errors import Crashed, InternalError, Stopped, WrongAnswer
from implicit_cover.base.result import Progress
from implicit_cover.base.search import Answer, Event, Found, Noted, Proved, Remarked, Search
from implicit_cover.runtime import memory
from implicit_cover.runtime.outcome import Outcome, Value
from implicit_cover.runtime.signals import CaughtSignals

if TYPE_CHECKING:
    from implicit_cover.runtime.workers import Parent, Worker

Item = TypeVar("Item")

Job = Callable[[Search[Answer]], None]
"""A value that can be pickled, such as a `partial` of a module's function, so it runs anywhere."""

_INLINE_SECONDS = 0.05
"""Ten times what a fork costs."""

_log = logging.getLogger("implicit_cover")
_running_inline: ContextVar[_Run[Any] | None] = ContextVar("running_inline", default=None)


def supervise(
    job: Job[Answer],
    budget: Budget,
    engine: str,
    value: Value = int,
    *,
    small: bool = False,
    stays: bool = False,
) -> Outcome[Answer]:
    """Run the job until it returns or is stopped.

    It is `small` if it takes just milliseconds from each `spend` to the next, or else calls
    `move_to_worker` first. A small job that `stays` leaves this process only by that call, so that
    what it has learnt until then lasts.
    """
    run: _Run[Answer] = _Run(budget, engine, value, stays)
    stats = run.search.stats
    try:
        with CaughtSignals() as run.signals:
            if worker := run.begin(job, inline=small and budget.memory is None):
                run.follow(worker)
    except KeyboardInterrupt:  # A handler or a callback of the user's has raised it.
        stats["stopped"] = "SIGINT"
    except MemoryError:
        stats["stopped"] = memory.REASON
    except Stopped as stop:
        stats["stopped"] = str(stop)
        if isinstance(stop, Crashed):
            stats["crashed"] = True
    finally:
        run.search.disconnect()
    return Outcome(run.search, budget, tuple(run.history), value)


def move_to_worker() -> None:
    """Call this before a step that cannot be interrupted. In a worker it does nothing."""
    if run := _running_inline.get():
        run.fork()


@contextmanager
def outside_the_job() -> Iterator[None]:
    """For a user's function, in the middle of which the job must not move to a worker."""
    token = _running_inline.set(None)
    try:
        yield
    finally:
        _running_inline.reset(token)


def stream(
    items: Callable[[], Iterable[Item]], budget: Budget, signals: CaughtSignals | None = None
) -> Generator[Item, None, None]:
    """Yield what `items` yields in a worker. Raises `Stopped` at a limit or a signal."""
    from implicit_cover.runtime.following import messages_of
    from implicit_cover.runtime.workers import start

    def work(parent: Parent) -> None:
        _running_inline.set(None)
        for item in items():
            parent.line.send(item)

    with memory.kept_below(memory.ceiling_for(budget.memory)):
        worker = start(work)
    yield from messages_of(worker, budget, signals=signals)


def run_within(step: Callable[[], Item], budget: Budget, *, small: bool = False) -> Item:
    """What the step returns. Raises `Stopped` at a limit or a signal.

    A `small` step takes just milliseconds, so it needs no worker.
    """
    if small:
        return step()
    with closing(stream(lambda: [step()], budget)) as results:
        return next(results)


@contextmanager
def blaming_the_engine() -> Iterator[None]:
    """For checks of our own answers: a rejected one is a fault of ours."""
    try:
        yield
    except WrongAnswer as wrong:
        raise InternalError(f"the checker rejects our answer: {wrong}") from wrong


class _LeaveJob(BaseException):
    """Unwinds the job in the caller's process, past any handler that an engine has."""

    def __init__(self, successor: Worker | Stopped) -> None:
        self.successor = successor


class _Run(Generic[Answer]):
    def __init__(self, budget: Budget, engine: str, value: Value, stays: bool) -> None:
        self._stays = stays
        self._budget = budget
        self._value = value
        self._parent: Parent | None = None
        """Set in the worker's copy of this object."""
        self.search: Search[Answer] = Search(engine, self._record, self._pause)
        self.history: list[Progress] = []
        self.signals: CaughtSignals

    def begin(self, job: Job[Answer], inline: bool) -> Worker | None:
        """Returns the worker that has taken the job over, or None if the job is done."""
        token = _running_inline.set(self)
        try:
            with self.search.running():
                if not inline:
                    self.fork()
                self._pause(0)
                job(self.search)
        except BaseException as ending:
            if self._parent:
                self._parent.leave(ending)
            if not isinstance(ending, _LeaveJob):
                raise
            if isinstance(ending.successor, Stopped):
                raise Stopped(str(ending.successor)) from None
            return ending.successor
        finally:
            _running_inline.reset(token)
        if self._parent:
            self._parent.leave(None)
        return None

    def fork(self) -> None:
        from implicit_cover.runtime.workers import Worker, fork

        with memory.kept_below(ceiling := memory.ceiling_for(self._budget.memory)):
            other = fork()
        if isinstance(other, Worker):
            raise _LeaveJob(other)
        self._parent = other
        _running_inline.set(None)
        memory.keep_below(ceiling)

    def follow(self, worker: Worker) -> None:
        from implicit_cover.runtime.following import messages_of

        with closing(messages_of(worker, self._budget, self._tell, self.signals)) as events:
            for event in events:
                self.search.accept(event)

    def _pause(self, _work: float) -> None:
        if self._parent:
            return
        if self.signals.name or self._budget.left <= 0:
            raise _LeaveJob(Stopped(self.signals.name or TIME_LIMIT))
        if self._budget.elapsed > _INLINE_SECONDS and not self._stays:
            self.fork()

    def _record(self, event: Event) -> None:
        if self._parent:
            self._parent.line.send(event)
            return
        if isinstance(event, Found | Proved):
            self.history.append(moment := self._now())
            _log.debug("%s: bound %s, cost %s", event.engine, moment.lower_bound, moment.cost)
        elif isinstance(event, Noted) and "phase" in event.stats:
            _log.info("%s", event.stats["phase"])
        elif isinstance(event, Remarked):
            _log.info("%s", event.remark)
        self._tell()

    def _tell(self) -> None:
        if self._budget.progress:
            self._budget.progress(self._now())

    def _now(self) -> Progress:
        search, stats = self.search, self.search.stats
        return Progress(
            self._budget.elapsed,
            stats.get("phase", "start"),
            stats.get("core_rows", stats.get("rows")),
            stats.get("core_columns", stats.get("columns")),
            None if search.lower == math.inf else self._value(int(search.lower)),
            None if search.upper == math.inf else self._value(int(search.upper)),
        )
