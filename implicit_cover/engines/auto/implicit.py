"""`auto` for an implicit table: list a small one, price one with few rows, and reduce any other."""

from functools import partial

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.auto import tuning
from implicit_cover.engines.implicit_pipeline import core_of, is_listable, search_listed
from implicit_cover.engines.labels import search as labels
from implicit_cover.engines.registry import load_engine
from implicit_cover.implicit import branch_and_bound, listing
from implicit_cover.implicit.greedy import offer_greedy_cover
from implicit_cover.implicit.pricing import distinct_unate_rows
from implicit_cover.implicit.reduction import budget_while_solving, rules_for
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.race import Racer, race


def search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    if listing.fits(table, **tuning.LISTED_AT_ONCE):
        with core_of(table, [], options, search) as (core, part):
            search_listed(core, "auto", options, part)
        return
    unate = table.unate_rows == table.rows
    if unate and table.row_axis.count(distinct_unate_rows(table)) <= tuning.MOST_PRICED_ROWS:
        pricing = Racer("price", partial(_price, table, options), *tuning.PRICE)
        reducing = Racer("auto", partial(_reduce_and_search, table, options), *tuning.BESIDE_PRICE)
        race([pricing, reducing], search, options.threads)
        return
    if unate and options.greedy:
        with search.attempt("implicit") as attempt:
            offer_greedy_cover(table, budget_while_solving(table, options), attempt)
    _reduce_and_search(table, options, search)


def _price(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    load_engine("price", "search_implicit")(table, options, search)


def _reduce_and_search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    rules = rules_for(options)
    simple = [rule for rule in rules if not rule.pairwise]
    with core_of(table, simple, options, search) as (rest, on_rest):
        if not listing.fits(rest, **tuning.LISTED_AT_ONCE):
            with on_rest.attempt("labels", tuning.LABELS_FIRST_TRY) as attempt:
                labels.search_core(rest, options, attempt)
            on_rest.spend(0)
        with core_of(rest, rules, options, on_rest, is_listable) as (core, part):
            race(_racers(core, options), part, options.threads)


def _racers(core: ImplicitTable, options: Options) -> list[Racer[list[Label]]]:
    by_labels = Racer("labels", partial(labels.search_core, core, options), *tuning.LABELS)
    if is_listable(core):
        return [Racer("auto", partial(search_listed, core, "auto", options)), by_labels]
    branch = partial(branch_and_bound.search, core, options)
    return [by_labels, Racer("implicit", branch, *tuning.IMPLICIT)]
