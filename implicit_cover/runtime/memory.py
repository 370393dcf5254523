"""Holds a run within its memory limit.

The kernel caps each worker's address space, which stops one sudden allocation. A parent of several
workers also watches their sum.
"""

import resource
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

REASON = "memory limit"

_limit: ContextVar[int | None] = ContextVar("memory_limit", default=None)


@contextmanager
def limited_to(size: int | None) -> Iterator[None]:
    """Workers that start in this block, and their own workers, get this limit."""
    token = _limit.set(size)
    try:
        yield
    finally:
        _limit.reset(token)


def is_limited() -> bool:
    return _limit.get() is not None


def cap_this_process() -> None:
    """Let the address space grow by no more than the limit leaves."""
    if (limit := _limit.get()) is None:
        return
    import psutil

    usage = psutil.Process().memory_info()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    cap = usage.vms + max(limit - usage.rss, 0)
    if soft == resource.RLIM_INFINITY or cap < soft:
        with suppress(ValueError, OSError):  # macOS has no such cap
            resource.setrlimit(resource.RLIMIT_AS, (cap, hard))


@contextmanager
def capped() -> Iterator[None]:
    """Cap this process for the length of the block."""
    before = resource.getrlimit(resource.RLIMIT_AS)
    cap_this_process()
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)


def greediest(workers: list[int]) -> int | None:
    """The worker to kill, if this process and its workers together are over the limit."""
    if (limit := _limit.get()) is None or not workers:
        return None
    import psutil

    own = psutil.Process().memory_info().rss
    growth = dict.fromkeys(workers, 0)
    for pid in workers:
        with suppress(psutil.Error):
            growth[pid] = max(psutil.Process(pid).memory_info().rss - own, 0)
    return max(workers, key=growth.__getitem__) if own + sum(growth.values()) > limit else None
