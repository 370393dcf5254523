"""Runs an engine for implicit tables on the core that the implicit rules leave."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.registry import load_engine
from implicit_cover.implicit import listing
from implicit_cover.implicit.reduction import Rule, budget_while_solving, reduced, rules_for
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables.table import Cover, Table


def search_on_bdds(
    table: ImplicitTable, engine: str, options: Options, search: Search[list[Label]]
) -> None:
    rules = rules_for(options)
    if engine == "labels":  # dominance makes the BDD of the columns larger, and so the formula
        rules = [rule for rule in rules if not rule.pairwise]
    with core_of(table, rules, options, search) as (core, part):
        load_engine(engine)(core, options, part)


def search_as_implicit(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    """Like `search_on_bdds`, for a plain listed table."""

    def lift(labels: list[Label]) -> Cover:
        chosen = set(labels)
        return bytes(column in chosen for column in range(table.column_count))

    with search.part(lift) as part:
        search_on_bdds(listing.encode(table), engine, options, part)


@contextmanager
def core_of(
    table: ImplicitTable,
    rules: Sequence[Rule],
    options: Options,
    search: Search[list[Label]],
    small_enough: Callable[[ImplicitTable], bool] = lambda table: False,
) -> Iterator[tuple[ImplicitTable, Search[list[Label]]]]:
    search.note(phase="reduce")
    core = reduced(table, rules, budget_while_solving(table, options), search, small_enough)
    search.note(core_rows=core.table.row_count, core_columns=core.table.column_count)
    chosen = listing.labels_of_cover(table, core.chosen)
    with search.part(chosen.__add__, core.cost) as part:
        yield core.table, part
