"""The `sat` engine: core-guided or linear search on CaDiCaL."""

from functools import partial

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.sat.core_guided import CoreGuided
from implicit_cover.engines.sat.linear_search import search_downwards
from implicit_cover.tables.table import Cover, Table

_SETTINGS = dict.fromkeys(
    ("phase", "lucky", "inprocessing", "stabilize", "rephase", "walk", "shrink"), 0
)
"""Leave columns out first, and skip what pays only in one long call: ours are many and short."""
_IN_STRICT_ORDER = {"ilb": 0, "ilbassumptions": 0}
"""Otherwise CaDiCaL reorders the assumptions, to keep more of its last trail."""


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    solver = find_any_cover(table, options, search)
    if search.closed:
        return
    offer_model = partial(_offer_model, table, solver, search)
    if options.search == "linear":
        search_downwards(table, solver, search, offer_model)
    else:
        CoreGuided(table, options, solver, search, offer_model).run()
    search.close()


def find_any_cover(table: Table, options: Options, search: Search[Cover]) -> Solver:
    """Offer a cover or close the search, and return the solver that holds the rows."""
    settings = _SETTINGS | (_IN_STRICT_ORDER if options.search == "eager" else {})
    solver = Solver(search, table.column_count, **settings, seed=options.seed)
    for row in table.rows():
        solver.add(row)
    if solver.solve():
        _offer_model(table, solver, search)
    else:
        search.close()
    return solver


def _offer_model(table: Table, solver: Solver, search: Search[Cover]) -> None:
    cover = solver.model(table.column_count)
    search.offer(table.cost_of(cover), cover)
