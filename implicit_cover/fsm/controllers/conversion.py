"""Between controllers and machines of rows."""

from collections.abc import Callable, Iterator
from functools import cache, reduce

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.errors import InputError
from implicit_cover.fsm.controllers.controller import Controller, Labelled, with_labels
from implicit_cover.fsm.controllers.sets import FALSE, TRUE, Cube, Sets
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition

_MAX_ROWS = 100_000
"""For one guard."""
_CUBES_TO_COMPARE = 64


def choices_of(machine: Machine, refusal: Callable[[Conflict], InputError]) -> Controller:
    """The controller of which each row is an edge."""
    shell = _shell(machine)
    cube = cache(shell.sets.cube)
    rows = [Labelled(at, cube(given + answer), to) for given, at, to, answer in machine.transitions]
    return with_labels(shell, rows, refusal)


def controller_of(machine: Machine) -> Controller:
    """The controller that allows just what the machine does, whose overlapping rows add up."""
    shell = _shell(machine)
    sets, cube = shell.sets, cache(shell.sets.cube)
    labelled = []
    for state, rows in enumerate(machine.leaving):
        allowed, named = TRUE, FALSE
        guards: dict[int, int] = {}
        for given, _, target, answer in rows:
            allowed = sets.minus(allowed, sets.minus(cube(given), cube(answer, sets.inputs)))
            guards[target] = sets.join(guards.get(target, FALSE), cube(given))
            named = named if target == UNSPECIFIED else sets.join(named, cube(given))
        guards[UNSPECIFIED] = sets.minus(guards.get(UNSPECIFIED, FALSE), named)
        labelled += [Labelled(state, sets.meet(at, allowed), to) for to, at in guards.items()]
    return with_labels(shell, labelled, lambda conflict: conflict.in_list(str))


def _shell(machine: Machine) -> Controller:
    """Wires that stand in one short row stay near each other in the BDDs."""
    steps = {row.inputs + row.outputs for row in machine.transitions}
    by_length = sorted(steps, key=lambda step: (-step.count("-"), step))
    order = (wire for step in by_length for wire, value in enumerate(step) if value != "-")
    sets = Sets(machine.inputs.width, machine.outputs.width, order)
    return Controller(machine.states, machine.inputs, machine.outputs, sets, (), machine.reset)


def fits_rows(controller: Controller) -> bool:
    """Whether `machine_of` surely keeps every choice."""
    outputs = {edge.outputs for edge in controller.edges}
    return not controller.has_choices and all(
        at not in controller.sets.tied and len(controller.sets.cubes(at, 1) or ()) == 1
        for at in outputs
    )


def machine_of(controller: Controller) -> Machine:
    """The machine takes the first of several edges, and a largest cube of each output set."""
    sets, rows = controller.sets, []
    symbols = controller.inputs.legend
    # A code that stands for no symbol is no input.
    inputs = reduce(sets.join, map(sets.cube, symbols)) if symbols else TRUE
    largest_cube = cache(lambda outputs: _largest_cube(controller, outputs))
    for state, edges in enumerate(controller.leaving):
        left = inputs
        for _, whole, outputs, target in edges:
            guard, left = sets.meet(whole, left), sets.minus(left, whole)
            is_tied = outputs in sets.tied
            answer = "-" * sets.outputs if is_tied else largest_cube(outputs)
            rows += [Transition(cube, state, target, answer) for cube in _rows(sets, guard)]
            for inner, bit in _bit_by_bit(sets, sets.meet(guard, outputs)) if is_tied else ():
                rows += [Transition(cube, state, UNSPECIFIED, bit) for cube in _rows(sets, inner)]
    signals = controller.inputs, controller.outputs
    return Machine(controller.states, *signals, tuple(rows), controller.reset)


def _largest_cube(controller: Controller, outputs: int) -> str:
    sets = controller.sets
    cubes = sets.cubes(outputs, _CUBES_TO_COMPARE)
    if cubes is None or (controller.outputs.symbols and outputs != TRUE):
        return sets.member(outputs)[sets.inputs :]
    return spelled_cube(sets, min(cubes, key=len))[sets.inputs :]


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
    return [spelled_cube(sets, cube)[: sets.inputs] for cube in cubes]


def spelled_cube(sets: Sets, cube: Cube) -> str:
    """As a string of 0, 1 and - for all wires."""
    values = ["-"] * len(sets.wires)
    for wire, value in cube:
        values[wire] = "01"[value]
    return "".join(values)
