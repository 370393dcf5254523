"""Tables that keep the user's rules, for which SAT can stand in for the BDD of the columns."""

from collections.abc import Callable
from functools import partial
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.implicit_pipeline import is_listable, search_listed
from implicit_cover.engines.sampling.cubes import search_cubes
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.implicit.formula import Posed
from implicit_cover.implicit.sets.checker import Interactions
from implicit_cover.implicit.sets.interactions import InteractionTable, posed_cover
from implicit_cover.implicit.sets.tables import QUICK_NODES, CoverTable, StatedTable

Run = Callable[[Any, Options, Search[Any]], None]

_MOST_LISTED_ROWS = 20_000


def search_stated(
    table: StatedTable, on_bdds: Run, engine: str, options: Options, search: Search[Any]
) -> None:
    posed: Posed | None = None
    rival: Run = partial(_if_buildable, on_bdds)
    may_use_sat = engine in ("auto", "sat", "local search")
    if isinstance(table, InteractionTable):
        posed = table.posed(options.node_budget, search)
        search.keep(Interactions(posed.cubes))
        rival = _if_listable
    elif isinstance(table, CoverTable) and table.suits_sat and may_use_sat:
        is_small = table.builds_quickly(options, search)
        posed = None if is_small else posed_cover(table, options.node_budget, search)
    if posed is None or not may_use_sat:
        on_bdds(table, options, search)
        return

    def by_sat(_: StatedTable, options: Options, search: Search[Any]) -> None:
        search_cubes(posed, engine, options, search)

    schedule = [Role(engine, by_sat, 3, spreads=True), Role("auto", rival, 1, 1, 2)]
    run_schedule(schedule if engine == "auto" else schedule[:1], table, "auto", options, search)


def _if_listable(table: StatedTable, options: Options, search: Search[Any]) -> None:
    is_small = table.row_count <= _MOST_LISTED_ROWS and table.builds_quickly(options, search)
    if is_small and is_listable(table):
        search_listed(table, "auto", options, search)


def _if_buildable(on_bdds: Run, table: StatedTable, options: Options, search: Search[Any]) -> None:
    """A step on a BDD takes no turns with SAT, so it must give up within seconds."""
    table.build(min(10 * QUICK_NODES, options.node_budget), search)
    on_bdds(table, options, search)
