"""From the edges of a controller to the rows of a machine."""

from collections.abc import Iterator, Sequence
from functools import cache, reduce

from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals
from implicit_cover.fsm.controllers.sets import TRUE, Sets
from implicit_cover.fsm.machine import UNSPECIFIED, Transition

_MAX_ROWS = 100_000
"""For one guard."""
_CUBES_TO_COMPARE = 64


def rows_of(
    leaving: Sequence[Sequence[tuple[int, int, int, int]]],
    sets: Sets,
    inputs: Signals,
    outputs: Signals,
) -> Iterator[Transition]:
    """The rows take the first of several edges, and a largest cube of each output set."""
    # A code that stands for no symbol is no input.
    possible = reduce(sets.join, map(sets.cube, inputs.legend)) if inputs.legend else TRUE
    largest_cube = cache(lambda allowed: _largest_cube(sets, outputs, allowed))
    for edges in leaving:
        left = possible
        for state, whole, allowed, target in edges:
            guard, left = sets.meet(whole, left), sets.minus(left, whole)
            is_tied = allowed in sets.tied
            answer = "-" * sets.outputs if is_tied else largest_cube(allowed)
            yield from (Transition(cube, state, target, answer) for cube in _rows(sets, guard))
            for inner, bit in _bit_by_bit(sets, sets.meet(guard, allowed)) if is_tied else ():
                yield from (Transition(at, state, UNSPECIFIED, bit) for at in _rows(sets, inner))


def _largest_cube(sets: Sets, signals: Signals, outputs: int) -> str:
    cubes = sets.cubes(outputs, _CUBES_TO_COMPARE)
    if cubes is None or (signals.symbols and outputs != TRUE):
        return sets.member(outputs)[sets.inputs :]
    return max(cubes, key=lambda cube: cube.count("-"))[sets.inputs :]


def _bit_by_bit(sets: Sets, label: int) -> Iterator[tuple[int, str]]:
    """Guards, each with the value of one output, which add up to a function within the label."""
    for at in range(sets.outputs):
        zero, one = ("-" * at + value + "-" * (sets.outputs - at - 1) for value in "01")
        low = sets.meet(label, sets.cube(zero, sets.inputs))
        may_be_zero = sets.guard_of(low)
        high = sets.minus(label, may_be_zero)
        yield may_be_zero, zero
        yield sets.guard_of(high), one
        label = sets.join(low, high)


def _rows(sets: Sets, guard: int) -> list[str]:
    if (cubes := sets.cubes(guard, _MAX_ROWS)) is None:
        raise InputError(f"a guard needs over {_MAX_ROWS:,} rows; HOA holds it as a formula")
    return [cube[: sets.inputs] for cube in cubes]
