"""`auto` for an implicit table: list it if that can be done, and else go by its shape."""

from itertools import islice

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines import few_columns
from implicit_cover.engines.implicit_pipeline import core_of, is_listable, search_listed
from implicit_cover.engines.labels import search as labels
from implicit_cover.engines.registry import engine_function
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.implicit import branch_and_bound, listing
from implicit_cover.implicit.bound import bulk_bound, capacities
from implicit_cover.implicit.greedy import offer_greedy_cover
from implicit_cover.implicit.pricing import distinct_unate_rows, ones_of
from implicit_cover.implicit.reduction import budget_while_solving, rules_for
from implicit_cover.implicit.selection import counting_work
from implicit_cover.implicit.table import ImplicitTable

_LISTED_AT_ONCE = {"lines": 20_000, "entries": 100_000}
"""The compiled reductions finish such a table before those on BDDs have started."""
_MOST_PRICED_ROWS = 3000
"""With more rows, or with 0s, the LP of `price` knows too few of the rows to be strong."""
_FEW_COLUMNS, _ROWS_PER_COLUMN = 20_000, 10
_MOST_SAMPLED_ROWS = 1_000_000
_MOST_CLAUSES = 100_000
"""Nodes of the columns' BDD. SAT needs a copy of their clauses for each column of a cover."""
_FIRST_TRY = 0.5
"""Work. It gives a cover before the listing does, and often the proof."""


def search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    if listing.fits(table, **_LISTED_AT_ONCE):
        _list(table, options, search)
        return
    suited = _suited_to(table)
    if is_listable(table):
        first, *_ = rivals = suited or [_LABELS]
        later = [role.taking(0.5, 3, 2)._replace(opening=0) for role in rivals]
        schedule = [first.trying(_FIRST_TRY), _LIST, *later]
    else:
        # On the tables that suit those engines, the rules on BDDs seldom remove anything.
        schedule = [*suited, _REDUCE.taking(1, 3 * bool(suited), 10)]
    run_schedule(schedule, table, "auto", options, search)


def _suited_to(table: ImplicitTable) -> list[Role[ImplicitTable]]:
    """The engines for its shape, beginning with the quickest to find a good cover."""
    if table.unate_rows != table.rows:
        return []
    rows, roles = table.row_axis.count(distinct := distinct_unate_rows(table)), []
    if table.column_count <= min(_FEW_COLUMNS, rows // _ROWS_PER_COLUMN):
        return [_ROWS_ON_DEMAND]
    if rows <= _MOST_SAMPLED_ROWS and len(table.cost_classes) == 1 and 0 not in table.cost_classes:
        # Rows that read several variables make pricing hard, and the LP weak.
        some = ones_of(table, islice(table.row_axis.members(distinct), 0, 200, 10))
        if any(len(at.support) > 1 for at in some) and table.columns.dag_size <= _MOST_CLAUSES:
            roles.append(_SAMPLING)
    return [*roles, _PRICE] if rows <= _MOST_PRICED_ROWS else roles


def _sample(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    from implicit_cover.engines.sampling.cubes import search_cubes
    from implicit_cover.implicit.formula import posed_by_bdds

    if counting_work(table) < _FIRST_TRY / 10:
        search.prove(bulk_bound(*capacities(table)))
    search_cubes(posed_by_bdds(table, search), "auto", options, search)


def _list(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    with core_of(table, [], options, search) as (core, part):
        search_listed(core, "auto", options, part)


def _reduce_and_search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    if options.greedy and table.unate_rows == table.rows:
        with search.attempt("implicit") as attempt:
            offer_greedy_cover(table, budget_while_solving(table, options), attempt)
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


_LIST = Role("auto", _list, spreads=True)
_REDUCE = Role("auto", _reduce_and_search, spreads=True)
_LABELS = Role("labels", labels.search_core, patience=5)
_PRICE = Role("price", engine_function("price", "search_implicit"), 4, 0, 10, spreads=True)
_ROWS_ON_DEMAND = Role("cdcl", few_columns.search, 4, 0, 10, spreads=True)
_SAMPLING = Role("sat", _sample, 4, 0, 3, opening=1.0, spreads=True)

BEFORE_PAIRWISE_RULES = [_LABELS.trying(2.0)]
"""A small optimum makes those rules needless."""
SMALL_CORE = [_LIST, _LABELS]
HUGE_CORE = [_LABELS, Role("implicit", branch_and_bound.search, 0.25, 2)]
"""`implicit` is slow, but `labels` would never reach a large optimum."""
