"""What runs on a Dask worker. Each task gets a process of its own, so a crash spares the worker."""

import math
import pickle
import zlib
from contextlib import suppress
from functools import partial
from typing import Any

from distributed import WorkerPlugin, get_worker

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Bound, Found, Search
from implicit_cover.runtime.workers import Ended, Parent, ready, start
from implicit_cover.subproblems.performing import perform
from implicit_cover.subproblems.values import Divisible, Report, Task

_POLL_SECONDS = 0.02


class Site(WorkerPlugin):  # type: ignore[misc]
    """One search's problem and its best cost, on one worker."""

    def __init__(self, packed_problem: bytes) -> None:
        self._packed = packed_problem
        self.upper: Bound = math.inf
        """Only the search lowers this. A cover that a task has found may die with the worker, and
        then no other task must have pruned by it."""

    def setup(self, worker: Any) -> None:
        self.problem: Divisible[Any] = pickle.loads(zlib.decompress(self._packed))

    def teardown(self, worker: Any) -> None:
        self.upper = -math.inf


def tighten(name: str, upper: Bound, dask_worker: Any) -> None:
    if site := dask_worker.plugins.get(name):
        site.upper = min(site.upper, upper)


def perform_task(name: str, packed: bytes) -> bytes:
    """Gives the best cover that the task has found, if any, together with its report."""
    worker, (task, told) = get_worker(), pickle.loads(packed)
    if (site := worker.plugins.get(name)) is None:
        raise Stopped("a worker lacks the table; is the same implicit-cover installed there?")
    told = min(told, site.upper)
    best: Found | None = None
    report: Report | None = None
    child = start(partial(_perform, site.problem, task, told))
    try:
        while site.upper > -math.inf:
            if site.upper < told:
                with suppress(OSError):  # It has ended, and says so below.
                    child.line.send(told := site.upper)
            announced = best
            while ready([child], _POLL_SECONDS * (best is announced)):
                match child.receive():
                    case Found() as best:
                        pass
                    case Report() as report:
                        pass  # The child's last word tells which modules later ones should inherit.
                    case Ended(None) if report:
                        return pickle.dumps((best, report))
                    case Ended(error):
                        raise error or Stopped("a task ended with no report")
            if best is not announced:
                worker.log_event(name, pickle.dumps(best))
    finally:
        child.kill()
    return pickle.dumps((best, None))


def _perform(problem: Divisible[Any], task: Task, upper: Bound, parent: Parent) -> None:
    def pause(_: float) -> None:
        while parent.line.poll():
            search.upper = min(search.upper, parent.line.recv())

    search: Search[Any] = Search("", parent.line.send, pause)
    search.lower, search.upper = -math.inf, upper  # Only the task's own search may close.
    parent.line.send(perform(problem, task, search))
