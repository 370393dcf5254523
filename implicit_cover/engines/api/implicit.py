"""`solve` for an implicit table."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import fixed_order
from implicit_cover.engines.api.counted import Count, counted_result
from implicit_cover.engines.api.enumeration import count_implicit_optima
from implicit_cover.engines.implicit_pipeline import search_implicit
from implicit_cover.engines.price.row_prices import RowPrices
from implicit_cover.engines.running import run_search
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.implicit import listing
from implicit_cover.implicit.checker import checked_cost
from implicit_cover.implicit.sets import checker
from implicit_cover.implicit.sets.demands import DemandTable, Repeated
from implicit_cover.implicit.sets.tables import CoverTable, HittingTable, StatedTable
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.supervisor import blaming_the_engine


def solve_implicit(
    table: ImplicitTable, engine: str, count: bool, options: Options, budget: Budget
) -> Result:
    if count and isinstance(table, DemandTable):
        raise InputError(f"count takes no table with {table.features}")
    least, scale = table.least_cost, table.scale
    job = partial(_search, table, count)
    outcome = run_search(job, engine, options, budget, value=lambda at: unscale(at + least, scale))
    cost = selected = None
    if outcome.search.best is not None:
        with blaming_the_engine():
            selected, cost = _checked(table, outcome.search)
        cost -= least
    result = counted_result(outcome, count, cost, selected)
    if (prices := outcome.search.kept(RowPrices)) is None or least:
        return result
    if isinstance(table, StatedTable) and "row_name" not in vars(table):
        return result  # Naming the rows would build the table here, outside the limits.
    by_name = {table.row_name(row): price / scale for row, price in sorted(prices.by_label.items())}
    return replace(result, prices=by_name)


def _checked(table: ImplicitTable, search: Search[Any]) -> tuple[Any, int]:
    """The result's `selected`, and what it costs. It builds no BDD that is not there yet."""
    best: Sequence[Any] = search.best or ()
    if isinstance(table, DemandTable):
        taken = [(table.layout.named(held), times) for held, times in best]
        cost = checker.cost_of_cover(table, taken)
        search.restate(search.lower, min(search.upper, cost))  # A trimmed set may be cheaper.
        return Repeated.of(taken), cost
    selected = list(map(table.selected_as, best))
    if isinstance(table, CoverTable):
        return selected, checker.cost_of_cover(table, [(counted, 1) for counted in selected])
    if isinstance(table, HittingTable):  # The worker has checked it against the sets.
        return selected, sum(table.element_costs[place] for place in best)
    if isinstance(table, StatedTable) and (rows := search.kept(checker.Interactions)):
        return selected, checker.cost_of_sample(table, rows.cubes, selected)
    with fixed_order(table.bdd):
        return selected, checked_cost(table, selected)


def _search(
    table: ImplicitTable, count: bool, engine: str, options: Options, search: Search[Any]
) -> None:
    on_bdds = partial(_search_on_bdds, engine)
    if isinstance(table, DemandTable):
        from implicit_cover.engines.price.search import search_demands

        search.note(rows=table.row_count)
        role = Role("price", partial(search_demands, engine), spreads=True)
        run_schedule([role], table, "auto", options, search)
    elif isinstance(table, StatedTable):
        from implicit_cover.engines.sampling.stated import search_stated

        search_stated(table, on_bdds, engine, options, search)
    else:
        on_bdds(table, options, search)
    if count:
        search.note(phase="count")
        with fixed_order(table.bdd):
            plain = table.without_negative_costs()
            search.keep(Count(count_implicit_optima(plain, search.upper, options)))


def _search_on_bdds(
    engine: str, table: ImplicitTable, options: Options, search: Search[list[Label]]
) -> None:
    """The engine sees the columns with a negative cost as chosen, and pays to leave them out."""
    if isinstance(table, StatedTable):
        table.build(options.node_budget, search)
    with fixed_order(table.bdd):
        search.note(rows=table.row_count, columns=table.column_count)
        bargains = set(listing.labels_of_cover(table, table.costing_less(0)))

        def lift(labels: list[Label]) -> list[Label]:
            chosen = sorted(bargains.symmetric_difference(labels))
            if isinstance(table, HittingTable):
                with blaming_the_engine():
                    table.require_hit_by(chosen)
            return chosen

        with search.part(lift) as part:
            search_implicit(table.without_negative_costs(), engine, options, part)
