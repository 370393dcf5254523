"""The cluster, as the search sees it: it hands tasks to the relay, and gets news back."""

import pickle
import uuid
import zlib
from collections.abc import Callable
from typing import Any

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Found, Search
from implicit_cover.subproblems.frontier import Frontier
from implicit_cover.subproblems.values import Divisible, Done

Exchange = Callable[[str, list[Any]], list[Any]]
"""From a search's name and its new orders to its news. `relay.py` says what those are."""

_TASKS_PER_WORKER = 1.5
"""Some are sent ahead, so that no worker waits while a report travels."""


class Remote:
    def __init__(
        self, exchange: Exchange, problem: Divisible[Any], frontier: Frontier, search: Search[Any]
    ) -> None:
        self._exchange, self._frontier, self._search = exchange, frontier, search
        self._name = f"implicit-cover-{uuid.uuid4().hex}"
        self._orders: list[Any] = [zlib.compress(pickle.dumps(problem), 1)]
        frontier.workers = 0

    def catch_up(self) -> None:
        """Take in all news, and keep the workers busy. Raises `Stopped` if the cluster is lost."""
        frontier, search = self._frontier, self._search
        orders, self._orders = [*self._orders, search.upper], []
        while frontier.running < _TASKS_PER_WORKER * frontier.workers and frontier.has_task():
            orders.append(frontier.take())
        for news in self._exchange(self._name, orders):
            match news:
                case Found():
                    search.accept(news)
                case int(threads):
                    frontier.workers = threads
                    search.note(workers=threads)
                case Done(task, None):
                    frontier.give_back(task)
                case Done(task, report) if report is not None:
                    frontier.finish(task, report)
                case Stopped() if not search.closed:
                    raise news

    def close(self) -> None:
        self._exchange(self._name, [None])
