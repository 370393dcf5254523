"""The `cdcl` engine: compiled clause learning that explains its bounds."""

import math
from dataclasses import replace

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.heuristics import warm_up
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.tables.table import Cover, Table

_WORK_BEFORE_LP = 0.3
_LARGEST_LP = 20_000
"""Rows. Beyond this, one LP solve costs as much as thousands of conflicts."""


def search(
    table: Table, options: Options, search: Search[Cover], known_optimum: Cover = b""
) -> None:
    """With `known_optimum`, a learned clause that cuts it off raises an error: a debugging aid."""
    warm_up(table, options, search)
    if options.bound != "auto":
        _learn_and_bound(table, options, search, known_optimum)
        return
    # Independent sets cost next to nothing and often suffice. The LP is far stronger, and dear.
    work = _WORK_BEFORE_LP if table.row_count <= _LARGEST_LP else math.inf
    with search.attempt(work=work) as attempt:
        _learn_and_bound(table, replace(options, bound="independent"), attempt, known_optimum)
    _learn_and_bound(table, replace(options, bound="lp"), search, known_optimum)


def _learn_and_bound(
    table: Table, options: Options, search: Search[Cover], known_optimum: Cover
) -> None:
    if search.closed:
        return
    solve_lp = None
    if options.bound == "lp" and table.literals:
        move_to_worker()
        with loading_libraries():
            from implicit_cover.engines.cdcl.lp_bound import LpBound

        solve_lp = LpBound(table, options, search).solve
    conflicts, deletions = covering.learn_and_bound(table, options, solve_lp, known_optimum, search)
    search.note(conflicts=conflicts, clause_deletions=deletions)
    search.close()
