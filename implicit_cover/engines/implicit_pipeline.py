"""The way of an implicit table: reduce it on BDDs, then list its core or search it as it is."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress

from implicit_cover.base.options import Options, options_read_by
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.registry import Takes, engine_function, takes
from implicit_cover.implicit import listing
from implicit_cover.implicit.reduction import Rule, budget_while_solving, reduced, rules_for
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables.table import Cover

_LISTABLE = {"lines": 500_000, "entries": 5_000_000}
"""Such a table is listed in seconds, and the compiled rules then beat those on BDDs."""


def search_implicit(
    table: ImplicitTable, engine: str, options: Options, search: Search[list[Label]]
) -> None:
    """Close the search on a table with no negative costs. Call it inside a worker."""
    if takes(engine, Takes.IMPLICIT_TABLES):
        engine_function(engine, "search_implicit")(table, options, search)
        return
    rules = [] if is_listable(table) else rules_for(options)
    with core_of(table, rules, options, search) as (core, part):
        search_listed(core, engine, options, part)


@contextmanager
def core_of(
    table: ImplicitTable,
    rules: Sequence[Rule],
    options: Options,
    search: Search[list[Label]],
    small_enough: Callable[[ImplicitTable], bool] = lambda table: False,
) -> Iterator[tuple[ImplicitTable, Search[list[Label]]]]:
    search.note(phase="reduce")
    search.reads(options_read_by("tables") + options_read_by("BDD rules" if rules else ""))
    core = reduced(table, rules, budget_while_solving(table, options), search, small_enough)
    search.note(core_rows=core.table.row_count, core_columns=core.table.column_count)
    chosen = listing.labels_of_cover(table, core.chosen)
    with search.part(chosen.__add__, core.cost) as part:
        yield core.table, part


def is_listable(table: ImplicitTable) -> bool:
    return listing.fits(table, **_LISTABLE)


def search_listed(
    table: ImplicitTable, engine: str, options: Options, search: Search[list[Label]]
) -> None:
    search.note(phase="list")
    listed, labels = listing.listed(table)

    def lift(cover: Cover) -> list[Label]:
        return list(compress(labels, cover))

    with search.part(lift) as part:
        search_table(listed, engine, options, part)
