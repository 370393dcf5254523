"""A machine as a function, whose primes are its GPIs.

After the inputs come a variable for each present state, one for each next state and one for each
output. A cube has a 0 for each present state that it leaves out, for each next state that it meets,
and for each output that it does not assert.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.errors import InputError
from implicit_cover.base.fold import fold
from implicit_cover.base.signals import is_cube
from implicit_cover.encoding.function import symbolic_function
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.gpi.implicant import GPI
from implicit_cover.logic import chart as logic
from implicit_cover.logic.chart import Chart, sum_of
from implicit_cover.logic.function import LogicFunction


@dataclass(frozen=True)
class Layout:
    """Where a machine's signals and states stand in a cube."""

    machine: Machine

    @cached_property
    def fields(self) -> list[range]:
        """The inputs, present states, next states and outputs."""
        machine, states = self.machine, len(self.machine.states)
        widths = machine.inputs.width, states, states, machine.outputs.width
        return [range(*ends) for ends in pairwise(accumulate(widths, initial=0))]

    @cached_property
    def function(self) -> LogicFunction:
        """Its first outputs say that a next state is avoided. Nothing asks for those to be 1."""
        machine, count = self.machine, len(self.machine.states)
        avoided = {at: ("-" * at + "0").ljust(count, "-") for at in range(count)}
        rows = [avoided.get(row.target, "-" * count) + row.outputs for row in machine.transitions]
        return symbolic_function(machine, rows, count + machine.outputs.width)

    @property
    def order(self) -> list[int]:
        """Each cube of the variables on top is a subproblem, so the kind with fewer goes there."""
        inputs, present, following, outputs = self.fields
        if 3 ** len(inputs) <= 2 ** len(present):
            return [*inputs, *following, *present, *outputs]
        return [*present, *following, *inputs, *outputs]

    def group(self, cube: str) -> int:
        """The present states, as a mask."""
        return _mask(cube, self.fields[1], "-")

    def tag(self, cube: str) -> int:
        """The next states, as a mask."""
        return _mask(cube, self.fields[2], "0")

    def gpi_of(self, cube: str) -> GPI:
        inputs, present, following, outputs = self.fields

        def states(field: range, value: str) -> tuple[Hashable, ...]:
            pairs = zip(self.machine.states, cube[field.start : field.stop], strict=True)
            return tuple([state for state, own in pairs if own == value])

        asserted = cube[outputs.start :].replace("-", "1")
        return GPI(cube[: len(inputs)], states(present, "-"), states(following, "0"), asserted)

    def cube_of(self, gpi: GPI) -> str:
        machine = self.machine
        if not (
            isinstance(gpi, GPI)
            and is_cube(gpi.inputs)
            and is_cube(gpi.outputs)
            and (len(gpi.inputs), len(gpi.outputs)) == (machine.inputs.width, machine.outputs.width)
        ):
            raise InputError(f"{gpi!s:.200} is no GPI of the machine")
        present, following = ["0"] * len(machine.states), ["-"] * len(machine.states)
        for state in gpi.states:
            present[machine.index(state)] = "-"
        for state in gpi.next_states:
            following[machine.index(state)] = "0"
        return "".join([gpi.inputs, *present, *following, gpi.outputs.replace("1", "-")])


def _mask(cube: str, field: range, value: str) -> int:
    return sum(1 << state for state, at in enumerate(field) if cube[at] == value)


def chart_of(layout: Layout, diagrams: Diagrams) -> Chart:
    outputs = logic.chart_of(layout.function, diagrams)
    rows = fold(diagrams.unite, [outputs.rows, *arrivals(layout, diagrams)], 0)
    if len(layout.machine.states) == 1:  # A lone state needs no code, and so no term but a GPI.
        rows = diagrams.subtract(rows, diagrams.outside(rows, outputs.primes))
    return Chart(diagrams, rows, outputs.primes)


def rows_of(layout: Layout, diagrams: Diagrams) -> int:
    """A row is a point and a state, with a 1 for one output or, for its next state, with none."""
    outputs = logic.rows_of(layout.function, diagrams)
    return fold(diagrams.unite, [outputs, *arrivals(layout, diagrams)], 0)


def arrivals(layout: Layout, diagrams: Diagrams) -> list[int]:
    """For each state, the rows that lead to it."""
    count = len(layout.machine.states)
    return _rows_into(layout, diagrams, lambda target: "0" * count)


def sole_arrivals(layout: Layout, diagrams: Diagrams) -> list[int]:
    """`arrivals` with a 1 for each other next state, so only GPIs that meet no other hold them."""
    count = len(layout.machine.states)
    return _rows_into(layout, diagrams, lambda target: ("1" * target + "0").ljust(count, "1"))


def _rows_into(layout: Layout, diagrams: Diagrams, there: Callable[[int], str]) -> list[int]:
    _, present, _, outputs = layout.fields
    count = len(present)
    cubes: list[list[str]] = [[] for _ in present]
    for inputs, state, target, _ in layout.machine.transitions:
        if target != UNSPECIFIED:
            here = "1".rjust(state + 1, "0").ljust(count, "0")
            cubes[target].append(inputs + here + there(target) + "0" * len(outputs))
    return [diagrams.minterms(sum_of(diagrams, own)) for own in cubes]
