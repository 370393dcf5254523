"""One task, from its subproblem to its report. Threads and Dask workers both run this."""

from typing import Any

from implicit_cover.base.search import Event, Found, Read, Search
from implicit_cover.subproblems.values import Divisible, Report, Task


def perform(problem: Divisible[Any], task: Task, whole: Search[Any]) -> Report:
    """The subproblem's answers count for the whole, and its bounds do not."""
    work, rest = 0.0, []

    def forward(event: Event) -> None:
        if isinstance(event, Found | Read):
            whole.accept(event)

    def pause(more: float) -> None:
        nonlocal work
        work += more
        whole.spend(more)
        search.learn(upper=whole.upper)

    search: Search[Any] = Search(problem.strategies[task.strategy], forward, pause)
    search.learn(task.subproblem.lower, whole.upper)
    with search.running():
        search.spend(0)
        branches = problem.attack(task, search)
        search.spend(0)
        rest = [each._replace(lower=max(each.lower, int(search.lower))) for each in branches]
    return Report(rest, search.engine, work)


def perform_apart(problem: Divisible[Any], task: Task, own: Search[Any]) -> Report:
    """On a search that knows no lower bound. Only a cost of 0 closes it, and the task with it."""
    with own.running():
        return perform(problem, task, own)
    return Report([], problem.strategies[task.strategy], 0)
