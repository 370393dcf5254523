"""One interface over `dd.cudd` and, where that is missing, the pure Python `dd.autoref`."""

import logging
import resource
import sys
import traceback
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

from dd import autoref
from dd.bdd import BDD

try:
    from dd import cudd
except ImportError:
    cudd = None
    logging.getLogger("implicit_cover").info("dd has no CUDD, so BDDs run in pure Python")

Manager: TypeAlias = Any
Set: TypeAlias = Any
"""A dd function, read as the set of the assignments that satisfy it."""

_BYTES_PER_NODE = 56  # with its share of the unique table and the cache
_CACHE_ENTRIES = 2**22
_STACK_BYTES = 120 * 2**20  # Linux keeps 128 MiB free below the stack


class Outgrown(Exception):
    """A step needs more nodes than it may use."""


class _QuietNodes(BDD):  # type: ignore[misc]
    def __del__(self) -> None:
        """dd's own prints pages if Python collects a cycle, and frees it before its functions."""


def manager() -> Manager:
    """A new dd manager, with dynamic reordering off.

    >>> bdd = manager()
    >>> bdd.declare("x", "y")
    >>> bdd.add_expr("x & y") <= bdd.var("x")
    True
    """
    if cudd is None:
        bdd = autoref.BDD()
        bdd._bdd.__class__ = _QuietNodes
        return bdd
    bdd = cudd.BDD(memory_estimate=2**28, initial_cache_size=2**16)
    bdd.configure(reordering=False, max_cache_hard=_CACHE_ENTRIES)
    return bdd


def is_manager(bdd: object) -> bool:
    return isinstance(bdd, autoref.BDD) or _is_cudd(bdd)


def _is_cudd(bdd: object) -> bool:
    return cudd is not None and isinstance(bdd, cudd.BDD)


def declare(bdd: Manager, names: Iterable[str]) -> None:
    """Add variables at the bottom of the order."""
    bdd.declare(*names)
    _allow_depth(bdd)


def declare_below(bdd: Manager, neighbours: Mapping[str, str]) -> None:
    """Add each missing variable right below its neighbour, and leave the other ones in order."""
    below = {old: new for new, old in neighbours.items() if new not in bdd.vars}
    _allow_depth(bdd)
    if _is_cudd(bdd):
        for old, new in below.items():
            bdd.insert_var(new, bdd.level_of_var(old) + 1)
    elif below:
        order = [name for old in in_order(bdd, bdd.vars) for name in (old, below.get(old)) if name]
        bdd.declare(*below.values())
        bdd.reorder({name: level for level, name in enumerate(order)})


def _allow_depth(bdd: Manager) -> None:
    """Both back ends recurse once for each level."""
    if not _is_cudd(bdd):
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 16 * len(bdd.vars)))
    elif len(bdd.vars) > 5000:
        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        if 0 <= soft < _STACK_BYTES:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_STACK, (_STACK_BYTES, hard))


def in_order(bdd: Manager, names: Iterable[str]) -> list[str]:
    """From the top level down."""
    return sorted(names, key=bdd.level_of_var)


def is_empty(members: Set) -> bool:
    return bool(members == members.bdd.false)


def children(function: Set) -> tuple[Set, Set]:
    """What is left if its top variable is false, and if it is true."""
    low, high = function.low, function.high
    return (~low, ~high) if function.negated else (low, high)


def and_exists(left: Set, right: Set, names: Collection[str]) -> Set:
    """∃ names. left ∧ right, without building the conjunction where the back end can."""
    if _is_cudd(left.bdd):
        return cudd.and_exists(left, right, names)
    return left.bdd.exist(names, left & right)


def substitute(function: Set, values: Mapping[str, object]) -> Set:
    """Put constants, other variables or functions in place of variables."""
    return function.bdd.let(values, function) if values else function


@contextmanager
def fixed_order(bdd: Manager) -> Iterator[None]:
    """Hold off a user's dynamic reordering, which would part the copies of a variable."""
    reordering = bdd.configure(reordering=False)["reordering"]
    try:
        yield
    finally:
        bdd.configure(reordering=reordering)


class NodeBudget:
    """Lets a manager grow by about `nodes` from its present size."""

    def __init__(self, bdd: Manager, nodes: int) -> None:
        self.nodes = nodes
        self._bdd = bdd
        if _is_cudd(bdd):
            self._ceiling = _bytes_in_use(bdd) + nodes * _BYTES_PER_NODE
        else:
            self._ceiling = len(bdd) + nodes

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Raise `Outgrown` from a block that exceeds the budget: at once on CUDD, else after it."""
        bdd = self._bdd
        if not _is_cudd(bdd):
            yield
            if len(bdd) > self._ceiling:
                bdd.collect_garbage()
            if len(bdd) > self._ceiling:
                raise Outgrown
            return
        cache = min(max(self.nodes // 2, 2**16), _CACHE_ENTRIES)
        before = bdd.configure(max_memory=self._ceiling, max_cache_hard=cache)
        try:
            yield
        except (ValueError, RuntimeError) as error:
            # dd has no class for a refused allocation, so it is told by who raised it, and when.
            if _raised_by_dd(error) and _bytes_in_use(bdd) >= self._ceiling:
                raise Outgrown from None
            raise
        finally:
            bdd.configure(max_memory=before["max_memory"], max_cache_hard=before["max_cache_hard"])


def _bytes_in_use(bdd: Manager) -> int:
    with warnings.catch_warnings(action="ignore"):  # It warns of a unit that changed long ago.
        return int(bdd.statistics()["mem"])


def _raised_by_dd(error: Exception) -> bool:
    *_, (frame, _line) = traceback.walk_tb(error.__traceback__)
    return str(frame.f_globals.get("__name__")).startswith("dd.")
