"""Every optimum of some constraints: counted, summed up by variable, or listed.

If one BDD holds the constraints, the optima are its shortest paths. Otherwise a search branches
until the pieces fit. It uses no dominance, which would lose optima.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import networkx

from implicit_cover.base.search import Bound, Search
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set
from implicit_cover.bdd.paths import ShortestPaths
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.constraints import Constraints
from implicit_cover.implicit.factors import Factor, Product, Reducer
from implicit_cover.implicit.recursion import Call, evaluate

_MAX_NODES = 4_000_000
"""Beyond this, branching is quicker than walking one BDD."""
_REMEMBERED_BLOCKS = 100_000


@dataclass(frozen=True)
class Summary:
    """What is known of a set of assignments that all cost the same."""

    cost: int
    count: int
    values: frozenset[tuple[str, bool]]
    """Each variable with each value that it takes, if that was asked for."""

    def __and__(self, other: "Summary") -> "Summary":
        """Both, over disjoint variables."""
        return Summary(self.cost + other.cost, self.count * other.count, self.values | other.values)

    def __or__(self, other: "Summary") -> "Summary":
        """The cheaper of two disjoint cases, or both."""
        if self.cost != other.cost:
            return self if self.cost < other.cost else other
        return Summary(self.cost, self.count + other.count, self.values | other.values)


class Optima:
    """The assignments that satisfy a problem at its least cost, `optimum`. No cost is negative."""

    def __init__(self, problem: Constraints, optimum: int, node_budget: int) -> None:
        self._problem, self._ceiling = problem, optimum + 1
        self._reducer = Reducer(problem.costs, node_budget)
        self._nodes = min(node_budget, _MAX_NODES)
        self._whole = self._in_one_diagram()
        self._with_values = False
        self._known: dict[frozenset[Set], Summary | Bound] = {}

    def count(self) -> int:
        return self._whole.count() if self._whole else self._summary(with_values=False).count

    def values(self) -> set[tuple[str, bool]]:
        """Each variable with each value that it has in some optimum."""
        return self._whole.values() if self._whole else set(self._summary(with_values=True).values)

    def __iter__(self) -> Iterator[list[str]]:
        """The true variables of each optimum."""
        if self._whole:
            yield from self._whole
            return
        problem, reducer = self._problem, self._reducer
        stack = [reducer.product(problem.constraints)]
        while stack:
            if not (product := reducer.reduced(stack.pop(), self._ceiling)):
                continue
            if len(product.factors) > 1:
                name = product.most_common_variable()
                stack += (reducer.assigned(product, {name: value}) for value in (False, True))
                continue
            function = product.factors[0].function if product.factors else problem.bdd.true
            for true in ShortestPaths(
                function, problem.costs.keys() - product.values, problem.costs
            ):
                yield product.true + true

    def _in_one_diagram(self) -> ShortestPaths | None:
        problem, bdd = self._problem, self._problem.bdd
        with suppress(Outgrown):
            whole = conjunction(
                bdd.true, problem.constraints, NodeBudget(bdd, self._nodes), Search()
            )
            if whole.dag_size <= self._nodes:
                return ShortestPaths(whole, problem.costs, problem.costs)
        return None

    def _summary(self, with_values: bool) -> Summary:
        self._with_values = with_values
        self._known.clear()
        product = self._reducer.product(self._problem.constraints)
        summary = evaluate(self._cheapest(product, self._problem.costs, self._ceiling))
        assert summary, "the optimum was reached before"
        return summary

    def _cheapest(
        self, product: Product | None, names: Iterable[str], ceiling: Bound
    ) -> Call[Summary | None]:
        """The cheapest assignments to `names`, if they cost less than `ceiling`."""
        if not (product := self._reducer.reduced(product, ceiling)):
            return None
        loose = [n for n in names if n not in product.values and n not in product.by_variable]
        settled = frozenset(product.values.items() if self._with_values else ())
        summary = Summary(product.cost, 1, settled) & self._of_paths(
            ShortestPaths(self._problem.bdd.true, loose, self._problem.costs)
        )
        blocks = _blocks(product)
        still_needed = sum(block.bound for block in blocks)
        for block in blocks:
            still_needed -= block.bound
            if not (part := (yield self._of_block(block, ceiling - summary.cost - still_needed))):
                return None
            summary &= part
        return summary

    def _of_block(self, block: Product, ceiling: Bound) -> Call[Summary | None]:
        key = frozenset(factor.function for factor in block.factors)
        known = self._known.get(key, block.bound)
        if len(block.factors) == 1 and not isinstance(known, Summary):
            known = self._of_paths(block.factors[0].paths)
        if not isinstance(known, Summary) and known < ceiling:
            name, best = block.most_common_variable(), None
            for value in (True, False):
                case = self._reducer.assigned(block, {name: value})
                limit = best.cost + 1 if best else ceiling
                if found := (yield self._cheapest(case, block.by_variable, limit)):
                    best = best | found if best else found
            known = best or ceiling
        if len(self._known) > _REMEMBERED_BLOCKS:
            self._known.clear()
        self._known[key] = known
        return known if isinstance(known, Summary) and known.cost < ceiling else None

    def _of_paths(self, paths: ShortestPaths) -> Summary:
        values = frozenset(paths.values() if self._with_values else ())
        return Summary(int(paths.cost), paths.count(), values)


def _blocks(product: Product) -> list[Product]:
    """Groups of factors that share no variable, the smallest first."""
    graph = networkx.Graph()
    graph.add_nodes_from(product.factors)
    for factors in product.by_variable.values():
        graph.add_edges_from(pairwise(factors))
    groups: list[set[Factor]] = sorted(networkx.connected_components(graph), key=len)
    position = {factor: index for index, factor in enumerate(product.factors)}
    return [Product(sorted(group, key=position.__getitem__), {}, 0) for group in groups]
