"""`solve` for an implicit table."""

from dataclasses import replace
from functools import partial

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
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
from implicit_cover.implicit import listing
from implicit_cover.implicit.checker import checked_cost
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.supervisor import blaming_the_engine


def solve_implicit(
    table: ImplicitTable, engine: str, count: bool, options: Options, budget: Budget
) -> Result:
    with fixed_order(table.bdd):
        least, scale = table.cost_of(table.costing_less(0)), table.scale
        job = partial(_search, table, count)
        outcome = run_search(
            job, engine, options, budget, value=lambda cost: unscale(cost + least, scale)
        )
        cost = selected = None
        if outcome.search.best is not None:
            selected = list(map(table.column_axis.values, outcome.search.best))
            with blaming_the_engine():
                cost = checked_cost(table, selected) - least
    result = counted_result(outcome, count, cost, selected)
    if (prices := outcome.search.kept(RowPrices)) is None or least:
        return result
    by_name = {table.row_name(row): price / scale for row, price in sorted(prices.by_label.items())}
    return replace(result, prices=by_name)


def _search(
    table: ImplicitTable, count: bool, engine: str, options: Options, search: Search[list[Label]]
) -> None:
    """The engine sees the columns with a negative cost as chosen, and pays to leave them out."""
    search.note(rows=table.row_count, columns=table.column_count)
    plain = table.without_negative_costs()
    bargains = set(listing.labels_of_cover(table, table.costing_less(0)))

    def lift(labels: list[Label]) -> list[Label]:
        return sorted(bargains.symmetric_difference(labels))

    with search.part(lift) as part:
        search_implicit(plain, engine, options, part)
    if count:
        search.note(phase="count")
        search.keep(Count(count_implicit_optima(plain, search.upper, options)))
