"""HiGHS's branch and cut, as the `mip` engine, which trusts it, and as a source of covers."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from implicit_cover.base.errors import Stopped, TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Over, Search
from implicit_cover.engines.backends.highs import model_of
from implicit_cover.tables.inequality import as_inequality
from implicit_cover.tables.table import Cover, Table

# HiGHS does not tell its callbacks how many simplex iterations it has made.
_ITERATIONS_PER_ROOT_CALLBACK = 600
_ITERATIONS_PER_TREE_CALLBACK = 60

_LARGEST = 10**6
"""For a cost, or the weights of one inequality together. Beyond it, HiGHS's tolerances come near
one unit."""
_LARGEST_TOTAL_COST = 10**9

_SETTINGS: dict[str, object] = {
    "mip_rel_gap": 0.0,
    "mip_feasibility_tolerance": 1e-7,
    "mip_pscost_minreliable": 0,
}


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    """The one search whose proof is not exact, so it runs only for a user who names it."""
    unit = math.gcd(*table.costs) or 1
    _refuse_large_numbers(table, unit)
    search.note(proof="floating point")
    search.remark("the proof of mip is in floating point; every other engine proves exactly")

    def believe(bound: float) -> None:
        if math.isfinite(bound):
            search.prove(unit * math.ceil(bound - 0.01 - 1e-6 * abs(bound)))

    if table.literals or table.inequalities:
        # Its presolve loses the optimum of some tables with six columns and one-digit numbers.
        highs = _branch_and_cut(table, unit, options, search, believe, presolve="off")
        status = highs.getModelStatus()
        if status.name not in ("kOptimal", "kInfeasible"):
            raise Stopped(f"HiGHS ended with: {highs.modelStatusToString(status)}")
        if status.name == "kOptimal" and search.upper > unit * (highs.getObjectiveValue() + 0.5):
            raise Stopped("HiGHS's optimum is no cover in exact arithmetic")
    elif not table.row_count:  # HiGHS takes no empty model.
        search.offer(0, bytes(table.column_count))
    search.close()


def find_covers(table: Table, options: Options, search: Search[Cover]) -> None:
    """For numbers of any size. Each cover is checked exactly, and nothing else is believed."""
    unit = max(max(table.costs, default=0) // _LARGEST, 1)
    _branch_and_cut(table, unit, options, search, lambda bound: None)


def _refuse_large_numbers(table: Table, unit: int) -> None:
    loads = (max(each.bound, sum(each.weights)) for each in table.inequalities)
    if (
        max(table.costs, default=0) > unit * _LARGEST
        or sum(table.costs) > unit * _LARGEST_TOTAL_COST
        or max(loads, default=0) > _LARGEST
    ):
        raise TooLarge(
            "the numbers are too large for floating point to prove an optimum; "
            "the engines branch, cdcl and sat are exact"
        )


def _branch_and_cut(
    table: Table,
    unit: int,
    options: Options,
    search: Search[Cover],
    on_bound: Callable[[float], None],
    **settings: object,
) -> Any:
    """Offers the covers that HiGHS finds with the costs in `unit`s, and returns it at its end."""
    costs = [cost / unit for cost in table.costs]
    highs = model_of(table, costs, random_seed=options.seed, **_SETTINGS, **settings)
    rows = [*map(as_inequality, table.rows()), *table.inequalities]
    work_per_iteration = 1e-5 + 2e-8 * len(rows) + 1e-9 * highs.getNumNz()
    endings: list[Over] = []

    def offer(values: Any) -> None:
        cover = (np.asarray(values) > 0.5).tobytes()
        if len(cover) == table.column_count and all(row.holds_in(cover) for row in rows):
            search.offer(table.cost_of(cover), cover)

    def share_best(event: Any) -> None:
        if (
            search.best
            and table.cost_of(search.best) / unit + 0.5 < event.data_out.mip_primal_bound
        ):
            event.data_in.setSolution(np.frombuffer(search.best, np.uint8).astype(float))

    def pause(event: Any) -> None:
        on_bound(event.data_out.mip_dual_bound)
        in_tree = event.data_out.mip_node_count > 0
        iterations = _ITERATIONS_PER_TREE_CALLBACK if in_tree else _ITERATIONS_PER_ROOT_CALLBACK
        try:
            search.spend(iterations * work_per_iteration)
        except Over as over:  # HiGHS would swallow it.
            endings.append(over)
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(lambda event: offer(event.data_out.mip_solution))
    highs.cbMipUserSolution.subscribe(share_best)
    highs.cbMipInterrupt.subscribe(pause)
    highs.run()
    if endings:
        raise endings[0]
    offer(highs.getSolution().col_value)
    return highs
