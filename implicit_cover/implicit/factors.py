"""A product of BDDs, with the reductions and the bound of Villa §6.3."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from implicit_cover.bdd.backend import Set, is_empty, substitute
from implicit_cover.bdd.paths import ShortestPaths
from implicit_cover.model.search import Bound

_REMEMBERED_FACTORS = 20_000


class Factor:
    """One BDD of the product, and what the reductions ask of it."""

    def __init__(self, function: Set, costs: Mapping[str, int]) -> None:
        self.function = function
        self.paths = ShortestPaths(function, function.support, costs)
        self.names = self.paths.diagram.names
        self.support = frozenset(self.names)
        self.forced: dict[str, bool] = {}
        """Its essential and unacceptable variables."""
        self.wanted: list[str] = []
        """The variables that can help it by being true."""
        for name in self.names:
            low, high = (substitute(function, {name: value}) for value in (False, True))
            if is_empty(low) or is_empty(high):
                self.forced[name] = is_empty(low)
            if not high <= low:
                self.wanted.append(name)

    @cached_property
    def cheapest(self) -> list[str]:
        return next(iter(self.paths))


@dataclass(frozen=True)
class Product:
    """What is left of a problem under some values."""

    factors: list[Factor]
    values: Mapping[str, bool]
    cost: int
    """Of the values."""

    @cached_property
    def by_variable(self) -> dict[str, list[Factor]]:
        found = defaultdict(list)
        for factor in self.factors:
            for name in factor.names:
                found[name].append(factor)
        return dict(found)

    @cached_property
    def independent(self) -> list[Factor]:
        """Factors with disjoint supports, the dearest for their size first."""
        chosen, used = [], set[str]()
        for factor in sorted(self.factors, key=lambda f: -f.paths.cost / len(f.names)):
            if factor.paths.cost and used.isdisjoint(factor.support):
                chosen.append(factor)
                used |= factor.support
        return chosen

    @cached_property
    def bound(self) -> Bound:
        return self.cost + sum(factor.paths.cost for factor in self.independent)

    @property
    def true(self) -> list[str]:
        return [name for name, value in self.values.items() if value]

    def most_common_variable(self) -> str:
        wanted = Counter(name for factor in self.factors for name in factor.wanted)
        return max(self.by_variable, key=lambda name: len(self.by_variable[name]) + wanted[name])


class Reducer:
    """Simplifies products. Only `dominated_variables` may lose an optimum, and it keeps one."""

    def __init__(self, costs: Mapping[str, int], cluster_nodes: int) -> None:
        self.costs = costs
        self._cluster_nodes = cluster_nodes
        self._factors: dict[Set, Factor] = {}

    def product(self, functions: Iterable[Set]) -> Product | None:
        """None if a function is false."""
        factors = self._clustered(functions)
        return None if factors is None else Product(factors, {}, 0)

    def assigned(self, product: Product, values: Mapping[str, bool]) -> Product | None:
        factors = self._clustered(
            substitute(each.function, {n: values[n] for n in each.support.intersection(values)})
            for each in product.factors
        )
        cost = product.cost + sum(self.costs[name] for name, value in values.items() if value)
        return None if factors is None else Product(factors, {**product.values, **values}, cost)

    def reduced(self, product: Product | None, ceiling: Bound) -> Product | None:
        """With the values that all optima below `ceiling` have. None if there can be none."""
        while product and product.bound < ceiling:
            values = self._implied_values(product, ceiling)
            if not values:
                return Product(_strongest(product), product.values, product.cost)
            product = self.assigned(product, values)
        return None

    def dominated_variables(self, product: Product) -> dict[str, bool]:
        """Variables whose place, in every factor, a rival that costs no more can take."""
        dominated: dict[str, bool] = {}
        rivals = set()
        for name, factors in product.by_variable.items():
            wanting = [factor for factor in factors if name in factor.wanted]
            if not wanting:
                dominated[name] = False
            elif name not in rivals:
                for rival in min((factor.wanted for factor in wanting), key=len):
                    if (
                        rival != name
                        and rival not in dominated
                        and self.costs[rival] <= self.costs[name]
                        and all(rival in factor.support for factor in wanting)
                        and _can_replace(rival, name, factors + product.by_variable[rival])
                    ):
                        dominated[name] = False
                        rivals.add(rival)
                        break
        return dominated

    def _implied_values(self, product: Product, ceiling: Bound) -> dict[str, bool]:
        """Essential, unacceptable and unnecessary variables, and those beyond the limit bound."""
        wanted = {name for factor in product.factors for name in factor.wanted}
        bounded = {name for factor in product.independent for name in factor.names}
        slack = math.inf if ceiling == math.inf else ceiling - product.bound
        values = {
            name: False
            for name in product.by_variable
            if (self.costs[name] and name not in wanted)
            or (self.costs[name] >= slack and name not in bounded)
        }
        for factor in product.factors:
            values |= factor.forced  # a clash makes some factor false
        return values

    def _clustered(self, functions: Iterable[Set]) -> list[Factor] | None:
        """Join neighbours in the variable order while they stay small: that tightens the bound."""
        clusters: list[Set] = []
        inner = []
        for function in functions:
            if is_empty(function):
                return None
            if function.var is not None:
                inner.append(function)
        size = 0
        for function in sorted(inner, key=lambda function: -function.level):
            if clusters and size + function.dag_size <= self._cluster_nodes:
                joined = clusters[-1] & function
                if is_empty(joined):
                    return None
                if (size := joined.dag_size) <= self._cluster_nodes:
                    clusters[-1] = joined
                    continue
            clusters.append(function)
            size = function.dag_size
        if len(self._factors) > _REMEMBERED_FACTORS:
            self._factors.clear()
        for function in clusters:
            if function not in self._factors:
                self._factors[function] = Factor(function, self.costs)
        return [self._factors[function] for function in dict.fromkeys(clusters)]


def _can_replace(rival: str, name: str, factors: Iterable[Factor]) -> bool:
    return all(
        substitute(factor.function, {name: True})
        <= substitute(factor.function, {name: False, rival: True})
        for factor in factors
    )


def _strongest(product: Product) -> list[Factor]:
    """Constraint dominance: drop each factor that another implies."""
    return [
        factor
        for factor in product.factors
        if not any(
            other is not factor and other.function <= factor.function
            for other in dict.fromkeys(
                product.by_variable[factor.names[0]] + product.by_variable[factor.names[-1]]
            )
        )
    ]
