"""Guards and output sets: Boolean functions of a controller's wires, numbered and kept as BDDs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_CONTROLLER_WIRES

FALSE, TRUE = 0, 1

Node = tuple[int, int, int]
"""A wire, and the sets that are left when it is 0 and when it is 1."""
Cube = tuple[tuple[int, bool], ...]
"""The value of some wires."""

_MAX_PRODUCTS = 32
"""A label of more pairs (guard, output set) stays whole."""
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
        self._covers: dict[tuple[int, int], tuple[int, list[Cube]]] = {}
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

    def cubes(self, number: int, most: int) -> list[Cube] | None:
        """An irredundant sum of products (Minato and Morreale), unless it has more than `most`."""
        cover = self._cover(number, number, most)
        return cover[1] if cover else None

    def _cover(self, lower: int, upper: int, most: int) -> tuple[int, list[Cube]] | None:
        if lower == FALSE or upper == TRUE:
            return (TRUE, [()]) if lower else (FALSE, [])
        if known := self._covers.get((lower, upper)):
            return known
        top = min(self.functions[lower], self.functions[upper], key=lambda function: function.level)
        wire = int(top.var[1:])
        (lower_0, lower_1), (upper_0, upper_1) = (self._halves(at, wire) for at in (lower, upper))
        if not (
            (off := self._cover(self.minus(lower_0, upper_1), upper_0, most))
            and (on := self._cover(self.minus(lower_1, upper_0), upper_1, most))
        ):
            return None
        rest = self.join(self.minus(lower_0, off[0]), self.minus(lower_1, on[0]))
        both = self._cover(rest, self.meet(upper_0, upper_1), most)
        if not both or len(off[1]) + len(on[1]) + len(both[1]) > most:
            return None
        cubes = [((wire, False), *cube) for cube in off[1]]
        cubes += [((wire, True), *cube) for cube in on[1]]
        covered = self.join(self._tested(wire, off[0], on[0]), both[0])
        self._covers[lower, upper] = cover = covered, cubes + both[1]
        return cover

    def _halves(self, number: int, wire: int) -> Sequence[int]:
        function, name = self.functions[number], self._names[wire]
        return [self.number(self._bdd.let({name: value}, function)) for value in (False, True)]

    def _tested(self, wire: int, low: int, high: int) -> int:
        functions = self.functions
        return self.number(self._bdd.ite(self.variable(wire), functions[high], functions[low]))

    def order(self) -> list[int]:
        return sorted(self.wires, key=lambda wire: self._bdd.level_of_var(self._names[wire]))

    def adopt(self, nodes: Iterable[tuple[int, Node]], wires: Sequence[int]) -> dict[int, int]:
        """Our number for each of another table's sets, given our wire for each of its wires."""
        numbers = {FALSE: FALSE, TRUE: TRUE}
        for number, (wire, low, high) in nodes:
            numbers[number] = self._tested(wires[wire], numbers[low], numbers[high])
        return numbers
