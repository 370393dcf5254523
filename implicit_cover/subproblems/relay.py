"""Passes a search's tasks on to Dask, and its news back.

A search runs in a forked process, where a Dask client is of no use. So the client stays in the
caller's process, and its event loop serves a private socket. Each connection is one search.
"""

import asyncio
import math
import pickle
import socket
import uuid
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from distributed import Client, KilledWorker

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Bound
from implicit_cover.runtime.cluster import lost, on_our_version
from implicit_cover.subproblems import worker_side
from implicit_cover.subproblems.messages import HEADER_BYTES, Done, Upper, Workers, framed
from implicit_cover.subproblems.values import Task

_RETRIES = 3
_COUNTING_SECONDS = 0.25
_TIDYING_SECONDS = 0.25
"""How long the caller waits for the cluster to let go of the table."""


@contextmanager
def relaying(client: Client) -> Iterator[socket.socket]:
    """A socket through which a search connects, by sending one end of a socket pair of its own.

    Sockets with no address need no folder, and only this process and its forks can reach them.
    """
    loop, sessions = client.loop.asyncio_loop, set()
    inside, outside = socket.socketpair(type=socket.SOCK_DGRAM)

    def admit() -> None:
        _, [descriptor], _, _ = socket.recv_fds(inside, 1, 1)
        sessions.add(loop.create_task(serve(socket.socket(fileno=descriptor))))

    async def serve(line: socket.socket) -> None:
        with suppress(asyncio.CancelledError):
            await _Session(client, *await asyncio.open_connection(sock=line)).run()

    async def close() -> None:
        loop.remove_reader(inside)
        inside.close()
        await asyncio.gather(*sessions, return_exceptions=True)

    loop.call_soon_threadsafe(loop.add_reader, inside, admit)
    try:
        with outside:
            yield outside
    finally:
        with suppress(TimeoutError, RuntimeError):  # The user may have closed the client.
            asyncio.run_coroutine_threadsafe(close(), loop).result(_TIDYING_SECONDS)


class _Session:
    def __init__(
        self, client: Any, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._client, self._reader, self._writer = client, reader, writer
        self._lost = lost(client)
        self._name = f"implicit-cover-{uuid.uuid4().hex}"
        self._upper: Bound = math.inf
        self._has_news = asyncio.Event()
        self._jobs: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        client = self._client
        try:
            self._start(self._open, await self._receive())
            self._start(self._watch_the_scheduler)
            while True:
                if isinstance(message := await self._receive(), Upper):
                    self._upper = message.cost
                    self._has_news.set()
                else:
                    self._start(self._perform, message)
        except (EOFError, OSError):
            pass  # The search has ended, or was killed.
        finally:
            self._writer.close()
            for job in self._jobs:
                job.cancel()
            with suppress(Exception):  # There may be no cluster left to tidy.
                if client.status == "running":
                    client.unsubscribe_topic(self._name)
                    await client.unregister_worker_plugin(self._name)

    async def _open(self, problem: bytes) -> None:
        """The scheduler keeps a plugin, and gives it to each worker that joins."""
        self._client.subscribe_topic(self._name, lambda event: self._send(pickle.loads(event[1])))
        with suppress(OSError):  # A worker has just died, and the others have their copies.
            await self._client.register_plugin(worker_side.WorkerState(problem), name=self._name)
        self._start(self._spread_the_news)
        counted = None
        while True:
            if (count := sum((await self._client.nthreads()).values())) != counted:
                self._send(Workers(counted := count))
            await asyncio.sleep(_COUNTING_SECONDS)

    async def _watch_the_scheduler(self) -> None:
        while self._client.status == "running":
            await asyncio.sleep(_COUNTING_SECONDS)
        self._send(self._lost)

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

    async def _receive(self) -> Any:
        size = int.from_bytes(await self._reader.readexactly(HEADER_BYTES))
        return pickle.loads(await self._reader.readexactly(size))

    def _send(self, message: object) -> None:
        if not self._writer.is_closing():
            self._writer.write(framed(message))
