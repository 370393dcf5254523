"""Connects to a Dask cluster, and runs many jobs on it."""

import math
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any

from implicit_cover.base.errors import InputError, Stopped, described
from implicit_cover.runtime.pool import Answer, Job, run_locally

_QUEUED_PER_THREAD = 4
_CONNECT_SECONDS = 15


@contextmanager
def connected(cluster: object, seconds: float = math.inf) -> Iterator[Any]:
    """A client for an address, or the user's own `Client`, which then stays open."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--cluster needs Dask: install implicit-cover[cluster]") from None
    timeout = min(max(seconds, 1), _CONNECT_SECONDS)
    if isinstance(cluster, Client):
        if cluster.asynchronous or cluster.status != "running":
            raise InputError("the Dask client must be running, and not asynchronous")
        _require_our_version(cluster, timeout)
        yield cluster
        return
    if not isinstance(cluster, str) or not cluster.strip():
        given = repr(cluster) if isinstance(cluster, str) else described(cluster)
        raise InputError(f"the cluster must be a scheduler's address or a Client, not {given}")
    try:
        client = Client(cluster, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {cluster}: {error}") from None
    with client:
        _require_our_version(client, timeout)
        yield client


def on_our_version(call: Callable[[], Answer]) -> Callable[[], Answer]:
    """A task that makes the call, or refuses a worker that has another version of this package.

    Dask sends a nested function's code along, so the check needs nothing of the worker's version.
    """
    ours, packed = sys.modules["implicit_cover"].__version__, pickle.dumps(call)

    def checked() -> Answer:
        if (theirs := sys.modules["implicit_cover"].__version__) != ours:
            raise InputError(f"a worker has implicit-cover {theirs}; install {ours} there too")
        answer: Answer = pickle.loads(packed)()
        return answer

    return checked


def _require_our_version(client: Any, seconds: float) -> None:
    """Workers that are slow to answer, or that join later, are checked by their first task."""
    ask = partial(client.run, on_our_version(bool), on_error="return")
    with suppress(OSError):  # A timeout is one too.
        for answer in client.sync(ask, callback_timeout=seconds).values():
            if isinstance(answer, InputError):
                raise answer


def lost(client: Any) -> Stopped:
    """Call this while the client still has its scheduler."""
    where = f" at {client.scheduler.address}" if client.scheduler else ""
    return Stopped(f"the Dask scheduler{where} was lost")


def run_on_cluster(
    function: Callable[[Job], Answer], jobs: Iterable[Job], address: str
) -> Iterator[tuple[Job, Answer | Exception]]:
    """Like `run_locally`. Dask gives the jobs of a worker that dies to another.

    Raises `Stopped` if the scheduler is lost.
    """
    waiting = iter(jobs)
    submitted: dict[object, Job] = {}
    with connected(address) as client:
        from distributed import as_completed

        loss = lost(client)
        ending = as_completed(loop=client.loop)
        while True:
            try:
                threads = sum(client.nthreads().values())
            except Exception:  # Its class depends on what the connection was doing.
                raise loss from None
            # Jobs carry their files, so only a few are sent ahead.
            room = _QUEUED_PER_THREAD * max(threads, 1) - len(submitted)
            for job in islice(waiting, max(room, 0)):
                task = on_our_version(partial(_isolated, function, job))
                try:
                    future = client.submit(task, pure=False)
                except Exception:
                    raise loss from None
                submitted[future] = job
                ending.add(future)
            if not submitted:
                return
            future = next(ending)
            if future.cancelled():  # Only a lost connection cancels our jobs.
                raise loss
            try:
                answer = future.result()
            except (OSError, CancelledError):
                raise loss from None
            except InputError:  # A job's own errors come back as its answer.
                raise
            except Exception as error:
                answer = error
            yield submitted.pop(future), answer


def _isolated(function: Callable[[Job], Answer], job: Job) -> Answer | Exception:
    """A job that crashes must not take the cluster's worker with it."""
    [(_, answer)] = run_locally(function, [job], 1)
    return answer
