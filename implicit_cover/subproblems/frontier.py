"""The open subproblems of one search. The least of their bounds is the search's."""

import heapq
import math
from collections import deque
from collections.abc import Iterable
from itertools import count
from typing import Any

from implicit_cover.base.search import Proved, Search
from implicit_cover.subproblems.values import Divisible, Report, Subproblem, Task

_TASKS_PER_WORKER = 40
"""A task gets a worker's work so far, divided by this. A stop then loses only a small part of the
work, and yet a long search does not fall into ever more tiny subproblems."""
_HASTE = 4
"""While workers are about to be idle, subproblems are split this many times sooner."""


class Frontier:
    """A subproblem stays open, wherever it is, until its report has come back."""

    def __init__(
        self, problem: Divisible[Any], subproblems: Iterable[Subproblem], search: Search[Any]
    ) -> None:
        self.workers = 1
        self.work = 0.0
        self.reports = 0
        self._strategies = deque(problem.strategies)
        """The first goes on until it wastes a task: it neither closes it nor tells what is open."""
        self._lossless = problem.lossless
        self._grain, self._search = problem.grain, search
        self._numbers = count()
        self._waiting: list[tuple[int, int, Subproblem]] = []
        self._running: dict[int, Subproblem] = {}
        self._add(subproblems)
        self._prove(problem.strategies[self._strategies[0]])

    @property
    def running(self) -> int:
        return len(self._running)

    def open_subproblems(self) -> list[Subproblem]:
        every = (*self._running.values(), *(waiting for _, _, waiting in sorted(self._waiting)))
        return [each for each in every if each.lower < self._search.upper]

    def has_task(self) -> bool:
        return bool(self._waiting) and self._waiting[0][0] < self._search.upper

    def take(self) -> Task:
        """The subproblem with the least bound, and among those the newest."""
        work = max(self._grain, self.work / (_TASKS_PER_WORKER * max(self.workers, 1)))
        # Each of the other workers should find a subproblem waiting when it has done with its own.
        known = len(self._waiting) + len(self._running)
        wanted = math.ceil(max(2 * self.workers - 1 - known, 0) / known)
        self._running[number := next(self._numbers)] = subproblem = heapq.heappop(self._waiting)[2]
        work /= _HASTE if wanted else 1
        return Task(number, subproblem, work, wanted, self._strategies[0])

    def finish(self, task: Task, report: Report) -> None:
        """The answers that the task has found must have reached the search."""
        del self._running[task.number]
        self._add(report.rest)
        self.work += report.work
        self.reports += 1
        if report.rest and task.strategy == self._strategies[0] not in self._lossless:
            self._strategies.rotate(-1)
        self._prove(report.engine)

    def give_back(self, task: Task) -> None:
        self._add([self._running.pop(task.number)])

    def _add(self, subproblems: Iterable[Subproblem]) -> None:
        for subproblem in reversed(list(subproblems)):
            heapq.heappush(self._waiting, (subproblem.lower, -next(self._numbers), subproblem))

    def _prove(self, engine: str) -> None:
        lowers = [each.lower for each in self._running.values()]
        lowers += (lower for lower, _, _ in self._waiting[:1])
        self._search.note(subproblems=self.reports)
        self._search.accept(Proved(min(lowers, default=math.inf), engine))
