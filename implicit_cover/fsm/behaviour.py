"""All that the engines need to know of a machine: who may share a state, and who follows whom."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from implicit_cover._native import machines
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.ternary import bits, excluded_by_value
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.fsm.regions import connected_parts

MAX_STATES = 50_000
"""The incompatibility relation takes a bit for each pair of states."""
MAX_INPUT_CLASSES = 100_000


@dataclass(frozen=True)
class Behaviour:
    """States are 0 to `count` - 1, and a set of states is a bit mask."""

    count: int
    successors: tuple[tuple[int, ...], ...]
    """For each class of inputs, the next state of each state, or -1.

    Inputs are classed apart for each connected part of the compatibility graph. No compatible spans
    two parts, so each has the images that it has under the real inputs.
    """
    incompatible: tuple[int, ...]
    """For each state, the states that some input sequence tells apart from it."""
    conflicts: tuple[tuple[int, ...], ...] = field(default=(), repr=False)
    """Each is some sets of states, and no class may meet them all. Only controllers have any."""


def behaviour_of(machine: Machine) -> Behaviour:
    """Raises `TooLarge` beyond this module's limits.

    >>> behaviour_of(Machine.from_rows([("0-", "a", "b", "0"), ("--", "b", "a", "1")]))
    Behaviour(count=2, successors=((1, 0),), incompatible=(2, 1))
    """
    incompatible = incompatibility(machine)
    return Behaviour(len(incompatible), successors_of(machine, incompatible), incompatible)


def incompatibility(machine: Machine) -> tuple[int, ...]:
    count = len(machine.states)
    if count > MAX_STATES:
        raise TooLarge(f"an incompletely specified machine may have {MAX_STATES:,} distinct states")
    rows = machine.transitions
    matrix = machines.incompatibility(
        count,
        array("i", [row.state for row in rows]),
        array("i", [row.target for row in rows]),
        "".join([row.inputs for row in rows]).encode(),
        "".join([row.outputs for row in rows]).encode(),
    )
    return masks_of(matrix, count)


def masks_of(matrix: bytes, count: int) -> tuple[int, ...]:
    size = len(matrix) // count
    return tuple(
        int.from_bytes(matrix[at : at + size], "little") for at in range(0, len(matrix), size)
    )


def successors_of(
    machine: Machine, incompatible: Sequence[int], max_classes: int = MAX_INPUT_CLASSES
) -> tuple[tuple[int, ...], ...]:
    parts = connected_parts(len(incompatible), incompatible.__getitem__)
    moves = [_moves(machine, part, max_classes) for part in parts]
    successors = []
    for side_by_side in zip_longest(*moves, fillvalue=frozenset()):
        targets = [UNSPECIFIED] * len(incompatible)
        for move in side_by_side:
            for state, target in move:
                targets[state] = target
        successors.append(tuple(targets))
    return tuple(successors)


def _moves(
    machine: Machine, states: list[int], max_classes: int
) -> list[frozenset[tuple[int, int]]]:
    """For each class of inputs, the pairs (state, next state) that it specifies."""
    steps: dict[str, list[tuple[int, int]]] = {}
    for state in states:
        for row in machine.leaving[state]:
            if row.target != UNSPECIFIED:
                steps.setdefault(row.inputs, []).append((state, row.target))
    by_cube = list(steps.values())
    # Give the inputs their values one by one, and keep only which cubes are still met.
    met = {(1 << len(steps)) - 1}
    for exclusions in excluded_by_value(list(steps)):
        met = {
            cubes & ~excluded
            for cubes in met
            for excluded in exclusions
            if not cubes & excluded or all(cubes & either for either in exclusions)
        }
        if len(met) > max_classes:
            raise TooLarge(
                f"the inputs fall into over {max_classes:,} classes; try the engine auto"
            )
    moves = (frozenset(step for at in bits(cubes) for step in by_cube[at]) for cubes in sorted(met))
    return [move for move in dict.fromkeys(moves) if move]
