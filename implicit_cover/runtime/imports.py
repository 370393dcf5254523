"""Keeps a worker's imports cheap and safe."""

import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module

_NEEDED_BY_WORKERS = sys.stdlib_module_names | {
    *("implicit_cover", "dd", "highspy", "networkx", "numpy", "psutil", "pysat")
}

_wanted: set[str] = set()
_finished: set[str] = set()


def ours_beyond(inherited: set[str]) -> frozenset[str]:
    return frozenset(name for name in sys.modules.keys() - inherited if _package(name) == _OURS)


def remember(modules: Iterable[str]) -> None:
    """A worker had to import these. Its parent imports them, so that later workers need not."""
    _wanted.update(modules)


def prepare_to_fork() -> None:
    """A fork loses the other threads, so an import that one of them has begun would never end.

    Importing such a module once more waits until it is whole.
    """
    for name in _wanted.copy() - sys.modules.copy().keys():
        import_module(name)
    while threading.active_count() > 1 and (begun := sys.modules.copy().keys() - _finished):
        for name in begun:
            if _package(name) in _NEEDED_BY_WORKERS and name in sys.modules:
                with suppress(ImportError):
                    import_module(name)
        _finished.update(begun)


def _package(module: str) -> str:
    return module.partition(".")[0]


_OURS = _package(__name__)
