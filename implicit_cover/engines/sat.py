"""The `sat` engine: a first cover by CaDiCaL, and then core-guided or linear search."""

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.tables.table import Cover, Table

_LARGEST_TOTALIZER = 2_000_000
"""Columns times the bound. Beyond it, and for unequal costs, the learner weighs the sum itself."""


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    solver = Solver(search, table.column_count, phase=0, lucky=0, seed=options.seed)
    for row in table.rows():
        solver.add(row)
    if _offers_cover(table, solver, search):
        if options.search != "linear":
            covering.Learner(table, options).search_by("cores", search)
        elif not _counts_down(table, solver, search):
            covering.Learner(table, options).search_by("none", search)
    search.close()


def _offers_cover(table: Table, solver: Solver, search: Search[Cover]) -> bool:
    if has_cover := bool(solver.solve()):
        cover = solver.model(table.column_count)
        search.offer(table.cost_of(cover), cover)
        search.spend(0)
    return has_cover


def _counts_down(table: Table, solver: Solver, search: Search[Cover]) -> bool:
    """Ask for ever fewer columns until there is no cover. False if a count will not do."""
    from pysat.card import ITotalizer  # As the solver, it is loaded only when it is needed.

    paid, cost = [at for at, own in enumerate(table.costs, 1) if own], max(table.costs)
    most = int(search.upper) // cost
    if set(table.costs) - {0, cost} or len(paid) * most > _LARGEST_TOTALIZER:
        return False
    counter = ITotalizer(paid, most, solver.variables)
    for clause in counter.cnf.clauses:
        solver.add(clause)
    while True:
        solver.add([-counter.rhs[(int(search.upper) - 1) // cost]])
        if not _offers_cover(table, solver, search):
            return True
