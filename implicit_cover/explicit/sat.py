"""The `sat` engine: core-guided and linear search on CaDiCaL."""

from pysat.card import ITotalizer

from implicit_cover.explicit.cadical import Solver
from implicit_cover.model.options import Options
from implicit_cover.model.search import Search
from implicit_cover.model.table import Cover, Table

_SHRINK_CONFLICTS = 200


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    solver = Solver(search, table.column_count, phase=0, seed=options.seed)
    for row in table.rows():
        solver.add(row)

    def satisfiable(assumptions: list[int]) -> bool:
        if not solver.solve(assumptions):
            return False
        cover = solver.model(table.column_count)
        search.offer(table.cost_of(cover), cover)
        return True

    if satisfiable([]):
        weights = {-column: cost for column, cost in enumerate(table.costs, 1) if cost}
        sums: dict[int, tuple[ITotalizer, int]] = {}
        lower = 0
        while not satisfiable(list(weights)):
            core = solver.core()
            weight = min(weights[literal] for literal in core)
            lower += weight
            search.prove(lower)
            grown = [sums[literal] for literal in core if literal in sums]
            for literal in core:
                weights[literal] -= weight
                if not weights[literal]:
                    del weights[literal]
            if len(core) > 1:
                counter = ITotalizer([-at for at in core], len(core), solver.variables)
                solver.variables = counter.top_id
                for clause in counter.cnf.clauses:
                    solver.add(clause)
                grown.append((counter, 0))
            for counter, bound in grown:
                if bound + 1 < len(counter.rhs):
                    literal = -counter.rhs[bound + 1]
                    sums[literal] = counter, bound + 1
                    weights[literal] = weights.get(literal, 0) + weight
    search.close()
