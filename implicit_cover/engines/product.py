"""The `product` engine: branch and bound on several BDDs, where one is too large (Villa §6.3)."""

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import is_empty, substitute
from implicit_cover.implicit.constraints import Constraints, search_as_constraints
from implicit_cover.implicit.factors import Product, Reducer
from implicit_cover.tables.table import Cover, Table

_SECONDS_PER_FACTOR = 3e-5


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    search_as_constraints(search_constraints, table, options, search)


def search_constraints(problem: Constraints, options: Options, search: Search[list[str]]) -> None:
    search.note(phase="product of BDDs")
    reducer = Reducer(problem.costs, options.node_budget)
    root = reducer.product(problem.constraints)
    stack: list[tuple[Product, dict[str, bool]]] = [(root, {})] if root else []
    while stack:
        parent, values = stack.pop()
        search.spend(_SECONDS_PER_FACTOR * len(parent.factors))
        product = reducer.reduced(reducer.assigned(parent, values), search.upper)
        if not product:
            continue
        if not stack:
            search.prove(product.bound)
        cheapest = [name for factor in product.independent for name in factor.cheapest]
        if _satisfies(set(cheapest), product):
            search.offer(int(product.bound), product.true + cheapest)
        elif options.dominance != "none" and (dominated := reducer.dominated_variables(product)):
            stack.append((product, dominated))
        else:
            name = product.most_common_variable()
            stack += (product, {name: False}), (product, {name: True})
    search.close()


def _satisfies(true: set[str], product: Product) -> bool:
    return not any(
        is_empty(substitute(factor.function, {name: name in true for name in factor.names}))
        for factor in product.factors
    )
