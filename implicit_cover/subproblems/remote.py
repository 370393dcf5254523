"""The cluster, as the search sees it: one line to the relay, for tasks and for news."""

import math
import pickle
import socket
import zlib
from typing import Any

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Bound, Found, Search
from implicit_cover.subproblems.frontier import Frontier
from implicit_cover.subproblems.messages import HEADER_BYTES, Done, Upper, Workers, framed
from implicit_cover.subproblems.values import Divisible

_TASKS_PER_WORKER = 1.5
"""Some are sent ahead, so that no worker waits while a report travels."""


class Remote:
    def __init__(
        self, relay: socket.socket, problem: Divisible[Any], frontier: Frontier, search: Search[Any]
    ) -> None:
        self._frontier, self._search = frontier, search
        self._told: Bound = math.inf
        self.line, far_end = socket.socketpair()
        with far_end:
            socket.send_fds(relay, [b"+"], [far_end.fileno()])
        self._send(zlib.compress(pickle.dumps(problem), 1))
        frontier.workers = 0

    def catch_up(self) -> None:
        """Take in all news, and keep the workers busy. Raises `Stopped` if the cluster is lost."""
        frontier, search = self._frontier, self._search
        while (message := self._receive()) is not None and not search.closed:
            match message:
                case Found():
                    search.accept(message)
                case Workers(count):
                    frontier.workers = count
                    search.note(workers=count)
                case Done(task, None):
                    frontier.give_back(task)
                case Done(task, report) if report is not None:
                    frontier.finish(task, report)
                case Stopped():
                    raise message
        if search.upper < self._told:
            self._told = search.upper
            self._send(Upper(search.upper))
        while frontier.running < _TASKS_PER_WORKER * frontier.workers and frontier.has_task():
            self._send(frontier.take())

    def close(self) -> None:
        """The relay then ends our tasks."""
        self.line.close()

    def _send(self, message: object) -> None:
        self.line.sendall(framed(message))

    def _receive(self) -> object:
        try:
            self.line.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT)
        except BlockingIOError:
            return None
        return pickle.loads(self._read(int.from_bytes(self._read(HEADER_BYTES))))

    def _read(self, size: int) -> bytes:
        if len(data := self.line.recv(size, socket.MSG_WAITALL)) < size:
            raise Stopped("the connection to the cluster was closed")
        return data
