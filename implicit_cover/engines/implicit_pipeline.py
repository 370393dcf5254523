"""The way of an implicit table: reduce it on BDDs, then list its core or search it as it is."""

from functools import partial
from itertools import compress

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import fixed_order
from implicit_cover.engines.api.enumeration import count_implicit_optima
from implicit_cover.engines.implicit_engines import core_of, search_on_bdds
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.registry import FOR_IMPLICIT_TABLES, load_engine
from implicit_cover.implicit import listing
from implicit_cover.implicit.checker import checked_cost
from implicit_cover.implicit.reduction import rules_for
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.race import Racer, race
from implicit_cover.runtime.supervisor import blaming_the_engine, supervise
from implicit_cover.tables.table import Cover

_SMALL = {"lines": 20_000, "entries": 100_000}
"""The compiled reductions finish such a table before those on BDDs have started."""
_LISTABLE = {"lines": 500_000, "entries": 5_000_000}
_FIRST_TRY = 2.0
"""Work for `labels`, before the pairwise reductions."""


def solve_implicit(
    table: ImplicitTable, engine: str, count: bool, options: Options, budget: Budget
) -> Result:
    with fixed_order(table.bdd):
        # The search sees the columns with a negative cost as chosen, and pays to leave them out.
        bargains = table.costing_less(0)
        least, scale = table.cost_of(bargains), table.scale

        def job(search: Search[list[Label]]) -> None:
            search.note(rows=table.row_count, columns=table.column_count)
            plain = table.without_negative_costs()
            chosen = set(listing.labels_of_cover(table, bargains))

            def lift(labels: list[Label]) -> list[Label]:
                return sorted(chosen.symmetric_difference(labels))

            with search.part(lift) as part:
                search_implicit(plain, engine, options, part)
            if count:
                search.note(phase="count")
                search.keep(count=count_implicit_optima(plain, search.upper, options))

        outcome = supervise(job, budget, engine, lambda cost: unscale(cost + least, scale))
        if outcome.search.best is None:
            return outcome.result(Result, None)
        selected = list(map(table.column_axis.values, outcome.search.best))
        with blaming_the_engine():
            cost = checked_cost(table, selected) - least
    return outcome.result(Result, cost, selected=selected)


def search_implicit(
    table: ImplicitTable, engine: str, options: Options, search: Search[list[Label]]
) -> None:
    """Close the search on a table with no negative costs. Call it inside a worker."""
    if engine == "auto":
        _auto(table, options, search)
    elif engine in FOR_IMPLICIT_TABLES:
        search_on_bdds(table, engine, options, search)
    else:
        rules = [] if _is_listable(table) else rules_for(options)
        with core_of(table, rules, options, search) as (core, part):
            _search_listed(core, engine, options, part)


def _auto(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    if listing.fits(table, **_SMALL):
        with core_of(table, [], options, search) as (core, part):
            _search_listed(core, "auto", options, part)
        return
    rules = rules_for(options)
    simple = [rule for rule in rules if not rule.pairwise]
    with core_of(table, simple, options, search) as (rest, on_rest):
        if not listing.fits(rest, **_SMALL):
            with on_rest.attempt("labels", _FIRST_TRY) as attempt:
                load_engine("labels")(rest, options, attempt)
            on_rest.spend(0)
        with core_of(rest, rules, options, on_rest, _is_listable) as (core, part):
            racers = [Racer("labels", partial(load_engine("labels"), core, options), patience=5.0)]
            if _is_listable(core):
                racers.insert(0, Racer("auto", partial(_search_listed, core, "auto", options)))
            else:  # `labels` would never reach a large optimum
                branch = partial(load_engine("implicit"), core, options)
                racers.append(Racer("implicit", branch, share=0.25, delay=2.0))
            race(racers, part, options.threads)


def _is_listable(table: ImplicitTable) -> bool:
    return listing.fits(table, **_LISTABLE)


def _search_listed(
    table: ImplicitTable, engine: str, options: Options, search: Search[list[Label]]
) -> None:
    search.note(phase="list")
    listed, labels = listing.listed(table)

    def lift(cover: Cover) -> list[Label]:
        return list(compress(labels, cover))

    with search.part(lift) as part:
        search_table(listed, engine, options, part)
