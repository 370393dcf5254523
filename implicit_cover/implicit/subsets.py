"""Families of sets over named elements, as the columns of an implicit table, without dd."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from copy import copy
from decimal import Decimal
from itertools import combinations
from typing import Any

from implicit_cover.base.costs import Cost, scale_costs
from implicit_cover.base.errors import InputError, TooLarge, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.axis import Axis, declare_with_twins
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set, manager
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit import thresholds
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.table import ImplicitTable

_MOST_NODES = 5_000_000
"""Python builds these one by one, so more would take minutes."""


class Subsets:
    """All subsets of the elements. Each method gives those of them that also meet a condition.

    `&`, `|` and `-` combine families that come from the same `Subsets`.

    >>> bins = Subsets("abc").weighing({"a": 4, "b": 3, "c": 2}, at_most=6)
    >>> bins.count, bins.table()
    (6, <ImplicitTable: 3 rows, 6 columns>)
    """

    def __init__(self, elements: Iterable[Hashable]) -> None:
        self.elements = tuple(elements)
        self._places = {element: place for place, element in enumerate(self.elements)}
        if len(self._places) < len(self.elements):
            twice = next(at for place, at in enumerate(self.elements) if self._places[at] != place)
            raise InputError(f"the element {twice!r} occurs twice")
        self._row_names = [f"r{bit}" for bit in range(len(self.elements).bit_length())]
        self._names = [f"e{place}" for place in range(len(self.elements))]
        self._bdd = manager()
        order = [*reversed(self._row_names), *self._names]
        declare_with_twins(self._bdd, order)
        self._members: Set = self._bdd.true

    @classmethod
    def paths(
        cls,
        dag: Any,
        starts: Iterable[Hashable] | None = None,
        ends: Iterable[Hashable] | None = None,
    ) -> Subsets:
        """The nodes of each path in a networkx DAG. By default a path starts and ends anywhere."""
        import networkx

        require_kind(dag, networkx.DiGraph)
        if not networkx.is_directed_acyclic_graph(dag):
            raise InputError(f"the graph has the cycle {networkx.find_cycle(dag)}")
        subsets = cls(networkx.topological_sort(dag))
        first, last = (
            set(map(subsets._place, dag if own is None else own)) for own in (starts, ends)
        )
        successors = [frozenset(map(subsets._place, dag[node])) for node in subsets.elements]

        def step(state: Any, element: Hashable, taken: bool) -> Hashable:
            """A state holds the nodes that may come next, and whether the path may end."""
            (allowed, may_end), place = state, subsets._places[element]
            if not taken:
                return allowed - {place}, may_end
            return (successors[place], place in last) if place in allowed else None

        return subsets.accepted_by((frozenset(first), False), step, lambda state: state[1])

    @property
    def count(self) -> int:
        return Diagram(self._members, self._names).count()

    def weighing(
        self,
        weights: Mapping[Any, Cost],
        *,
        at_least: Cost | None = None,
        at_most: Cost | None = None,
    ) -> Subsets:
        """The sets whose weights add up to a sum within these limits. Other elements weigh 0."""
        require_kind(weights, Mapping, preface="the weights must be")  # type: ignore[type-abstract]
        places = list(map(self._place, weights))
        (least, most, *scaled), _ = scale_costs([at_least or 0, at_most or 0, *weights.values()])
        terms = sorted(zip(places, scaled, strict=True))
        members = self._bdd.true
        if at_least is not None:
            members &= self._reaching(terms, least)
        if at_most is not None:
            members &= ~self._reaching(terms, most + 1)
        return self._within([members])

    def sized(
        self,
        *,
        at_least: int | None = None,
        at_most: int | None = None,
        among: Iterable[Hashable] | None = None,
    ) -> Subsets:
        """The sets with so many elements, or with so many of those `among`."""
        ones = dict.fromkeys(self.elements if among is None else among, 1)
        return self.weighing(ones, at_least=at_least, at_most=at_most)

    def without_conflicts(self, conflicts: Iterable[Iterable[Hashable]]) -> Subsets:
        """The sets with at most one element of each pair or group, such as a graph's edges."""
        groups = (
            [self._variable(self._place(element)) for element in group] for group in conflicts
        )
        return self._within(
            [~(one & other) for own in groups for one, other in combinations(own, 2)]
        )

    def accepted_by(
        self,
        start: Hashable,
        step: Callable[[Any, Any, bool], Hashable | None],
        accepts: Callable[[Any], bool] | None = None,
    ) -> Subsets:
        """The sets that a finite automaton accepts as it reads the elements in their order.

        `step(state, element, taken)` gives the next state, or None to reject. Without `accepts`,
        every state accepts.
        """
        layers: list[dict[Hashable, tuple[Hashable, Hashable]]] = []
        states: dict[Hashable, None] = {start: None}
        size = 0
        for element in self.elements:
            layers.append(
                {at: (step(at, element, False), step(at, element, True)) for at in states}
            )
            states = {at: None for pair in layers[-1].values() for at in pair if at is not None}
            if (size := size + len(states)) > _MOST_NODES:
                raise TooLarge(f"the automaton reaches over {_MOST_NODES:,} states")
        bdd = self._bdd
        below = {state: bdd.true for state in states if accepts is None or accepts(state)}
        for place, layer in reversed(list(enumerate(layers))):
            variable = self._variable(place)
            below = {
                state: bdd.ite(variable, below.get(high, bdd.false), below.get(low, bdd.false))
                for state, (low, high) in layer.items()
            }
        return self._within([below.get(start, bdd.false)])

    def table(
        self, costs: Mapping[Cost, Subsets] | None = None, rows: Iterable[Hashable] | None = None
    ) -> ImplicitTable:
        """Cover each element, or each of `rows`, with these sets.

        Each costs 1, or the least cost whose family holds it. A set that none holds is no column.
        """
        if isinstance(rows, Mapping):  # It would pass for a list of its keys.
            raise InputError(
                "demands are not supported; to cover each element once, give list(rows)"
            )
        bdd, axis = self._bdd, Axis(self._bdd, self._row_names)
        places = sorted(set(map(self._place, self.elements if rows is None else rows)))
        ones, columns, classes = bdd.false, bdd.false, {}
        for place in places:
            ones |= axis.only(place) & self._variable(place)
        families = (
            {1: self} if costs is None else require_kind(costs, dict, preface="the costs must be")
        )
        for _, cost in sorted(zip(scale_costs(list(families))[0], families, strict=True)):
            classes[cost] = (self & families[cost])._members & ~columns
            columns |= classes[cost]
        table = ImplicitTable(
            bdd, self._row_names, self._names, axis.set_of(places), columns, ones, None, classes
        )
        elements = self.elements
        table.row_name = elements.__getitem__
        table.column_name = lambda label: (
            "{" + " ".join(str(elements[at]) for at in bits(label)) + "}"
        )
        return table

    def sets_in(self, selected: Iterable[Mapping[str, bool]]) -> list[list[Hashable]]:
        """A result's `selected`, as lists of elements. An element may be in more than one."""
        pairs = list(zip(self.elements, self._names, strict=True))
        return [[element for element, name in pairs if column[name]] for column in selected]

    def __and__(self, other: Subsets) -> Subsets:
        return self._within([self._members_of(other)])

    def __or__(self, other: Subsets) -> Subsets:
        return self._with(self._members | self._members_of(other))

    def __sub__(self, other: Subsets) -> Subsets:
        return self._within([~self._members_of(other)])

    def __repr__(self) -> str:
        return f"<Subsets: {Decimal(self.count):,} sets of {len(self.elements):,} elements>"

    def _place(self, element: Hashable) -> int:
        if not isinstance(element, Hashable) or element not in self._places:
            raise InputError(f"{element!r:.60} is not one of the elements")
        return self._places[element]

    def _variable(self, place: int) -> Set:
        return self._bdd.var(self._names[place])

    def _members_of(self, other: Subsets) -> Set:
        if require_kind(other, Subsets)._bdd is not self._bdd:
            raise InputError("families can be combined only if they come from the same Subsets")
        return other._members

    def _with(self, members: Set) -> Subsets:
        narrowed = copy(self)
        narrowed._members = members
        return narrowed

    def _within(self, conditions: list[Set]) -> Subsets:
        budget = NodeBudget(self._bdd, Options.node_budget)
        try:
            return self._with(
                conjunction(self._bdd.true, [self._members, *conditions], budget, Search())
            )
        except Outgrown:
            raise TooLarge(f"these sets outgrow {Options.node_budget:,} BDD nodes") from None

    def _reaching(self, terms: Sequence[tuple[int, int]], bound: int) -> Set:
        """A negative weight is a positive one for leaving its element out."""
        bound -= sum(weight for _, weight in terms if weight < 0)
        positive = [
            (abs(weight), self._variable(place) if weight > 0 else ~self._variable(place))
            for place, weight in terms
            if weight
        ]
        return thresholds.at_least(self._bdd, positive, bound, _MOST_NODES)
