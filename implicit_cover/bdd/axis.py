"""The variables that label the rows, or the columns, of a table."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from implicit_cover.base.fold import fold
from implicit_cover.bdd.backend import (
    Manager,
    Set,
    and_exists,
    children,
    declare,
    declare_below,
    in_order,
    substitute,
)
from implicit_cover.bdd.diagram import Diagram

Label = int
"""Bit `i` is the value of an axis's variable `i`. As a positional set, it holds element `i`."""


def twin_name(name: str) -> str:
    return f"{name}#twin"


def declare_with_twins(bdd: Manager, names: Iterable[str]) -> None:
    """Add variables at the bottom of the order. That is quicker than letting an axis add twins."""
    declare(bdd, (name for own in names for name in (own, twin_name(own))))


class Axis:
    """A group of variables, each with a twin right below it, for relations between two labels."""

    def __init__(self, bdd: Manager, names: Iterable[str]) -> None:
        self.bdd = bdd
        self.names = tuple(names)
        self.twins = tuple(map(twin_name, self.names))
        self.bits = {name: 1 << index for index, name in enumerate(self.names)}
        self._twin_of = dict(zip(self.names, self.twins, strict=True))
        self._original_of = dict(zip(self.twins, self.names, strict=True))
        declare_below(bdd, self._original_of)

    def exists(self, left: Set, right: Set | None = None) -> Set:
        """Some label satisfies both."""
        return and_exists(left, self.bdd.true if right is None else right, self.names)

    def exists_twin(self, left: Set, right: Set) -> Set:
        """Some second label satisfies both."""
        return and_exists(left, right, self.twins)

    def twin(self, function: Set) -> Set:
        """The same function of the second label."""
        return substitute(function, self._twin_of)

    def swapped(self, relation: Set) -> Set:
        return substitute(relation, self._twin_of | self._original_of)

    @cached_property
    def differ(self) -> Set:
        """The two labels are not the same."""
        return self.twin_first | self.swapped(self.twin_first)

    @cached_property
    def twin_first(self) -> Set:
        """The second label comes before the first, in an order that is total."""
        bdd, before = self.bdd, self.bdd.false
        for name in reversed(in_order(bdd, self.names)):
            twin = bdd.var(self._twin_of[name])
            before = bdd.ite(bdd.var(name), ~twin | before, ~twin & before)
        return before

    def with_several(self, relation: Set) -> Set:
        """Whatever the relation pairs with two or more labels of this axis."""
        return self.exists(relation, self.exists_twin(self.twin(relation), self.twin_first))

    def values(self, label: Label) -> dict[str, bool]:
        return {name: bool(label & bit) for name, bit in self.bits.items()}

    def label(self, values: Mapping[str, bool]) -> Label:
        return sum(bit for name, bit in self.bits.items() if values[name])

    def only(self, label: Label) -> Set:
        """The set of one label."""
        return self.bdd.cube(self.values(label))

    def set_of(self, labels: Iterable[Label]) -> Set:
        return fold(operator.or_, map(self.only, labels), self.bdd.false)

    def at(self, relation: Set, label: Label) -> Set:
        """What the relation pairs with this label."""
        return substitute(relation, self.values(label))

    def pick(self, labels: Set) -> Label:
        """One label of a set that is not empty. It has few false variables on its path."""
        label, false = 0, self.bdd.false
        while labels.var is not None:
            low, high = children(labels)
            if high != false:
                label |= self.bits[labels.var]
            labels = low if high == false else high
        return label

    def count(self, labels: Set) -> int:
        """The exact size of a set of `labels`."""
        return Diagram(labels, self.names).count()

    def members(self, labels: Set) -> Iterator[Label]:
        return Diagram(labels, self.names).members(self.bits)

    def sorted_members(self, labels: Set) -> list[Label]:
        return sorted(Diagram(labels, self.names).all_members(self.bits))
