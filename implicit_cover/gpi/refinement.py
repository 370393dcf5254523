"""Closes the gap on a relaxation, which learns the groups that its covers fail to part."""

from collections.abc import Callable
from functools import partial
from typing import Any

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.sat.core_guided import CoreGuided
from implicit_cover.gpi.binate import Relaxation
from implicit_cover.tables.table import Cover

Judge = Callable[[Cover, str], set[int]]
"""Offers a cover in an engine's name if it can, and else gives the groups that prevent it."""


def close_by_cores(
    relaxation: Relaxation, judge: Judge, options: Options, search: Search[Any]
) -> None:
    """One SAT solver takes each new group as it comes, and keeps all that it has learnt."""
    table = relaxation.table()
    solver = Solver(search, table.column_count, phase=0, seed=options.seed)
    for row in table.rows():
        solver.add(row)
    relaxation.continue_in(solver)
    has_grown = True

    def judge_model() -> None:
        nonlocal has_grown
        if missing := judge(solver.model(table.column_count), search.engine):
            relaxation.part(missing)
            has_grown = True

    cores = CoreGuided(table, options, solver, search, judge_model)
    while has_grown:
        has_grown = False
        cores.run()
    search.close()


def close_in_rounds(
    relaxation: Relaxation, judge: Judge, engine: str, options: Options, search: Search[Any]
) -> None:
    """Any other engine starts afresh whenever the table has grown."""

    def holds(missing: set[int], found: Found) -> bool:
        missing.update(judge(found.answer, found.engine))
        return not missing

    while not search.closed:
        missing: set[int] = set()
        with search.relaxation(partial(holds, missing)) as relaxed:
            search_table(relaxation.table(), engine, options, relaxed)
        if not missing and not search.closed:
            raise TooLarge(f"the engine {engine} gave up on the encodeable selections")
        relaxation.part(missing)
