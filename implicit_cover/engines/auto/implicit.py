"""`auto` for an implicit table: list a small one, price one with few rows, and reduce any other."""

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.implicit_pipeline import core_of, is_listable, search_listed
from implicit_cover.engines.labels import search as labels
from implicit_cover.engines.registry import engine_function
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.implicit import branch_and_bound, listing
from implicit_cover.implicit.greedy import offer_greedy_cover
from implicit_cover.implicit.pricing import distinct_unate_rows
from implicit_cover.implicit.reduction import budget_while_solving, rules_for
from implicit_cover.implicit.table import ImplicitTable

_LISTED_AT_ONCE = {"lines": 20_000, "entries": 100_000}
"""The compiled reductions finish such a table before those on BDDs have started."""
_MOST_PRICED_ROWS = 3000
"""With more rows, or with 0s, the LP of `price` knows too few of the rows to be strong."""


def search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    if listing.fits(table, **_LISTED_AT_ONCE):
        with core_of(table, [], options, search) as (core, part):
            _list(core, options, part)
        return
    unate = table.unate_rows == table.rows
    if unate and table.row_axis.count(distinct_unate_rows(table)) <= _MOST_PRICED_ROWS:
        run_schedule(FEW_ROWS, table, "auto", options, search)
        return
    if unate and options.greedy:
        with search.attempt("implicit") as attempt:
            offer_greedy_cover(table, budget_while_solving(table, options), attempt)
    _reduce_and_search(table, options, search)


def _reduce_and_search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    rules = rules_for(options)
    simple = [rule for rule in rules if not rule.pairwise]
    with core_of(table, simple, options, search) as (rest, on_rest):
        if not listing.fits(rest, **_LISTED_AT_ONCE):
            run_schedule(BEFORE_PAIRWISE_RULES, rest, "auto", options, on_rest)
            on_rest.spend(0)
        with core_of(rest, rules, options, on_rest, is_listable) as (core, part):
            run_schedule(
                SMALL_CORE if is_listable(core) else HUGE_CORE, core, "auto", options, part
            )


def _list(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    search_listed(table, "auto", options, search)


_LABELS = Role("labels", labels.search_core, patience=5)

FEW_ROWS = [
    Role("price", engine_function("price", "search_implicit"), 4, 0, 10, spreads=True),
    # On tables that suit `price`, the rules on BDDs seldom remove anything, so they wait.
    Role("auto", _reduce_and_search, 1, 3, 10, spreads=True),
]
BEFORE_PAIRWISE_RULES = [_LABELS.trying(2.0)]
"""A small optimum makes those rules needless."""
SMALL_CORE = [Role("auto", _list, spreads=True), _LABELS]
HUGE_CORE = [_LABELS, Role("implicit", branch_and_bound.search, 0.25, 2)]
"""`implicit` is slow, but `labels` would never reach a large optimum."""
