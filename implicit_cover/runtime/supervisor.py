"""Runs a job in a worker, and ends it at a limit or a signal with all that it has reported."""

import copy
import logging
import math
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Generic, TypeVar

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InternalError, Stopped, WrongAnswer
from implicit_cover.base.result import Progress, Result, Status
from implicit_cover.base.search import Answer, Event, Found, Noted, Proved, Remarked, Search
from implicit_cover.runtime import memory
from implicit_cover.runtime.workers import Crashed, Ended, Line, Worker, wait

Item = TypeVar("Item")
SomeResult = TypeVar("SomeResult", bound=Result)
Value = Callable[[int], int | Decimal]

_POLL_SECONDS = 0.05
_TICK_SECONDS = 0.2
_log = logging.getLogger("implicit_cover")


@dataclass(frozen=True)
class Outcome(Generic[Answer]):
    """Where a supervised search stood when it ended. Its answer is not checked yet."""

    search: Search[Answer]
    budget: Budget
    history: tuple[Progress, ...]
    value: Value

    def result(self, kind: type[SomeResult], checked_cost: int | None, **fields: Any) -> SomeResult:
        """The result, given what the checker says that `search.best` costs."""
        search = self.search
        status: Status
        if checked_cost is None:
            status = "infeasible" if search.lower == math.inf else "unknown"
        elif search.lower <= checked_cost <= search.upper:
            status = "optimal" if checked_cost == search.lower else "feasible"
        else:
            raise InternalError(
                f"the answer costs {checked_cost}, outside [{search.lower}, {search.upper}]"
            )
        stats = {key: entry for key, entry in search.stats.items() if key != "phase"}
        for size in filter(stats.__contains__, ("rows", "columns")):
            stats.setdefault(f"core_{size}", stats[size])  # nothing was reduced
        if checked_cost is not None and search.finder != search.closer:
            stats["found_by"] = search.finder
        return kind(
            status=status,
            cost=None if checked_cost is None else self.value(checked_cost),
            lower_bound=None if status == "infeasible" else self.value(int(search.lower)),
            engine=search.closer,
            seconds=round(self.budget.elapsed, 4),
            stats=stats,
            count=search.findings.get("count"),
            history=self.history,
            **{"selected": None} | fields,
        )


@contextmanager
def blaming_the_engine() -> Iterator[None]:
    """For checks of our own answers: a rejected one is a fault of ours."""
    try:
        yield
    except WrongAnswer as wrong:
        raise InternalError(f"the checker rejects our answer: {wrong}") from wrong


def supervise(
    job: Callable[[Search[Answer]], None], budget: Budget, engine: str, value: Value = int
) -> Outcome[Answer]:
    """Run `job` until it returns or is stopped. `value` turns its costs into the user's units."""
    history: list[Progress] = []

    def now() -> Progress:
        stats = search.stats
        lower, upper = (
            None if b == math.inf else value(int(b)) for b in (search.lower, search.upper)
        )
        rows, columns = (stats.get(f"core_{key}", stats.get(key)) for key in ("rows", "columns"))
        return Progress(budget.elapsed, stats.get("phase", "start"), rows, columns, lower, upper)

    def tell() -> None:
        if budget.progress:
            budget.progress(now())

    def record(event: Event) -> None:
        match event:
            case Found() | Proved():
                history.append(moment := now())
                _log.debug("%s: bound %s, cost %s", event.engine, moment.lower_bound, moment.cost)
            case Noted(stats) if "phase" in stats:
                _log.info("%s", stats["phase"])
            case Remarked(remark):
                _log.info("%s", remark)
        tell()

    def work(line: Line) -> None:
        remote: Search[Answer] = Search(engine, line.send)
        with remote.running():
            job(remote)

    search: Search[Answer] = Search(engine, record)
    try:
        with closing(_messages(work, budget, tell)) as events:
            for event in events:
                search.accept(event)
    except KeyboardInterrupt:  # it came while the user's callback ran
        search.stats["stopped"] = "SIGINT"
    except Stopped as stop:
        search.stats["stopped"] = str(stop)
        if isinstance(stop, Crashed):
            search.stats["crashed"] = True
    finally:
        search.disconnect()
    return Outcome(search, budget, tuple(history), value)


def stream(items: Callable[[], Iterable[Item]], budget: Budget) -> Generator[Item, None, None]:
    """Yield what `items` yields in a worker. Raises `Stopped` at a limit or a signal."""

    def work(line: Line) -> None:
        for item in items():
            line.send(item)

    return _messages(work, replace(budget, progress=None), lambda: None)


def _messages(
    work: Callable[[Line], None], budget: Budget, tick: Callable[[], None]
) -> Generator[Any, None, None]:
    with memory.limited_to(budget.memory):
        worker = Worker(work)
    try:
        while True:
            with _caught_signals() as caught, memory.limited_to(budget.memory):
                messages = _next_messages(worker, budget, tick, caught)
            for message in messages:
                if not isinstance(message, Ended):
                    yield message
                elif message.error:
                    raise copy.copy(message.error)  # the message would form a cycle with this frame
                else:
                    return
            if caught:
                raise Stopped(caught[0])
            if budget.elapsed >= budget.seconds:
                raise Stopped("time limit")
    finally:
        worker.kill()


def _next_messages(
    worker: Worker, budget: Budget, tick: Callable[[], None], caught: list[str]
) -> list[Any]:
    ticked = budget.elapsed
    while True:
        wait([worker], max(min(_POLL_SECONDS, budget.seconds - budget.elapsed), 0))
        messages = worker.messages()
        if messages or caught or budget.elapsed >= budget.seconds:
            return messages
        if memory.greediest([worker.pid]):
            raise Stopped(memory.REASON)
        if budget.elapsed - ticked >= _TICK_SECONDS:
            ticked = budget.elapsed
            tick()


@contextmanager
def _caught_signals() -> Iterator[list[str]]:
    """Collect the names of stop signals. Only the main thread can."""
    caught: list[str] = []
    before = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) is not None:
                before[number] = signal.signal(
                    number, lambda got, _: caught.append(signal.Signals(got).name)
                )
    try:
        yield caught
    finally:
        for number, handler in before.items():
            with suppress(ValueError):
                signal.signal(number, handler)
