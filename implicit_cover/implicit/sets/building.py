"""From rules on sets to BDDs, in a variable order that suits them all."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import Any

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import declare_with_twins
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set, in_order, manager
from implicit_cover.implicit import thresholds
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.listing import selection
from implicit_cover.implicit.ordering import column_order
from implicit_cover.implicit.sets.conditions import (
    MOST_STATES,
    Automaton,
    Clauses,
    Condition,
    Connected,
    Outside,
    Rules,
    Weighing,
)
from implicit_cover.implicit.sets.connected import connected_sets
from implicit_cover.implicit.sets.layout import Layout

_SECONDS_PER_NODE = 3e-6


class Builder:
    """One manager for some families. Its `index` variables stand on top, and number `lines`."""

    def __init__(
        self, layout: Layout, rules: Rules, lines: int, node_budget: int, search: Search[Any]
    ) -> None:
        self._layout, self._search = layout, search
        self.bdd = bdd = manager()
        self.index = [f"#index{bit}" for bit in range(lines.bit_length())]
        conditions, count = list(_leaves(rules)), len(layout.elements)
        ends = (own.hidden.stop - 1 for own in conditions if isinstance(own, Clauses))
        digits = layout.digits + [{f"#hidden{at}": 1} for at in range(count, max(ends, default=0))]
        order = _order(conditions, count, len(digits))
        self._order = [place for place in order if place < count]
        names = [name for place in order for name in reversed(digits[place])]
        declare_with_twins(bdd, [*reversed(self.index), *names])
        self.holding = [reduce(or_, map(bdd.var, own)) for own in digits]
        """For each place, the sets with a copy of its element."""
        self._budget = NodeBudget(bdd, node_budget)
        self._known: dict[Condition, Set] = {
            Weighing({place: 1}, None, most): None
            for place, most in enumerate(layout.copies)
            if most & (most + 1) or not most
        }
        self._ranges = tuple(self._known)
        """They keep the digits of an element from spelling too many copies."""

    def members(self, rules: Rules) -> Set:
        try:
            return self._all(map(self._function, dict.fromkeys(self._ranges + rules)))
        except Outgrown:
            raise TooLarge(f"these sets outgrow {self._budget.nodes:,} BDD nodes") from None

    def numbered(self, functions: Mapping[int, Set]) -> Set:
        """Each function where the index has its number."""
        return selection(self.bdd, self.index, functions)

    def _all(self, functions: Iterable[Set]) -> Set:
        return conjunction(self.bdd.true, functions, self._budget, self._search)

    def _function(self, condition: Condition) -> Set:
        if self._known.get(condition) is None:
            self._known[condition] = function = self._built(condition)
            self._search.spend(_SECONDS_PER_NODE * function.dag_size)
        return self._known[condition]

    def _built(self, condition: Condition) -> Set:
        match condition:
            case Weighing(weights, least, most):
                above = self.bdd.true if least is None else self._reaching(weights, least)
                return above if most is None else above & ~self._reaching(weights, most + 1)
            case Clauses(clauses, hidden):
                holding, false = self.holding, self.bdd.false
                models = self._all(
                    reduce(or_, (holding[at - 1] if at > 0 else ~holding[~at] for at in own), false)
                    for own in clauses
                )
                with self._budget.enforced():
                    return self.bdd.exist([holding[at - 1].var for at in hidden], models)
            case Automaton():
                return self._accepted(condition)
            case Connected(graph):
                return self._accepted(connected_sets(graph, self._order, self._layout.copies))
            case Outside(family):
                return ~self.members(family)

    def _reaching(self, weights: Mapping[int, int], bound: int) -> Set:
        """A negative weight is a positive one for leaving its variable false."""
        bdd, digits = self.bdd, self._layout.digits
        terms = {
            name: weight * copies
            for place, weight in weights.items()
            for name, copies in digits[place].items()
            if weight
        }
        bound -= sum(weight for weight in terms.values() if weight < 0)
        positive = [
            (abs(terms[name]), bdd.var(name) if terms[name] > 0 else ~bdd.var(name))
            for name in in_order(bdd, terms)
        ]
        return thresholds.at_least(bdd, positive, bound, min(self._budget.nodes, MOST_STATES))

    def _accepted(self, automaton: Automaton) -> Set:
        bdd = self.bdd
        below = [bdd.false, *(bdd.true if at else bdd.false for at in automaton.accepted)]
        for place, layer in zip(self._order[::-1], automaton.layers[::-1], strict=True):
            names = list(self._layout.digits[place])
            spelled = range(1 << len(names))
            choices = (dict(zip(spelled, map(below.__getitem__, at), strict=False)) for at in layer)
            below = [bdd.false, *(selection(bdd, names, own) for own in choices)]
        return below[1]


def _leaves(rules: Rules) -> Iterator[Condition]:
    for condition in dict.fromkeys(rules):
        yield from _leaves(condition.family) if isinstance(condition, Outside) else [condition]


def _order(conditions: Sequence[Condition], count: int, total: int) -> list[int]:
    """Of `total` places, the first `count` of which are those of elements."""
    order = list(range(total))
    if any(isinstance(condition, Automaton) for condition in conditions):
        return order
    scopes: list[list[int]] = []
    for condition in conditions:
        match condition:
            case Clauses(clauses):
                scopes += ([abs(at) - 1 for at in clause] for clause in clauses)
            case Connected(graph):
                scopes += map(list, graph.edges())
            case Weighing(weights) if len(weights) < count:
                scopes.append(list(weights))
    if scopes:
        return column_order(total, scopes, 0)
    # Heavy elements leave few sums that fit, so they go first. The first weighing decides.
    weighings = [own.weights for own in conditions if isinstance(own, Weighing)]
    return sorted(order, key=lambda place: [-abs(own.get(place, 0)) for own in weighings])
