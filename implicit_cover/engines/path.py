"""The `path` engine: one BDD of all rows, and a shortest path in it (Villa §6.2)."""

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import NodeBudget, Outgrown, is_empty
from implicit_cover.bdd.paths import ShortestPaths
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.constraints import Constraints, search_as_constraints
from implicit_cover.tables.table import Cover, Table

_SECONDS_PER_NODE = 3e-6


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    search_as_constraints(search_constraints, table, options, search)


def search_constraints(problem: Constraints, options: Options, search: Search[list[str]]) -> None:
    search.note(phase="shortest path")
    try:
        budget = NodeBudget(problem.bdd, options.node_budget)
        function = conjunction(problem.bdd.true, problem.constraints, budget, search)
    except Outgrown:
        raise _too_large(options) from None
    if (nodes := function.dag_size) > options.node_budget:
        raise _too_large(options)
    search.note(bdd_nodes=nodes)
    search.spend(nodes * _SECONDS_PER_NODE)
    paths = ShortestPaths(function, problem.costs, problem.costs)
    if not is_empty(function):
        search.offer(int(paths.cost), next(iter(paths)))
    search.close()


def _too_large(options: Options) -> TooLarge:
    return TooLarge(
        f"the BDD of all rows outgrows {options.node_budget:,} nodes; "
        "try the engine product or auto"
    )
