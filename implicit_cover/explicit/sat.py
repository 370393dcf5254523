"""The `sat` engine: core-guided or linear search on CaDiCaL."""

from implicit_cover.explicit.cadical import Solver
from implicit_cover.explicit.core_guided import CoreGuided
from implicit_cover.explicit.linear_search import search_downwards
from implicit_cover.model.options import Options
from implicit_cover.model.search import Search
from implicit_cover.model.table import Cover, Table

_SETTINGS = dict.fromkeys(("phase", "lucky", "inprocessing", "stabilize", "rephase", "walk"), 0)
"""Leave columns out first, and skip what pays only in one long call: ours are many and short."""


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    solver = Solver(search, table.column_count, **_SETTINGS, seed=options.seed)
    for row in table.rows():
        solver.add(row)

    def offer_model() -> None:
        cover = solver.model(table.column_count)
        search.offer(table.cost_of(cover), cover)

    if solver.solve():
        offer_model()
        if options.search == "linear":
            search_downwards(table, solver, search, offer_model)
        else:
            CoreGuided(table, solver, search, offer_model, options.seed).run(options.stratify)
    search.close()
