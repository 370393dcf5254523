"""The `auto` engine for a listed core: split it, open each block cheaply, then race the engines.

No engine wins everywhere, but the table and the gap after the opening tell much. A narrow gap means
that the LP bound is strong, and cuts will close it. Otherwise many 0s mean a formula, where clause
learning wins, and few 0s a set cover, where fast plain search does. Either may win on soft rows.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from implicit_cover._native import covering
from implicit_cover.base.errors import Stopped
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.auto.blocks import Block, split
from implicit_cover.engines.registry import load_engine
from implicit_cover.engines.shape import Shape, fits_floats, shape_of
from implicit_cover.runtime.race import Racer, race
from implicit_cover.tables.table import Cover, Table

_OPENING_WORK = 0.02
_OPENING_WORK_PER_ENTRY = 1.5e-6
"""Enough for the first Lagrangian bound."""
_FIRST_COVER_WORK = 1.0
_LP_WORK_PER_ROW = 5e-5
_LP_WORK_PER_ENTRY = 1e-5
"""HiGHS cannot be paused before its first LP is solved."""
_LARGE_TABLE = 150_000
"""Entries. Here the leader takes twice as long to get going, so the others wait twice as long. On
much smaller tables, diving finds nothing that local search does not find as soon."""
_NARROW_GAP = 0.1
_WIDEST_PATH = 16
_PATH_NODES_PER_COLUMN = 2000


@dataclass(frozen=True)
class _Turns:
    """See `Racer`."""

    share: float
    delay: float
    patience: float


# "cuts" is `mip`, or `cdcl` with its LP bound where `mip` may not run. "eager sat" finds other
# cores than "sat", and unlucky early cores can cost a hundred times the usual time. "branch team"
# is one `branch` search with a racer for each thread.
_FORMULA = {
    "sat": _Turns(4, 0, 1),
    "eager sat": _Turns(2, 0.5, 1),
    "cdcl": _Turns(0.5, 0.5, 2),
    "local search": _Turns(0.3, 0.5, 1),
    "cuts": _Turns(1, 1.5, 10),
    "branch": _Turns(0.5, 2, 2),
}
_NARROW_FORMULA = _FORMULA | {
    "sat": _Turns(2, 0, 0.05),
    "local search": _Turns(0.5, 0.02, 0.1),
    "cuts": _Turns(3, 0.1, 10),
}
_SOFT_FORMULA = {
    "branch team": _Turns(4, 0, 5),
    "sat": _Turns(3, 0.05, 0.5),
    "local search": _Turns(0.5, 0.05, 0.1),
    "cuts": _Turns(0.5, 3, 10),
}
_SET_COVER = {
    "branch team": _Turns(4, 0, 10),
    "local search": _Turns(0.5, 0.05, 0.1),
    "sat": _Turns(0.3, 0.5, 1),
    "dive": _Turns(0.25, 1, 0.1),
    "cuts": _Turns(0.5, 3, 20),
}
_NARROW_SET_COVER = {
    "branch": _Turns(1, 0, 0.5),
    "local search": _Turns(1, 0.02, 0.3),
    "dive": _Turns(5, 0.1, 2),
    "cuts": _Turns(4, 0.15, 10),
    "sat": _Turns(0.5, 1, 2),
}


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    blocks = split(table, search) if options.partition else [Block(table, search)]
    shapes = [shape_of(block.table) for block in blocks]
    for block, shape in zip(blocks, shapes, strict=True):
        with suppress(MemoryError):
            _open(block.table, shape, options, block.search)
    unsolved = [pair for pair in zip(blocks, shapes, strict=True) if not pair[0].search.closed]
    # The whole has no cover until each block has one, so those come before any proof.
    for block, _ in unsolved[1:]:
        if block.search.best is None:
            _find_any_cover(block.table, options, block.search)
    for block, shape in unsolved:
        with block.search.attempt() as attempt:
            race(_racers(block.table, shape, options, attempt), attempt, options.threads)


def _open(table: Table, shape: Shape, options: Options, search: Search[Cover]) -> None:
    """Most small tables end here, before any process is forked or any library is loaded."""
    with search.attempt("branch") as attempt:
        heuristics.warm_up(table, options, attempt, effort=0.2 if shape.is_formula else 1)
    work = _OPENING_WORK + (
        0 if shape.is_formula else _OPENING_WORK_PER_ENTRY * len(table.literals)
    )
    for engine in ("branch", "cdcl") if shape.is_formula else ("branch",):
        with search.attempt(engine, work) as attempt:
            if not attempt.closed:
                _run(engine, table, replace(options, bound="independent"), attempt)


def _find_any_cover(table: Table, options: Options, search: Search[Cover]) -> None:
    def run(own: Search[Cover]) -> None:
        from implicit_cover.engines.sat.search import find_any_cover

        find_any_cover(table, options, own)

    with suppress(Stopped), search.attempt(work=_FIRST_COVER_WORK) as attempt:
        race([Racer("sat", run)], attempt)


def _racers(
    table: Table, shape: Shape, options: Options, search: Search[Cover]
) -> Iterator[Racer[Cover]]:
    if shape.width <= _WIDEST_PATH:
        nodes = min(options.node_budget, _PATH_NODES_PER_COLUMN * table.column_count)
        yield Racer("path", partial(_run, "path", table, replace(options, node_budget=nodes)), 8)
    gap = search.upper - search.lower
    narrow = gap < math.inf and gap <= _NARROW_GAP * search.upper
    if shape.is_soft:
        schedule = _SOFT_FORMULA
    elif shape.is_formula:
        schedule = _NARROW_FORMULA if narrow else _FORMULA
    else:
        schedule = _NARROW_SET_COVER if narrow else _SET_COVER
    slowness = 1 + len(table.literals) / _LARGE_TABLE
    for role, turns in schedule.items():
        for racer in _cast(role, table, options, search.upper):
            share, delay = racer.share * turns.share, racer.delay + slowness * turns.delay
            yield replace(racer, share=share, delay=delay, patience=turns.patience)


def _cast(role: str, table: Table, options: Options, upper: Bound) -> list[Racer[Cover]]:
    """The racers that play a role of the schedule."""

    def racer(engine: str, **changes: Any) -> Racer[Cover]:
        return Racer(engine, partial(_run, engine, table, replace(options, **changes)))

    match role:
        case "local search" | "dive" if not options.local_search:
            return []
        case "local search":
            return [Racer("branch", partial(heuristics.keep_searching, table, options))]
        case "dive":
            share = min(len(table.literals) / _LARGE_TABLE, 1)
            dive = Racer("branch", partial(heuristics.keep_diving, table, options), share)
            return [dive] if share > 0.1 else []
        case "branch team" if options.threads > 1:
            member = partial(covering.Team(upper).branch, table, options)
            return [Racer("branch", member, in_team=True)] * options.threads
        case "branch team":
            return [racer("branch")]
        case "cuts":
            cuts = racer("mip" if options.mip and fits_floats(table) else "cdcl", bound="lp")
            first_lp = _LP_WORK_PER_ENTRY * len(table.literals) + _LP_WORK_PER_ROW * table.row_count
            return [replace(cuts, delay=first_lp)]
        case "eager sat":
            return [racer("sat", search="eager", seed=options.seed + 1)]
        case _:
            return [racer(role, bound="independent")]


def _run(engine: str, table: Table, options: Options, search: Search[Cover]) -> None:
    load_engine(engine)(table, replace(options, local_search=False), search)
