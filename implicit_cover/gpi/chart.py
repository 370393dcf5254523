"""A machine as a function, whose primes are its GPIs.

After the inputs come a variable for each present state, one for each next state and one for each
output. A cube has a 0 for each present state that it leaves out, for each next state that it meets,
and for each output that it does not assert.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.errors import InputError
from implicit_cover.base.fold import fold
from implicit_cover.base.signals import is_cube
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.gpi.implicant import GPI
from implicit_cover.logic.chart import Chart, avoiding, none_of, one_of, sum_of, term_of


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

        asserted = term_of(cube, outputs.start).outputs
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
    _, present, following, outputs = layout.fields
    forbidden = []
    for transitions in layout.machine.leaving:
        moves, zeros = _moves(transitions, diagrams), _giving("0", transitions, outputs, diagrams)
        met = (diagrams.both(diagrams.variable(following[at]), on) for at, on in moves.items())
        wrong_output = diagrams.only_first(1, avoiding(diagrams, outputs.start, zeros))
        forbidden.append(fold(diagrams.either, [*met, wrong_output], 0))
    primes = diagrams.primes(avoiding(diagrams, present.start, forbidden))
    primes = diagrams.subtract(primes, none_of(diagrams, present.start, len(present)))
    primes = diagrams.subtract(
        primes, none_of(diagrams, following.start, len(following) + len(outputs))
    )
    points = rows_of(layout, diagrams)
    if len(present) == 1:  # A lone state needs no code, so it needs no term where no GPI is.
        points = diagrams.subtract(points, diagrams.outside(points, primes))
    return Chart(diagrams, points, primes)


def rows_of(layout: Layout, diagrams: Diagrams) -> int:
    """A row is a point and a state, with a 1 for one output or, for its next state, with none."""
    _, present, following, outputs = layout.fields
    no_output, rows = _all_false(diagrams, outputs), []
    for transitions in layout.machine.leaving:
        moving = fold(diagrams.either, _moves(transitions, diagrams).values(), 0)
        ones = one_of(diagrams, outputs.start, _giving("1", transitions, outputs, diagrams))
        rows.append(diagrams.either(diagrams.both(moving, no_output), ones))
    points = diagrams.both(one_of(diagrams, present.start, rows), _all_false(diagrams, following))
    return diagrams.minterms(points)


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


def _moves(transitions: Sequence[Transition], diagrams: Diagrams) -> dict[int, int]:
    """For each next state of a state, the inputs that lead there."""
    cubes = defaultdict(list)
    for row in transitions:
        if row.target != UNSPECIFIED:
            cubes[row.target].append(row.inputs)
    return {target: sum_of(diagrams, own) for target, own in cubes.items()}


def _giving(
    value: str, transitions: Sequence[Transition], outputs: range, diagrams: Diagrams
) -> list[int]:
    """For each output, the inputs on which a state gives it this value."""
    return [
        sum_of(diagrams, [row.inputs for row in transitions if row.outputs[at] == value])
        for at in range(len(outputs))
    ]


def _all_false(diagrams: Diagrams, field: range) -> int:
    return diagrams.sum_of(none_of(diagrams, field.start, len(field)))
