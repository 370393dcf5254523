"""Guards and output sets: Boolean functions of a controller's wires, numbered and kept as BDDs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from implicit_cover._native.cubes import Diagrams, OutOfSteps
from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_CONTROLLER_WIRES

FALSE, TRUE = 0, 1

Node = tuple[int, int, int]
"""A wire, and the sets that are left when it is 0 and when it is 1."""
_MAX_PRODUCTS = 32
"""A label of more pairs (guard, output set) stays whole."""
_STEPS_PER_CUBE = 200
"""A sum of products that takes more steps for each cube allowed is taken to be too long."""
_REORDERED_FROM = 21
"""Wires. With fewer, a BDD is small in any order."""


class Sets:
    """Equal sets have equal numbers. Wires are numbered too: the inputs, and then the outputs."""

    def __init__(self, inputs: int, outputs: int, order: Iterable[int] = ()) -> None:
        from implicit_cover.bdd.backend import declare, manager

        if inputs + outputs > MAX_CONTROLLER_WIRES:
            raise InputError(f"a controller may have {MAX_CONTROLLER_WIRES} inputs and outputs")
        self.inputs, self.outputs = inputs, outputs
        self._names = [f"w{wire}" for wire in range(inputs + outputs)]
        self._bdd = bdd = manager()
        declare(bdd, (self._names[wire] for wire in dict.fromkeys([*order, *self.wires])))
        bdd.configure(reordering=len(self._names) >= _REORDERED_FROM)
        self.functions: list[Any] = [bdd.false, bdd.true]
        self._numbers = {bdd.false: FALSE, bdd.true: TRUE}
        self._meets: dict[tuple[int, int], int] = {}
        self._nodes: dict[int, Node] = {}
        self._products: dict[int, list[tuple[int, int]]] = {}
        self._cubes: dict[tuple[int, int], list[str] | None] = {}
        self.tied: set[int] = set()
        """The output sets that depend on the inputs."""

    @property
    def wires(self) -> range:
        return range(self.inputs + self.outputs)

    def number(self, function: Any) -> int:
        number = self._numbers.setdefault(function, len(self.functions))
        if number == len(self.functions):
            self.functions.append(function)
        return number

    def variable(self, wire: int) -> Any:
        return self._bdd.var(self._names[wire])

    def cube(self, text: str, first_wire: int = 0) -> int:
        """The set of a string of 0, 1 and -."""
        pairs = zip(self._names[first_wire:], text, strict=False)
        return self.number(self._bdd.cube({name: at == "1" for name, at in pairs if at != "-"}))

    def meet(self, one: int, other: int) -> int:
        if (known := self._meets.get((one, other))) is None:
            known = self.number(self.functions[one] & self.functions[other])
            self._meets[one, other] = known
        return known

    def join(self, one: int, other: int) -> int:
        return self.number(self.functions[one] | self.functions[other])

    def minus(self, one: int, other: int) -> int:
        return self.number(self.functions[one] & ~self.functions[other])

    def guard_of(self, label: int) -> int:
        """The inputs for which it allows some output."""
        return self.number(self._bdd.exist(self._names[self.inputs :], self.functions[label]))

    def given(self, number: int, minterm: str) -> int:
        """What is left of a set for these values of the inputs."""
        values = {name: value == "1" for name, value in zip(self._names, minterm, strict=False)}
        return self.number(self._bdd.let(values, self.functions[number])) if values else number

    def products(self, label: int) -> list[tuple[int, int]]:
        """The label as disjoint guards, each with its output set."""
        if label not in self._products:
            pairs: list[tuple[int, int]] = []
            left = guard = self.guard_of(label)
            while left and len(pairs) < _MAX_PRODUCTS:
                outputs = self.given(label, self.member(left)[: self.inputs])
                both = self.meet(left, outputs)
                unlike = self.join(self.minus(both, label), self.minus(label, outputs))
                pairs.append((self.minus(left, self.guard_of(unlike)), outputs))
                left = self.minus(left, pairs[-1][0])
            if left:
                pairs = [(guard, label)]
                self.tied.add(label)
            self._products[label] = pairs
        return self._products[label]

    def node(self, number: int) -> Node:
        """The first test of a set that is not constant."""
        if number not in self._nodes:
            top = self.functions[number]
            low, high = (~top.low, ~top.high) if top.negated else (top.low, top.high)
            self._nodes[number] = int(top.var[1:]), self.number(low), self.number(high)
        return self._nodes[number]

    def below(self, numbers: Iterable[int]) -> Iterator[tuple[int, Node]]:
        """Each set with all that its tests lead to, once, and those first."""
        done, waiting = {FALSE, TRUE}, list(numbers)
        while waiting:
            if (number := waiting.pop()) not in done:
                _, low, high = node = self.node(number)
                if low in done and high in done:
                    done.add(number)
                    yield number, node
                else:
                    waiting += number, low, high

    def member(self, number: int, otherwise: str = "") -> str:
        """A value for each wire. Where both will do it is that in `otherwise`, or else 0."""
        values = list(otherwise.ljust(len(self._names), "0"))
        while number > TRUE:
            wire, low, high = self.node(number)
            is_high = not low or (high != FALSE and values[wire] == "1")
            values[wire], number = ("1", high) if is_high else ("0", low)
        return "".join(values)

    def cubes(self, number: int, most: int) -> list[str] | None:
        """An irredundant sum of products over all wires, unless it has more than `most`."""
        if (number, most) not in self._cubes:
            self._cubes[number, most] = None
            with suppress(OutOfSteps):
                self._cubes[number, most] = self._irredundant(number, most)
        return self._cubes[number, most]

    def _irredundant(self, number: int, most: int) -> list[str] | None:
        diagrams, copies = Diagrams(self.order()), {FALSE: 0, TRUE: 1}
        diagrams.limit_steps(_STEPS_PER_CUBE * most)
        for at, (wire, low, high) in self.below([number]):
            tested = diagrams.variable(wire)
            on, off = diagrams.both(tested, copies[high]), diagrams.only_first(copies[low], tested)
            copies[at] = diagrams.either(on, off)
        cover = diagrams.irredundant(copies[number], copies[number])
        return list(diagrams.cubes(cover)) if diagrams.count(cover) <= most else None

    def order(self) -> list[int]:
        return sorted(self.wires, key=lambda wire: self._bdd.level_of_var(self._names[wire]))

    def adopt(self, nodes: Iterable[tuple[int, Node]], wires: Sequence[int]) -> dict[int, int]:
        """Our number for each of another table's sets, given our wire for each of its wires."""
        numbers = {FALSE: FALSE, TRUE: TRUE}
        for number, (wire, low, high) in nodes:
            on, off = self.functions[numbers[high]], self.functions[numbers[low]]
            numbers[number] = self.number(self._bdd.ite(self.variable(wires[wire]), on, off))
        return numbers
