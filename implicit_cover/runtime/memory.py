"""Holds a run within its memory limit.

The limit is on what a job adds to the process that starts it. Both together are the job's ceiling.
The kernel caps each worker's address space, which stops one sudden allocation. A parent also
watches what it and its workers really use together.
"""

import os
import resource
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

REASON = "memory limit"

_CLOSE = 16 << 20
_ceiling: ContextVar[int | None] = ContextVar("memory_ceiling", default=None)
_HOST_CAP = resource.getrlimit(resource.RLIMIT_AS)


def held_by(pid: int | None = None) -> int:
    """The resident bytes of a process, by default this one. One that has ended holds none.

    The code of libraries is left out, since a fork has none of it resident at first.
    """
    import psutil

    try:
        usage = psutil.Process(pid).memory_info()
    except psutil.Error:
        return 0
    return int(usage.rss - getattr(usage, "shared", 0))  # Only Linux tells that.


def ceiling_for(limit: int | None) -> int | None:
    """For a job that starts now."""
    return None if limit is None else held_by() + limit


def is_above(ceiling: int | None, pid: int | None = None) -> bool:
    return ceiling is not None and held_by(pid) > ceiling


@contextmanager
def kept_below(ceiling: int | None) -> Iterator[None]:
    """Workers that start in this block, and their own workers, get this ceiling."""
    token = _ceiling.set(ceiling)
    try:
        yield
    finally:
        _ceiling.reset(token)


def keep_below(ceiling: int | None) -> None:
    """For a worker, whose own workers then get this ceiling."""
    _ceiling.set(ceiling)


def is_limited() -> bool:
    return _ceiling.get() is not None


def is_exhausted(error: BaseException) -> bool:
    """Close to the cap, libraries tell of a refused allocation by errors of any class."""
    if isinstance(error, MemoryError) or not is_limited():
        return isinstance(error, MemoryError)
    import psutil

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return isinstance(error, ImportError) or 0 <= cap < psutil.Process().memory_info().vms + _CLOSE


def confine_worker() -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Its pool would cost time and memory, and stay idle.
    if is_limited():
        # CUDD and OpenBLAS print their own last words, and the result says the same more clearly.
        with suppress(OSError):
            if sys.stderr is sys.__stderr__:
                sys.stderr = os.fdopen(os.dup(2), "w", buffering=1)
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        _cap()


@contextmanager
def capped() -> Iterator[None]:
    """Cap this process for the length of the block."""
    before = resource.getrlimit(resource.RLIMIT_AS)
    _cap()
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)


@contextmanager
def loading_libraries() -> Iterator[None]:
    """Lift a worker's cap for some imports, since a library maps far more than it ever uses."""
    if not is_limited():
        yield
        return
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, _HOST_CAP)
    try:
        yield
    finally:
        _cap()


def greediest(workers: list[int]) -> int | None:
    """The worker to kill, if this process and its workers together are above the ceiling."""
    if (ceiling := _ceiling.get()) is None or not workers:
        return None
    own = held_by()
    growth = {pid: max(held_by(pid) - own, 0) for pid in workers}
    return max(workers, key=growth.__getitem__) if own + sum(growth.values()) > ceiling else None


def _cap() -> None:
    """Let the address space grow by no more than the ceiling leaves."""
    if (ceiling := _ceiling.get()) is None:
        return
    import psutil

    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    cap = psutil.Process().memory_info().vms + max(ceiling - held_by(), 0)
    if soft == resource.RLIM_INFINITY or cap < soft:
        with suppress(ValueError, OSError):  # macOS has no such cap.
            resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
