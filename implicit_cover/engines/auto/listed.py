"""`auto` for a listed core: split it, open each block cheaply, then race the engines.

No engine wins everywhere, but the table and the gap after the opening tell much. A narrow gap means
that the LP bound is strong, and cuts will close it. Otherwise many 0s mean a formula, where clause
learning wins, and few 0s a set cover, where fast plain search does. Either may win on soft rows.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.auto import tuning
from implicit_cover.engines.auto.blocks import Block, split
from implicit_cover.engines.auto.roles import Entrant, run, run_race
from implicit_cover.engines.auto.shape import Shape, shape_of
from implicit_cover.engines.cdcl import search as cdcl
from implicit_cover.runtime.race import Racer
from implicit_cover.tables.table import Cover, Table


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    blocks = split(table, search) if options.partition else [Block(table, search)]
    unsolved = []
    for block in blocks:
        if options.opening:
            with suppress(MemoryError):
                _settle_quickly(block.table, options, block.search)
        if not block.search.closed:
            unsolved.append((block, _open(block.table, options, block.search)))
    # The whole has no cover until each block has one, so those come before any proof.
    for block, opening in unsolved[1:]:
        if block.search.best is None:
            _find_any_cover(opening.learner, block.search)
    for block, opening in unsolved:
        with block.search.attempt() as attempt:
            _race(block.table, opening, options, attempt)


class _Opening(NamedTuple):
    shape: Shape
    learner: covering.Learner
    cores_lead: bool
    """Their bound is about as good as that of `branch`."""


def _settle_quickly(table: Table, options: Options, search: Search[Cover]) -> None:
    if table.column_count <= tuning.TINY_TABLE:
        with search.attempt("branch") as attempt:
            run("branch", table, options, attempt)
    elif options.eliminate:
        cells = tuning.FREE_CELLS + tuning.CELLS_PER_COLUMN * table.column_count
        with search.attempt("eliminate") as attempt:
            if covering.eliminate_columns(table, cells, attempt):
                attempt.close()


def _open(table: Table, options: Options, search: Search[Cover]) -> _Opening:
    """Most small tables end here, before any process is forked or any library is loaded."""
    shape, learner = shape_of(table), covering.Learner(table, options)
    if not options.opening:
        return _Opening(shape, learner, cores_lead=False)
    work = tuning.OPENING_WORK + tuning.OPENING_WORK_PER_ENTRY * len(table.literals)

    def by_cores() -> None:
        with search.attempt("cdcl", work) as attempt:
            if not attempt.closed:
                cdcl.search_by("cores", learner, table, options, attempt)

    with suppress(MemoryError):
        with search.attempt("branch") as attempt:
            effort = tuning.FORMULA_WARM_UP if shape.is_formula else 1
            heuristics.warm_up(table, options, attempt, effort)
        if shape.is_formula:
            by_cores()
        with search.attempt("branch", tuning.OPENING_WORK if shape.is_formula else work) as attempt:
            if not attempt.closed:
                run("branch", table, options, attempt)
        if not shape.is_formula and len(table.literals) <= tuning.SHORT_ROWS * table.row_count:
            by_cores()
    return _Opening(shape, learner, learner.core_bound > tuning.CORES_KEEP_UP * search.lower)


def _find_any_cover(learner: covering.Learner, search: Search[Cover]) -> None:
    def stop_at(found: Found) -> bool:
        search.accept(found._replace(engine="cdcl"))
        return False

    with search.relaxation(stop_at, work=tuning.FIRST_COVER_WORK) as first:
        learner.by_costs(first)
        first.close()


def _race(table: Table, opening: _Opening, options: Options, search: Search[Cover]) -> None:
    shape, others = opening.shape, []
    if shape.width <= tuning.WIDEST_PATH:
        nodes = min(options.node_budget, tuning.PATH_NODES_PER_COLUMN * table.column_count)
        within = replace(options.alone(), node_budget=nodes)
        others.append(Racer("path", partial(run, "path", table, within), *tuning.PATH))
    gap = search.upper - search.lower
    narrow = gap < math.inf and gap <= tuning.NARROW_GAP * search.upper
    if shape.is_small_graph and options.colouring:
        schedule = tuning.GRAPH
    elif shape.is_soft:
        schedule = tuning.SOFT_FORMULA
    elif shape.is_formula or opening.cores_lead:
        schedule = tuning.NARROW_FORMULA if narrow else tuning.FORMULA
    else:
        schedule = tuning.NARROW_SET_COVER if narrow else tuning.SET_COVER
    run_race(schedule, Entrant(table, options, opening.learner), search, others)
