"""Passes a search's tasks on to Dask, and its news back.

A search runs in a forked process, where a Dask client is of no use. So the client stays in the
caller's process, which the search calls as it would a user's function. Such a call never waits,
since all the work is done on the client's event loop.
"""

import asyncio
import math
import pickle
import uuid
from collections import deque
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from distributed import Client, KilledWorker

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Bound
from implicit_cover.runtime.calling import kept_here
from implicit_cover.runtime.cluster import lost, on_our_version
from implicit_cover.subproblems import worker_side
from implicit_cover.subproblems.remote import Exchange
from implicit_cover.subproblems.values import Done, Task

_RETRIES = 3
_COUNTING_SECONDS = 0.25
_TIDYING_SECONDS = 0.25
"""How long the caller waits for the cluster to let go of the table."""


@contextmanager
def relaying(client: Client) -> Iterator[Exchange]:
    """For the searches that start in this block."""
    loop, sessions = client.loop.asyncio_loop, dict[str, _Session]()

    def exchange(name: str, orders: list[Any]) -> list[Any]:
        if name not in sessions:
            sessions[name] = _Session(client, name)
        return sessions[name].exchange(orders)

    async def close() -> None:
        await asyncio.gather(*(session.close() for session in sessions.values()))

    try:
        with kept_here(exchange) as stand_in:
            yield stand_in
    finally:
        with suppress(TimeoutError, RuntimeError):  # The user may have closed the client.
            asyncio.run_coroutine_threadsafe(close(), loop).result(_TIDYING_SECONDS)


class _Session:
    """One search's part of the cluster."""

    def __init__(self, client: Any, name: str) -> None:
        self._client, self._name, self._lost = client, name, lost(client)
        self._upper: Bound = math.inf
        self._has_news = asyncio.Event()
        self._jobs: set[asyncio.Task[None]] = set()
        self._tidying: asyncio.Task[None] | None = None
        self._outbox: deque[object] = deque()
        self._send = self._outbox.append

    def exchange(self, orders: list[Any]) -> list[Any]:
        """An order is the packed problem, the best cost, a task, or None at the end.

        News is a `Found`, a `Done`, the number of the cluster's threads, or why it has `Stopped`.
        """
        if self._client.status != "running":
            return [self._lost]
        for order in orders:
            self._client.loop.add_callback(self._take, order)
        return [self._outbox.popleft() for _ in range(len(self._outbox))]

    async def close(self) -> None:
        """The search and the caller both ask, and the scheduler logs a second try as an error."""
        self._tidying = self._tidying or asyncio.create_task(self._tidy())
        await self._tidying

    async def _tidy(self) -> None:
        for job in self._jobs:
            job.cancel()
        with suppress(Exception):  # There may be no cluster left to tidy, or nothing in it.
            if self._client.status == "running":
                self._client.unsubscribe_topic(self._name)
                await self._client.unregister_worker_plugin(self._name)

    async def _take(self, order: bytes | Bound | Task | None) -> None:
        if isinstance(order, bytes):
            self._start(self._open, order)
        elif isinstance(order, Task):
            self._start(self._perform, order)
        elif order is None:
            await self.close()
        elif order < self._upper:
            self._upper = order
            self._has_news.set()

    async def _open(self, problem: bytes) -> None:
        """The scheduler keeps a plugin, and gives it to each worker that joins."""
        self._client.subscribe_topic(self._name, lambda event: self._send(pickle.loads(event[1])))
        with suppress(OSError):  # A worker has just died, and the others have their copies.
            await self._client.register_plugin(worker_side.WorkerState(problem), name=self._name)
        self._start(self._spread_the_news)
        counted = None
        while True:
            if (count := sum((await self._client.nthreads()).values())) != counted:
                self._send(counted := count)
            await asyncio.sleep(_COUNTING_SECONDS)

    async def _spread_the_news(self) -> None:
        while await self._has_news.wait():
            self._has_news.clear()
            await self._client.run(worker_side.tighten, self._name, self._upper, on_error="ignore")

    async def _perform(self, task: Task) -> None:
        call = on_our_version(partial(worker_side.perform_task, self._name, task, self._upper))
        key = f"subproblem-{uuid.uuid4().hex}"
        future = self._client.submit(call, key=key, retries=_RETRIES)
        try:
            best, report = pickle.loads(await future)
        except KilledWorker:
            best = report = None
        finally:
            future.release()
        if best is not None:
            self._send(best)
        self._send(Done(task, report))

    def _start(self, job: Callable[..., Awaitable[None]], *arguments: object) -> None:
        async def reporting_failure() -> None:
            try:
                await job(*arguments)
            except (OSError, CancelledError):
                self._send(self._lost)
            except Exception as error:
                cause = (str(error).strip() or repr(error)).splitlines()[-1]
                is_lost = self._client.status != "running"
                self._send(self._lost if is_lost else Stopped(f"the cluster failed: {cause}"))

        self._jobs.add(started := asyncio.create_task(reporting_failure()))
        started.add_done_callback(self._jobs.discard)
