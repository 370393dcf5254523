"""The `sat` engine: a first cover by CaDiCaL, and then core-guided or linear search."""

from collections.abc import Callable

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.tables.linear import binary_sum, reaching
from implicit_cover.tables.table import Cover, Table

_LARGEST_TOTALIZER = 2_000_000
"""Columns times the bound. A totalizer propagates well, but adders stay small."""

_Limiter = Callable[[int], None]
"""Adds the clauses under which a cover costs at most so much."""


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    solver = Solver(search, table.column_count, phase=0, lucky=0, seed=options.seed)
    for row in table.rows():
        solver.add(row)
    limit = None
    while solver.solve():
        cover = solver.model(table.column_count)
        search.offer(table.cost_of(cover), cover)
        search.spend(0)
        if options.search != "linear":
            covering.Learner(table, options).search_by("cores", search)
            break
        limit = limit or _limiter(table, solver, int(search.upper))
        limit(int(search.upper) - 1)
    search.close()


def _limiter(table: Table, solver: Solver, upper: int) -> _Limiter:
    costs = {column: cost for column, cost in enumerate(table.costs, 1) if cost}
    prices = set(costs.values())
    if len(prices) == 1 and len(costs) * (upper // max(prices)) <= _LARGEST_TOTALIZER:
        return _count_limiter(solver, list(costs), max(prices), upper)
    return _sum_limiter(solver, costs)


def _count_limiter(solver: Solver, columns: list[int], cost: int, upper: int) -> _Limiter:
    from pysat.card import ITotalizer  # As the solver, it is loaded only when it is needed.

    counter = ITotalizer(columns, upper // cost, solver.variables)
    for clause in counter.cnf.clauses:
        solver.add(clause)

    def limit(most: int) -> None:
        if most // cost < len(columns):
            solver.add([-counter.rhs[most // cost]])

    return limit


def _sum_limiter(solver: Solver, costs: dict[int, int]) -> _Limiter:
    saved = ((cost, -column) for column, cost in costs.items())
    digits = binary_sum(saved, solver.new_variable, solver.add)

    def limit(most: int) -> None:
        for clause in reaching(digits, sum(costs.values()) - most):
            solver.add(clause)

    return limit
