"""A product of BDDs, with the reductions and the bound of Villa §6.3."""

import math
import operator
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

from implicit_cover.base.search import Bound
from implicit_cover.bdd.backend import Set, is_empty, substitute
from implicit_cover.bdd.paths import ShortestPaths

_REMEMBERED_FACTORS = 20_000
_FEW_VARIABLES = 20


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
    """What the variables already set to true cost."""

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

    def __init__(self, costs: Mapping[str, int], node_budget: int) -> None:
        self.costs = costs
        self._few_variables = min(_FEW_VARIABLES, node_budget.bit_length())
        self._factors: dict[Set, Factor] = {}

    def product(self, functions: Iterable[Set]) -> Product | None:
        """None if a function is false."""
        factors = self._factors_of(functions)
        return None if factors is None else Product(factors, {}, 0)

    def assigned(self, product: Product, values: Mapping[str, bool]) -> Product | None:
        factors = self._factors_of(
            substitute(each.function, {n: values[n] for n in each.support.intersection(values)})
            for each in product.factors
        )
        cost = product.cost + sum(self.costs[name] for name, value in values.items() if value)
        return None if factors is None else Product(factors, {**product.values, **values}, cost)

    def reduced(self, product: Product | None, ceiling: Bound) -> Product | None:
        """With the values that all optima below `ceiling` have. None if there can be none."""
        while product and product.bound < ceiling:
            values = self._implied_values(product, ceiling)
            if values:
                product = self.assigned(product, values)
            elif len(strongest := _strongest(product)) < len(product.factors):
                product = Product(strongest, product.values, product.cost)
            else:
                return product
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

    def _factors_of(self, functions: Iterable[Set]) -> list[Factor] | None:
        """Factors over few variables join into one. Joining sooner would weaken the bound."""
        inner = dict.fromkeys(functions)
        if any(map(is_empty, inner)):
            return None
        factors = [self._factor(function) for function in inner if function.var is not None]
        variables = {name for factor in factors for name in factor.names}
        if len(factors) < 2 or len(variables) > self._few_variables:
            return factors
        return self._factors_of([reduce(operator.and_, inner)])

    def _factor(self, function: Set) -> Factor:
        if function not in self._factors:
            if len(self._factors) > _REMEMBERED_FACTORS:
                self._factors.clear()
            self._factors[function] = Factor(function, self.costs)
        return self._factors[function]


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
