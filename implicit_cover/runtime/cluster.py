"""Runs many jobs on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from itertools import islice

from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.runtime.pool import Answer, Job, run_locally

_QUEUED_PER_THREAD = 4
_CONNECT_SECONDS = 15


def run_on_cluster(
    function: Callable[[Job], Answer], jobs: Iterable[Job], address: str
) -> Iterator[tuple[Job, Answer | Exception]]:
    """Like `run_locally`. Dask gives the jobs of a worker that dies to another.

    Raises `Stopped` if the scheduler is lost.
    """
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--cluster needs Dask: install implicit-cover[cluster]") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    lost = Stopped(f"the Dask scheduler at {address} was lost")
    waiting = iter(jobs)
    submitted: dict[object, Job] = {}
    with client:
        ending = as_completed(loop=client.loop)
        while True:
            try:
                threads = sum(client.nthreads().values())
            except Exception:  # Its class depends on what the connection was doing.
                raise lost from None
            # Jobs carry their files, so only a few are sent ahead.
            room = _QUEUED_PER_THREAD * max(threads, 1) - len(submitted)
            for job in islice(waiting, max(room, 0)):
                try:
                    future = client.submit(_isolated, function, job, pure=False)
                except Exception:
                    raise lost from None
                submitted[future] = job
                ending.add(future)
            if not submitted:
                return
            future = next(ending)
            if future.cancelled():  # Only a lost connection cancels our jobs.
                raise lost
            try:
                answer = future.result()
            except (OSError, CancelledError):
                raise lost from None
            except Exception as error:
                answer = error
            yield submitted.pop(future), answer


def _isolated(function: Callable[[Job], Answer], job: Job) -> Answer | Exception:
    """A job that crashes must not take the cluster's worker with it."""
    [(_, answer)] = run_locally(function, [job], 1)
    return answer
