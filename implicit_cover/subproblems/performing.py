"""One task, from its subproblem to its report. Threads and Dask workers both run this."""

from collections.abc import Sequence
from typing import Any

from implicit_cover.base.search import Bound, Event, Found, Proved, Read, Search
from implicit_cover.subproblems.values import Divisible, Piece, Report, Subproblem, Task

_TOO_EASY_TO_COMPARE = 0.1
"""The share of the allowed work below which the times tell more of set-up than of search. It is
also added to both times, so that an easy subproblem says little."""
_UNFINISHED = 2.0
"""A strategy that runs out of work is taken to need this many times as much."""


class _Try:
    """A search on the subproblem. Its answers count for the whole, and its bounds do not."""

    def __init__(self, whole: Search[Any], engine: str, lower: Bound) -> None:
        self._whole = whole
        self.search: Search[Any] = Search(engine, self._forward, self._pause)
        self.search.learn(lower, whole.upper)
        self.work = 0.0
        self.branches: Sequence[Subproblem] = ()

    def attack(self, piece: Piece[Any], strategy: str, work: float, wanted: int = 0) -> None:
        with self.search.running():
            self.search.spend(0)
            self.branches = piece.attack(strategy, work, wanted, self.search)

    def rest(self, piece: Piece[Any], wanted: int) -> list[Subproblem]:
        search, branches = self.search, self.branches
        with search.running():
            search.spend(0)
            branches = branches or [Subproblem(each, 0) for each in piece.split(wanted, search)]
            return [each._replace(lower=max(each.lower, int(search.lower))) for each in branches]
        return []

    def work_to_close(self) -> float:
        return self.work * (1 if self.search.closed else _UNFINISHED)

    def _forward(self, event: Event) -> None:
        if isinstance(event, Found | Read):
            self._whole.accept(event)

    def _pause(self, work: float) -> None:
        self.work += work
        self._whole.spend(work)
        self.search.learn(upper=self._whole.upper)


def perform(problem: Divisible[Any], task: Task, whole: Search[Any]) -> Report:
    """Each answer that beats `whole.upper` is offered there, or has its like in the report."""
    piece, lower = problem.piece(task.subproblem.assumptions), task.subproblem.lower
    first = _Try(whole, problem.strategies[task.strategy], lower)
    first.attack(piece, task.strategy, task.work, task.wanted)
    little = _TOO_EASY_TO_COMPARE * task.work
    if task.rival is None or first.work <= little:
        rest = first.rest(piece, task.wanted)
        return Report(rest, first.search.engine, first.work)

    rival = _Try(whole, problem.strategies[task.rival], lower)
    rival.attack(piece, task.rival, min(first.work, task.work))
    is_decided = rival.work > 0 and (first.search.closed or rival.search.closed)
    ratio = (
        (rival.work_to_close() + little) / (first.work_to_close() + little) if is_decided else None
    )
    first.search.accept(Proved(rival.search.lower, rival.search.engine))
    rest = first.rest(piece, task.wanted)
    return Report(rest, first.search.closer, first.work + rival.work, rival.work, ratio)


def perform_apart(problem: Divisible[Any], task: Task, own: Search[Any]) -> Report:
    """On a search that knows no lower bound. Only a cost of 0 closes it, and the task with it."""
    with own.running():
        return perform(problem, task, own)
    return Report([], problem.strategies[task.strategy], 0)
