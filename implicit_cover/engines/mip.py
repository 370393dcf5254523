"""The `mip` engine: HiGHS's branch and cut, on costs small enough for floating point."""

import math
from typing import Any

import numpy as np

from implicit_cover.base.errors import Stopped
from implicit_cover.base.options import Options
from implicit_cover.base.search import Over, Search
from implicit_cover.engines.backends.highs import model_of, simplex_work
from implicit_cover.engines.backends.inequalities import Inequalities
from implicit_cover.tables.groups import with_groups
from implicit_cover.tables.table import Cover, Table

# HiGHS does not tell its callbacks how many simplex iterations it has made.
_ITERATIONS_PER_ROOT_CALLBACK = 600
_ITERATIONS_PER_TREE_CALLBACK = 60

_DEAREST = 10**6
"""What the dearest column costs for HiGHS at most, where it only finds covers."""

_SETTINGS: dict[str, object] = {
    "mip_rel_gap": 0.0,
    "mip_feasibility_tolerance": 1e-7,
    "mip_pscost_minreliable": 0,
}
_WITHOUT_HEURISTICS: dict[str, object] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
"""For when other engines supply the covers."""


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    if table.literals or table.inequalities:
        _branch_and_cut(table, math.gcd(*table.costs) or 1, options, search)
    elif not table.row_count:  # HiGHS takes no empty model
        search.offer(0, bytes(table.column_count))
    search.close()


def find_covers(table: Table, options: Options, search: Search[Cover]) -> None:
    """For numbers of any size. Each cover is checked exactly, and no bound is believed."""
    unit = max(max(table.costs, default=0) // _DEAREST, 1)
    with search.restriction(lambda cover: cover) as covers_only:
        _branch_and_cut(table, unit, options, covers_only)


def _branch_and_cut(table: Table, unit: int, options: Options, search: Search[Cover]) -> None:
    merged = with_groups(table, search.spend) if options.groups else table
    system, count = Inequalities.of_table(merged), table.column_count
    settings = _SETTINGS | (_WITHOUT_HEURISTICS if search.best and not table.inequalities else {})
    highs = model_of(
        system, [cost / unit for cost in table.costs], random_seed=options.seed, **settings
    )
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    endings: list[Over] = []

    def offer(values: Any) -> None:
        cover = (np.asarray(values) > 0.5).tobytes()
        if system.holds_in(cover):
            search.offer(table.cost_of(cover), cover)

    def share_best(event: Any) -> None:
        if (
            search.best
            and table.cost_of(search.best) / unit + 0.5 < event.data_out.mip_primal_bound
        ):
            event.data_in.setSolution(np.frombuffer(search.best, np.uint8).astype(float))

    def pause(event: Any) -> None:
        if math.isfinite(bound := event.data_out.mip_dual_bound):
            search.prove(unit * math.ceil(bound - 0.01 - 1e-6 * abs(bound)))
        in_tree = event.data_out.mip_node_count > 0
        iterations = _ITERATIONS_PER_TREE_CALLBACK if in_tree else _ITERATIONS_PER_ROOT_CALLBACK
        try:
            search.spend(simplex_work(system, iterations))
        except Over as over:  # HiGHS would swallow it
            endings.append(over)
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(lambda event: offer(event.data_out.mip_solution))
    highs.cbMipUserSolution.subscribe(share_best)
    highs.cbMipInterrupt.subscribe(pause)
    highs.run()
    if endings:
        raise endings[0]
    status = highs.getModelStatus()
    if status.name == "kOptimal":
        offer(highs.getSolution().col_value)
        if search.upper > unit * (highs.getObjectiveValue() + 0.5):
            raise Stopped("HiGHS's optimum is no cover in exact arithmetic")
    elif status.name != "kInfeasible":
        raise Stopped(f"HiGHS ended with: {highs.modelStatusToString(status)}")
