"""`auto` for a listed core: split it, open each block cheaply, then race the engines.

No engine wins everywhere, but the table and the gap after the opening tell much. A narrow gap means
that the LP bound is strong, and cuts will close it. Otherwise many 0s mean a formula, where clause
learning wins, and few 0s a set cover, where fast plain search does. Either may win on soft rows.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from implicit_cover._native import covering
from implicit_cover.base.errors import Stopped
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.auto import tuning
from implicit_cover.engines.auto.blocks import Block, split
from implicit_cover.engines.auto.shape import Shape, shape_of
from implicit_cover.engines.registry import REGISTRY, load_engine
from implicit_cover.runtime.race import Racer, race
from implicit_cover.tables.table import Cover, Table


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
    if table.column_count <= tuning.TINY_TABLE:
        with search.attempt("branch") as attempt:
            _run("branch", table, options, attempt)
        return
    with search.attempt("branch") as attempt:
        heuristics.warm_up(
            table, options, attempt, effort=tuning.FORMULA_WARM_UP if shape.is_formula else 1
        )
    work = tuning.OPENING_WORK + (
        0 if shape.is_formula else tuning.OPENING_WORK_PER_ENTRY * len(table.literals)
    )
    for engine in ("branch", "cdcl") if shape.is_formula else ("branch",):
        with search.attempt(engine, work) as attempt:
            if not attempt.closed:
                _run(engine, table, replace(options, bound="independent"), attempt)


def _find_any_cover(table: Table, options: Options, search: Search[Cover]) -> None:
    def run(own: Search[Cover]) -> None:
        load_engine("sat", "find_any_cover")(table, options, own)

    with suppress(Stopped), search.attempt(work=tuning.FIRST_COVER_WORK) as attempt:
        race([Racer("sat", run)], attempt)


def _racers(
    table: Table, shape: Shape, options: Options, search: Search[Cover]
) -> Iterator[Racer[Cover]]:
    if shape.width <= tuning.WIDEST_PATH:
        nodes = min(options.node_budget, tuning.PATH_NODES_PER_COLUMN * table.column_count)
        yield Racer(
            "path", partial(_run, "path", table, replace(options, node_budget=nodes)), *tuning.PATH
        )
    gap = search.upper - search.lower
    narrow = gap < math.inf and gap <= tuning.NARROW_GAP * search.upper
    if shape.is_soft:
        schedule = tuning.SOFT_FORMULA
    elif shape.is_formula:
        schedule = tuning.NARROW_FORMULA if narrow else tuning.FORMULA
    else:
        schedule = tuning.NARROW_SET_COVER if narrow else tuning.SET_COVER
    slowness = 1 + len(table.literals) / tuning.LARGE_TABLE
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
            share = min(len(table.literals) / tuning.LARGE_TABLE, 1)
            dive = Racer("branch", partial(heuristics.keep_diving, table, options), share)
            return [dive] if share > 0.1 else []
        case "branch team" if options.threads > 1:
            member = partial(covering.Team(upper).branch, table, options)
            return [Racer("branch", member, in_team=True)] * options.threads
        case "branch team":
            return [racer("branch")]
        case "cuts":
            cuts = racer(
                "mip" if options.mip and REGISTRY["mip"].is_exact_on(table) else "cdcl", bound="lp"
            )
            first_lp = (
                tuning.LP_WORK_PER_ENTRY * len(table.literals)
                + tuning.LP_WORK_PER_ROW * table.row_count
            )
            return [replace(cuts, delay=first_lp)]
        case "eager sat":
            return [racer("sat", search="eager", seed=options.seed + 1)]
        case _:
            return [racer(role, bound="independent")]


def _run(engine: str, table: Table, options: Options, search: Search[Cover]) -> None:
    load_engine(engine)(table, replace(options, local_search=False), search)
