"""Keeps a worker's imports cheap and safe."""

import _imp
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

_NEEDED_BY_WORKERS = sys.stdlib_module_names | {
    *("implicit_cover", "dd", "highspy", "networkx", "numpy", "psutil", "pysat")
}

_wanted: set[str] = set()
_locks = vars(import_module("importlib._bootstrap"))["_module_locks"]
"""Nothing public tells of an import that has begun, but is not yet in `sys.modules`."""


def ours_beyond(inherited: set[str]) -> frozenset[str]:
    return frozenset(name for name in sys.modules.keys() - inherited if _package(name) == _OURS)


def remember(modules: Iterable[str]) -> None:
    """A worker had to import these. Its parent imports them, so that later workers need not."""
    _wanted.update(modules)


@contextmanager
def ready_to_fork() -> Iterator[None]:
    """A fork loses the other threads, so an import that one of them has begun would never end.

    Importing such a module once more waits until it is whole. In this block no other can begin.
    """
    awaited = _wanted.copy() - sys.modules.copy().keys()
    while True:
        for name in awaited:
            with suppress(ImportError):
                import_module(name)
        _imp.acquire_lock()
        try:
            if not (awaited := set(filter(_is_under_way, _locks.copy()))):
                yield
                return
        finally:
            _imp.release_lock()


def forget_other_threads() -> None:
    """For a new worker, in which they would hold their locks for ever."""
    _locks.clear()


def _is_under_way(module: str) -> bool:
    owner = getattr(_locks.get(module, lambda: None)(), "owner", None)
    return owner not in (None, threading.get_ident()) and _package(module) in _NEEDED_BY_WORKERS


def _package(module: str) -> str:
    return module.partition(".")[0]


_OURS = _package(__name__)
