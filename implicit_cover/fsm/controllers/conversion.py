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

_Part = tuple[int, int, str]
"""A guard, a next state and an output cube."""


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
            if allowed not in sets.tied:
                parts = [(guard, target, largest_cube(allowed))]
            elif outputs.symbols:
                parts = list(_symbol_by_symbol(sets, sets.meet(guard, allowed), target))
            else:
                parts = [
                    (guard, target, "-" * sets.outputs),
                    *_bit_by_bit(sets, sets.meet(guard, allowed)),
                ]
            for inner, to, answer in parts:
                yield from (Transition(cube, state, to, answer) for cube in _rows(sets, inner))


def _largest_cube(sets: Sets, signals: Signals, outputs: int) -> str:
    cubes = sets.cubes(outputs, _CUBES_TO_COMPARE)
    if cubes is None or (signals.symbols and outputs != TRUE):
        return sets.member(outputs)[sets.inputs :]
    return max(cubes, key=lambda cube: cube.count("-"))[sets.inputs :]


def _symbol_by_symbol(sets: Sets, label: int, target: int) -> Iterator[_Part]:
    """A row cannot give just some bits of a symbol."""
    while label:
        code = sets.member(label)[sets.inputs :]
        guard = sets.guard_of(sets.meet(label, sets.cube(code, sets.inputs)))
        yield guard, target, code
        label = sets.minus(label, guard)


def _bit_by_bit(sets: Sets, label: int) -> Iterator[_Part]:
    """Guards, each with the value of one output, which add up to a function within the label."""
    for at in range(sets.outputs):
        zero, one = ("-" * at + value + "-" * (sets.outputs - at - 1) for value in "01")
        low = sets.meet(label, sets.cube(zero, sets.inputs))
        may_be_zero = sets.guard_of(low)
        high = sets.minus(label, may_be_zero)
        yield may_be_zero, UNSPECIFIED, zero
        yield sets.guard_of(high), UNSPECIFIED, one
        label = sets.join(low, high)


def _rows(sets: Sets, guard: int) -> list[str]:
    if (cubes := sets.cubes(guard, _MAX_ROWS)) is None:
        raise InputError(f"a guard needs over {_MAX_ROWS:,} rows; HOA holds it as a formula")
    return [cube[: sets.inputs] for cube in cubes]
