"""Implicit tables that keep the user's rules, and build their BDDs only when those are needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from typing import Any

from implicit_cover.base.errors import TooLarge, WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import Set, is_empty, substitute
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.sets.building import Builder
from implicit_cover.implicit.sets.conditions import Clauses, Rules, fitting_copies, obeys
from implicit_cover.implicit.sets.layout import Held, Layout
from implicit_cover.implicit.table import SHARED_BY_PARTS, ImplicitTable

QUICK_NODES = 300_000
"""A BDD of this size is built in a fraction of a second."""


def count_sets(layout: Layout, rules: Rules, node_budget: int = Options.node_budget) -> int:
    layout = Layout(layout.elements, fitting_copies(rules, layout.copies))
    members = Builder(layout, rules, 0, node_budget, Search()).members(rules)
    return Diagram(members, layout.names).count()


def told_count(layout: Layout, rules: Rules) -> str:
    """For a `repr`, which must neither fail nor take long."""
    try:
        return f"{Decimal(count_sets(layout, rules, QUICK_NODES)):,}"
    except TooLarge:
        return "uncounted"


class StatedTable(ImplicitTable):
    """`solve` calls `build` within its limits. Any other use of a BDD builds them all at once."""

    def __init__(self, layout: Layout, rules: Rules, *more: object) -> None:
        self.layout, self.rules, self._arguments = layout, rules, (layout, rules, *more)
        self.scale = 1
        self.column_name, self.selected_as = layout.name_of, layout.counted
        self.label_of = layout.label_of

    def build(self, node_budget: int, search: Search[Any]) -> None:
        if "bdd" not in vars(self):
            search.note(phase="build")
            vars(self).update(vars(self._built(node_budget, search)) | vars(self))

    def builds_quickly(self, options: Options, search: Search[Any]) -> bool:
        with suppress(TooLarge):
            self.build(min(QUICK_NODES, options.node_budget), search)
        return "bdd" in vars(self)

    def _built(self, node_budget: int, search: Search[Any]) -> ImplicitTable:
        raise NotImplementedError

    def __getattr__(self, name: str) -> Any:
        if name not in (*SHARED_BY_PARTS, "rows", "columns"):
            raise AttributeError(name)
        self.build(Options.node_budget, Search())
        return vars(self)[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments


class CoverTable(StatedTable):
    """Its columns are the sets, and its rows are the elements at some places."""

    def __init__(
        self,
        layout: Layout,
        rules: Rules,
        classes: Sequence[tuple[int, Rules]],
        scale: int,
        places: Sequence[int],
    ) -> None:
        """`classes` has each cost with its family, from the cheapest up."""
        fitting = [fitting_copies(rules + family, layout.copies) for _, family in classes]
        copies = [max(own) for own in zip(*fitting, strict=True)] or layout.copies
        super().__init__(Layout(layout.elements, copies), rules, classes, scale, places)
        self.classes, self.scale, self.places = classes, scale, places
        self.row_name, self.row_count = layout.elements.__getitem__, len(places)
        self.suits_sat = (
            len(classes) == 1 == max(copies, default=0)
            and classes[0][0] > 0
            and any(isinstance(condition, Clauses) for condition in rules + classes[0][1])
        )
        """SAT can stand in for the BDD of its columns."""

    @cached_property
    def least_cost(self) -> int:
        return super().least_cost if any(cost < 0 for cost, _ in self.classes) else 0

    def cost_of_set(self, held: Held) -> int:
        """By the user's rules alone. Raises `WrongAnswer` unless the set is a column."""
        if all(at <= self.layout.copies[place] for place, at in held.items()):
            for cost, family in self.classes:
                if obeys(held, self.rules + family):
                    return cost
        raise WrongAnswer(f"{dict(self.layout.named(held))} is no column")

    def builder(self, node_budget: int, search: Search[Any], more: Rules = ()) -> Builder:
        rules = sum((family for _, family in self.classes), self.rules) + more
        return Builder(self.layout, rules, len(self.layout.elements), node_budget, search)

    def built_by(self, builder: Builder) -> ImplicitTable:
        bdd, classes = builder.bdd, dict[Any, Set]()
        columns = bdd.false
        for cost, family in self.classes:
            new = builder.members(self.rules + family) & ~columns
            classes[cost], columns = classes.get(cost, bdd.false) | new, columns | new
        rows = builder.numbered(dict.fromkeys(self.places, bdd.true))
        ones = builder.numbered({place: builder.holding[place] for place in self.places})
        names = builder.index, self.layout.names
        return ImplicitTable(bdd, *names, rows, columns, ones, None, classes)

    def _built(self, node_budget: int, search: Search[Any]) -> ImplicitTable:
        return self.built_by(self.builder(node_budget, search))


class HittingTable(StatedTable):
    """Its rows are the sets, and its columns are the elements, labelled by their places."""

    def __init__(self, layout: Layout, rules: Rules, costs: Sequence[int], scale: int) -> None:
        super().__init__(layout, rules, costs, scale)
        self.element_costs, self.scale = costs, scale
        self.row_name, self.label_of = layout.name_of, layout.place
        self.column_name = self.selected_as = layout.elements.__getitem__

    @cached_property
    def least_cost(self) -> int:
        return sum(min(cost, 0) for cost in self.element_costs)

    def require_hit_by(self, places: Sequence[int]) -> None:
        absent = {name: False for place in places for name in self.layout.digits[place]}
        if not is_empty(substitute(self.rows, absent)):
            raise WrongAnswer("some set holds no chosen element")

    def _built(self, node_budget: int, search: Search[Any]) -> ImplicitTable:
        places = range(len(self.layout.elements))
        builder = Builder(self.layout, self.rules, len(places), node_budget, search)
        true, by_cost = builder.bdd.true, defaultdict(list)
        for place, cost in enumerate(self.element_costs):
            by_cost[cost].append(place)
        return ImplicitTable(
            builder.bdd,
            self.layout.names,
            builder.index,
            rows=builder.members(self.rules),
            columns=builder.numbered(dict.fromkeys(places, true)),
            ones=builder.numbered({place: builder.holding[place] for place in places}),
            costs={at: builder.numbered(dict.fromkeys(own, true)) for at, own in by_cost.items()},
        )
