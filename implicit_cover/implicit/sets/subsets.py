"""Families of sets over named elements, from which implicit tables are stated without dd."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from copy import copy
from itertools import combinations
from typing import Any

import networkx

from implicit_cover.base.costs import Cost, scale_costs
from implicit_cover.base.errors import InputError, described, require_kind
from implicit_cover.implicit.sets import conditions
from implicit_cover.implicit.sets.conditions import Clauses, Condition, Rules
from implicit_cover.implicit.sets.demands import DemandTable, Terms
from implicit_cover.implicit.sets.layout import Layout
from implicit_cover.implicit.sets.tables import CoverTable, HittingTable, count_sets, told_count
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.implicit.validation import scaled_costs


class Subsets:
    """All subsets of the elements. Each method gives those of them that also meet a condition.

    `copies` says how often one set may hold an element, which is otherwise once. `&`, `|` and `-`
    combine families that come from the same `Subsets`.

    >>> bins = Subsets("abc").weighing({"a": 4, "b": 3, "c": 2}, at_most=6)
    >>> bins.count, bins.table()
    (6, <ImplicitTable: 3 rows, 6 columns>)
    """

    def __init__(
        self, elements: Iterable[Hashable], copies: Mapping[Any, int] | None = None
    ) -> None:
        self.elements = tuple(elements)
        for element, times in Counter(self.elements).items():
            if times > 1:
                raise InputError(f"the element {element!r} occurs twice")
        self._layout = Layout(self.elements, [1] * len(self.elements))
        if copies is not None:
            given = self._by_place(copies, "copies")
            most = [_whole(given.get(at, 1), "copies") for at in range(len(self.elements))]
            self._layout = Layout(self.elements, most)
        self._rules: Rules = ()

    @classmethod
    def from_clauses(
        cls, clauses: Iterable[Iterable[int]], elements: Iterable[Hashable]
    ) -> Subsets:
        """The true variables of each model of some DIMACS clauses.

        Elements that are all numbers from 1 are the variables themselves, and any others name the
        variables 1, 2, ... in turn. A variable that is no element is left out of the sets.

        >>> Subsets.from_clauses([[1, 2], [-1, -2]], ["tea", "coffee", "cake"]).count
        4
        """
        subsets, count = cls(elements), 0
        are_numbers = all(_is_whole(at) and at > 0 for at in subsets.elements)  # type: ignore[operator]
        numbers: dict[Any, int] = {}
        for count, element in enumerate(subsets.elements, 1):
            numbers[element if are_numbers else count] = count

        def renumbered(literal: int) -> int:
            if not _is_whole(literal) or not literal:
                raise InputError(f"a literal is a whole number other than 0, not {literal!r:.40}")
            return numbers.setdefault(abs(literal), len(numbers) + 1) * (1 if literal > 0 else -1)

        given = (require_kind(clause, Iterable, preface="a clause must be") for clause in clauses)  # type: ignore[type-abstract]
        own = [list(map(renumbered, clause)) for clause in given]
        return subsets._within(Clauses(own, range(count + 1, len(numbers) + 1)))

    @classmethod
    def from_graphillion(cls, family: Any) -> Subsets:
        """The members of a `GraphSet`, `VertexSetSet` or `setset`, over its present universe."""
        if not hasattr(family, "dumps") or not hasattr(family, "universe"):
            raise InputError(f"this takes a family of Graphillion's, not {described(family)}")
        has_edges = hasattr(family, "graph_size")  # The third part of an edge is its weight.
        subsets = cls(at[:2] if has_edges else at for at in family.universe())
        # Each line is a node of a ZDD, with its level and its children. The root comes last.
        lines = [line.split() for line in family.dumps().splitlines() if line != "."]
        nodes = {node: (int(rest[0]) - 1, rest[1:]) for node, *rest in lines if rest}

        def step(node: str, element: Hashable, taken: int) -> str | None:
            place, children = nodes.get(node, (-1, []))
            child = children[taken] if place == subsets._layout.places[element] else None
            return (None if taken else node) if child is None else child

        return subsets.accepted_by(lines[-1][0], step, "T".__eq__)

    @classmethod
    def paths(
        cls,
        dag: Any,
        starts: Iterable[Hashable] | None = None,
        ends: Iterable[Hashable] | None = None,
    ) -> Subsets:
        """The nodes of each path in a networkx `dag` from `starts` to `ends`, by default any."""
        require_kind(dag, networkx.DiGraph)
        if not networkx.is_directed_acyclic_graph(dag):
            raise InputError(f"the graph has the cycle {networkx.find_cycle(dag)}")
        subsets = cls(networkx.topological_sort(dag))
        place_of = subsets._layout.place
        first, last = (set(map(place_of, dag if own is None else own)) for own in (starts, ends))
        successors = [sum(1 << place_of(at) for at in dag[node]) for node in subsets.elements]

        def step(state: tuple[int, bool], element: Hashable, taken: int) -> Hashable:
            """A state holds the nodes that may come next, and whether the path may end."""
            (allowed, may_end), place = state, place_of(element)
            if not taken:
                return allowed & ~(1 << place), may_end
            return (successors[place], place in last) if allowed >> place & 1 else None

        start = sum(1 << place for place in first), False
        return subsets.accepted_by(start, step, lambda state: state[1])

    @property
    def count(self) -> int:
        """The exact number of sets. It builds their BDD in this process, without limits."""
        return count_sets(self._layout, self._rules)

    def weighing(
        self,
        weights: Mapping[Any, Cost],
        *,
        at_least: Cost | None = None,
        at_most: Cost | None = None,
    ) -> Subsets:
        """The sets whose `weights` add up to `at_least` and `at_most`. Other elements weigh 0."""
        given = self._by_place(weights, "weights")
        (least, most, *scaled), _ = scale_costs([at_least or 0, at_most or 0, *given.values()])
        limits = None if at_least is None else least, None if at_most is None else most
        return self._within(conditions.Weighing(dict(zip(given, scaled, strict=True)), *limits))

    def sized(
        self,
        *,
        at_least: int | None = None,
        at_most: int | None = None,
        among: Iterable[Hashable] | None = None,
    ) -> Subsets:
        """The sets with `at_least` and `at_most` so many elements, or of those `among`.

        Each copy counts.

        >>> Subsets("abc").sized(at_least=1, among="ab").count
        6
        """
        ones = dict.fromkeys(self.elements if among is None else among, 1)
        return self.weighing(ones, at_least=at_least, at_most=at_most)

    def without_conflicts(self, conflicts: Iterable[Iterable[Hashable]]) -> Subsets:
        """The sets with at most one element of each pair or group, such as a graph's edges."""
        groups = ([~self._layout.place(element) for element in group] for group in conflicts)
        clauses = [list(pair) for group in groups for pair in combinations(group, 2)]
        return self._within(Clauses(clauses, range(end := len(self.elements) + 1, end)))

    def connected_in(self, graph: Any) -> Subsets:
        """The sets that are connected in a networkx graph, which the empty one is not."""
        if require_kind(graph, networkx.Graph).is_directed():
            raise InputError("the graph is directed; give graph.to_undirected()")
        for element in self.elements:
            if element not in graph:
                raise InputError(f"the element {element!r:.60} is no node of the graph")
        own = networkx.Graph(graph.subgraph(self.elements))
        return self._within(conditions.Connected(networkx.relabel_nodes(own, self._layout.places)))

    def accepted_by(
        self,
        start: Hashable,
        step: Callable[[Any, Any, Any], Hashable | None],
        accepts: Callable[[Any], bool] | None = None,
    ) -> Subsets:
        """The sets that a finite automaton accepts as it reads the elements in their order.

        `step(state, element, taken)` gives the next state, or None to reject. `taken` is a bool,
        or the number of copies if there may be several. The first state is `start`, and
        `accepts(state)` judges the last. Without `accepts`, every state accepts.
        """
        elements, copies = self.elements, self._layout.copies

        def read(state: Hashable, place: int, taken: int) -> Hashable | None:
            return step(state, elements[place], taken if copies[place] > 1 else taken > 0)

        return self._within(
            conditions.unfolded(start, read, accepts or (lambda _: True), enumerate(copies))
        )

    def table(
        self,
        costs: Mapping[Cost, Subsets] | None = None,
        rows: Iterable[Hashable] | Mapping[Any, int] | None = None,
        *,
        exact: bool = False,
        element_costs: Mapping[Any, Cost] | None = None,
        limits: Iterable[tuple[Subsets, int]] = (),
    ) -> ImplicitTable:
        """Cover each element, or each of `rows`, with these sets.

        Each costs 1, or else `costs` maps costs to families. A set then has the least cost whose
        family holds it, and one that none holds is no column. `rows` may be a dict of demands, and
        with `exact` none is exceeded. Each copy adds its entry in `element_costs` to the cost of
        its set. `limits` pairs families with the most sets that a cover may take from each.
        """
        wanted = self.elements if rows is None else rows
        given = wanted if isinstance(wanted, Mapping) else dict.fromkeys(wanted, 1)
        demands = {at: _whole(own, "a demand") for at, own in self._by_place(given, "rows").items()}
        families = (
            {1: self} if costs is None else require_kind(costs, dict, preface="the costs must be")
        )
        extras = self._by_place({} if element_costs is None else element_costs, "element costs")
        scaled, scale = scaled_costs([*families, *extras.values()])
        priced = zip(scaled, map(self._rules_of, families.values()), strict=False)
        classes = sorted(priced, key=lambda pair: pair[0])
        terms = Terms(
            {place: demands[place] for place in sorted(demands) if demands[place] or exact},
            exact,
            {place: at for place, at in zip(extras, scaled[len(classes) :], strict=True) if at},
            list(map(self._limit, limits)),
        )
        table = CoverTable(self._layout, self._rules, classes, scale, list(terms.demands))
        counts_copies = isinstance(rows, Mapping) and max(table.layout.copies, default=0) > 1
        return DemandTable(table, terms) if terms.features or counts_copies else table

    def hitting_table(self, costs: Mapping[Any, Cost] | None = None) -> ImplicitTable:
        """Choose elements so that each of these sets holds one. Their `costs` default to 1."""
        given = self._by_place({} if costs is None else costs, "costs")
        scaled = scaled_costs([given.get(place, 1) for place in range(len(self.elements))])
        return HittingTable(self._layout, self._rules, *scaled)

    def interaction_table(
        self, strength: int = 2, among: Iterable[Hashable] | None = None
    ) -> ImplicitTable:
        """Choose sets that show each feasible way for `strength` elements to be in or out.

        The elements are those `among`, by default all.
        """
        from implicit_cover.implicit.sets.interactions import InteractionTable

        places = sorted(set(map(self._layout.place, self.elements if among is None else among)))
        if not _is_whole(strength) or not 1 <= strength <= len(places):
            raise InputError(f"the strength must be from 1 to {len(places)}, not {strength!r:.40}")
        if max(self._layout.copies) > 1:
            raise InputError("an interaction table takes no elements with copies")
        return InteractionTable(self._layout, self._rules, places, strength)

    def sets_in(self, selected: Iterable[Mapping[Any, int]]) -> list[list[Hashable]]:
        """A result's `selected`, as lists of elements. An element may be in more than one."""
        layout, sets = self._layout, []
        for counted in selected:
            held = layout.held_in(require_kind(counted, dict, preface="each set must be"))
            sets.append(list(layout.named(held).elements()))
        return sets

    def __and__(self, other: Subsets) -> Subsets:
        return self._within(*self._rules_of(other))

    def __or__(self, other: Subsets) -> Subsets:
        united = copy(self)
        united._rules = conditions.either(self._rules, self._rules_of(other))
        return united

    def __sub__(self, other: Subsets) -> Subsets:
        return self._within(conditions.Outside(self._rules_of(other)))

    def __repr__(self) -> str:
        count = told_count(self._layout, self._rules)
        return f"<Subsets: {count} sets of {len(self.elements):,} elements>"

    def _by_place(self, values: Mapping[Any, Any], what: str) -> dict[int, Any]:
        require_kind(values, Mapping, preface=f"the {what} must be")  # type: ignore[type-abstract]
        return {self._layout.place(element): value for element, value in values.items()}

    def _rules_of(self, other: Subsets) -> Rules:
        if require_kind(other, Subsets)._layout is not self._layout:
            raise InputError("families can be combined only if they come from the same Subsets")
        return other._rules

    def _limit(self, pair: tuple[Subsets, int]) -> tuple[Rules, int]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"a limit is a pair of a family and a number, not {described(pair)}")
        return self._rules_of(pair[0]), _whole(pair[1], "a limit")

    def _within(self, *more: Condition) -> Subsets:
        narrowed = copy(self)
        narrowed._rules = tuple(dict.fromkeys(self._rules + more))
        return narrowed


def _is_whole(number: object) -> bool:
    return hasattr(number, "__index__")


def _whole(number: Any, what: str) -> int:
    if not _is_whole(number) or not 0 <= number < 2**40:
        raise InputError(f"{what} must be a whole number from 0 and below 2^40, not {number!r:.40}")
    return int(number)
