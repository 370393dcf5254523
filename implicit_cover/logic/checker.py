"""Checks that a sum of products gives a function. Shares only the model with the engines.

Few inputs are checked on whole truth tables, and many by splitting cubes. No diagram is involved.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from implicit_cover.base.errors import WrongAnswer, require_kind
from implicit_cover.base.ternary import bits, excluded_by_value, meet
from implicit_cover.logic.function import LogicFunction, Region

_WIDEST_TRUTH_TABLE = 15


class WrongCover(WrongAnswer):
    """At the point `inputs`, the answer gives the wrong value for `output`."""

    def __init__(self, output: str, inputs: str, expected: int) -> None:
        super().__init__(output, inputs, expected)
        self.output = output
        self.inputs = inputs
        self.expected = expected

    @property
    def witness(self) -> dict[str, object]:
        return {"output": self.output, "inputs": self.inputs}

    def __str__(self) -> str:
        demand = f"on input {self.inputs}, output {self.output} must be {self.expected}"
        return f"{demand}, but the answer gives {1 - self.expected}"


def check(function: LogicFunction, answer: LogicFunction) -> None:
    """Raise `WrongAnswer` unless the 1s of the answer's terms give all that `function` specifies.

    Signals are matched by name if both have the same names, and else by position. An answer that
    states its phase is taken at its word, and any other has the phase that `function` asks for.

    >>> either = LogicFunction.from_truth_table("0111")
    >>> try:
    ...     check(either, LogicFunction.from_terms([("1-", "1")]))
    ... except WrongCover as wrong:
    ...     print(wrong)
    on input 01, output f must be 1, but the answer gives 0
    """
    require_kind(function, LogicFunction)
    require_kind(answer, LogicFunction, preface="the answer must be")
    inputs = _positions(function.input_names, answer.input_names, "inputs")
    outputs = _positions(function.output_names, answer.output_names, "outputs")
    answer = answer.as_cover()
    function = _in_the_phase_of(answer, function, outputs)
    aligned = {cube: "".join([cube[at] for at in inputs]) for cube, _ in answer.terms}
    width = function.inputs.width
    points = _TruthTables(width) if width <= _WIDEST_TRUTH_TABLE else _Splitting()
    for output, name in enumerate(function.output_names):
        ones, zeros = function.regions(output)
        cover = [aligned[cube] for cube in answer.cubes(outputs[output])]
        negated = (output in function.complement) != (output in function.inverted)
        for point in points.of(Region(ones.inside, ones.outside + cover)):
            raise WrongCover(name, point, int(not negated))
        for point in points.shared(zeros, cover):
            raise WrongCover(name, point, int(negated))


def _in_the_phase_of(
    answer: LogicFunction, function: LogicFunction, outputs: Sequence[int]
) -> LogicFunction:
    if not (answer.states_phase or answer.inverted):
        return function
    inverted = frozenset(at for at, theirs in enumerate(outputs) if theirs in answer.inverted)
    return replace(function, complement=inverted ^ function.inverted)


def _positions(ours: Sequence[str], theirs: Sequence[str], kind: str) -> Sequence[int]:
    if len(ours) != len(theirs):
        raise WrongAnswer(f"the answer has {len(theirs)} {kind}, not {len(ours)}")
    position = {name: at for at, name in enumerate(theirs)}
    if len(position) == len(ours) and position.keys() == set(ours):
        return [position[name] for name in ours]
    return range(len(ours))


class _TruthTables:
    """Sets of points as integers, with one bit for each."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._known: dict[str, int] = {}

    def of(self, region: Region) -> Iterator[str]:
        return self._spelled(self._sum(region.inside) & ~self._sum(region.outside))

    def shared(self, region: Region, cubes: list[str]) -> Iterator[str]:
        return self._spelled(
            self._sum(region.inside) & ~self._sum(region.outside) & self._sum(cubes)
        )

    def _sum(self, cubes: list[str]) -> int:
        return reduce(or_, map(self._table, cubes), 0)

    def _table(self, cube: str) -> int:
        if cube not in self._known:
            table = 1 << int("0" + cube.replace("-", "0"), 2)
            for place, value in enumerate(reversed(cube)):
                if value == "-":
                    table |= table << (1 << place)
            self._known[cube] = table
        return self._known[cube]

    def _spelled(self, table: int) -> Iterator[str]:
        return (f"{point | 1 << self._width:b}"[1:] for point in bits(table))


class _Splitting:
    """Gives some of the points that are asked for, and at least one if there are any."""

    def of(self, region: Region) -> Iterator[str]:
        outside = _Cubes(region.outside)
        return (point for cube in region.inside for point in outside.gaps(cube))

    def shared(self, region: Region, cubes: list[str]) -> Iterator[str]:
        inside = _Cubes(region.inside)
        parts = [meet(cube, region.inside[at]) for cube in cubes for at in bits(inside.met(cube))]
        return self.of(Region(parts, region.outside))


class _Cubes:
    """A list of cubes, whose sublists are masks."""

    def __init__(self, cubes: list[str]) -> None:
        self._cubes = set(cubes)
        self._all = (1 << len(cubes)) - 1
        self._ruled_out = {at: by for at, by in enumerate(excluded_by_value(cubes)) if any(by)}

    def met(self, cube: str) -> int:
        live = self._all
        for at, by_value in self._ruled_out.items():
            if cube[at] != "-":
                live &= ~by_value[cube[at] == "1"]
        return live

    def gaps(self, whole: str) -> Iterator[str]:
        """Points of a cube that none of ours holds: the tautology test, with unate reduction."""
        stack = [] if whole in self._cubes else [(whole, self.met(whole))]
        while stack:
            cube, live = stack.pop()
            if not live:
                yield cube.replace("-", "0")
                continue
            values, narrowed, with_literal, binate = list(cube), live, 0, []
            for at, (by_zero, by_one) in self._ruled_out.items():
                if cube[at] == "-" and (concerned := (by_zero | by_one) & live):
                    with_literal |= concerned
                    if by_zero & live and by_one & live:
                        binate.append((concerned.bit_count(), at))
                    else:  # a gap, if there is one, is also on the side that rules cubes out
                        values[at], narrowed = "01"[bool(by_one & live)], narrowed & ~concerned
            if live != with_literal:
                continue  # one of ours holds all of the cube
            if narrowed != live:
                stack.append(("".join(values), narrowed))
                continue
            _, at = max(binate)
            for value, ruled_out in zip("01", self._ruled_out[at], strict=True):
                stack.append((cube[:at] + value + cube[at + 1 :], live & ~ruled_out))
