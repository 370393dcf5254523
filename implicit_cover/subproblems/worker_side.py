"""What runs on a Dask worker. Tasks run in child processes, so that a crash spares the worker."""

import math
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from distributed import WorkerPlugin, get_worker

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Bound, Found, Search
from implicit_cover.runtime.workers import Ended, Parent, Worker, ready, start
from implicit_cover.subproblems.performing import perform_apart
from implicit_cover.subproblems.values import Divisible, Report, Task

_POLL_SECONDS = 0.02


class WorkerState(WorkerPlugin):  # type: ignore[misc]
    """One search's problem and its best cost, on one worker."""

    def __init__(self, packed_problem: bytes) -> None:
        self._packed = packed_problem
        self._idle: list[Worker] = []
        """Children are kept for later tasks, since a fork takes as long as a small one."""
        self.upper: Bound = math.inf
        """Only the search lowers this. A cover that a task has found may die with the worker, and
        then no other task must have pruned by it."""

    def setup(self, worker: Any) -> None:
        self._problem: Divisible[Any] = pickle.loads(zlib.decompress(self._packed))

    def teardown(self, worker: Any) -> None:
        self.upper = -math.inf
        with suppress(IndexError):  # Other threads use the list too, so only `pop` can tell.
            while True:
                self._idle.pop().kill()

    def child(self) -> Worker:
        with suppress(IndexError):
            return self._idle.pop()
        return start(partial(_serve, self._problem))

    def keep(self, child: Worker) -> None:
        self._idle.append(child)
        if self.upper == -math.inf:
            self.teardown(None)


def tighten(name: str, upper: Bound, dask_worker: Any) -> None:
    if state := dask_worker.plugins.get(name):
        state.upper = min(state.upper, upper)


def perform_task(name: str, task: Task, upper: Bound) -> bytes:
    """Gives the best cover that the task has found, if any, together with its report."""
    worker = get_worker()
    if (state := worker.plugins.get(name)) is None:
        raise Stopped("a worker has not received the table")
    child = state.child()
    try:
        outcome = _follow(child, task, upper, state, partial(worker.log_event, name))
    except BaseException:
        child.kill()
        raise
    state.keep(child)
    return pickle.dumps(outcome)


def _follow(
    child: Worker, task: Task, upper: Bound, state: WorkerState, announce: Callable[[bytes], None]
) -> tuple[Found | None, Report | None]:
    best: Found | None = None
    _tell(child, (task, upper := min(upper, state.upper)))
    while state.upper > -math.inf:
        if state.upper < upper:
            _tell(child, upper := state.upper)
        announced = best
        while ready([child], _POLL_SECONDS if best is announced else 0):
            match child.receive():
                case Found() as best:
                    pass
                case Report() as report:
                    return best, report
                case Ended(error):
                    raise error or Stopped("a task ended with no report")
        if best is not announced:
            announce(pickle.dumps(best))
    return None, None


def _tell(child: Worker, message: object) -> None:
    with suppress(OSError):  # It has died, which the next `receive` will say.
        child.line.send(message)


def _serve(problem: Divisible[Any], parent: Parent) -> None:
    def pause(_: float) -> None:
        while parent.line.poll():
            search.learn(upper=parent.line.recv())

    while True:
        if isinstance(order := parent.line.recv(), tuple):  # Or else it is news for the last task.
            search: Search[Any] = Search("", parent.line.send, pause)
            task, upper = order
            search.learn(upper=upper)
            parent.line.send(perform_apart(problem, task, search))
