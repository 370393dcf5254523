"""What a state diagram shows of each kind of machine."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from implicit_cover.fsm.aalpy_objects import ours
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.machine import Machine, Row
from implicit_cover.fsm.moore import Dfa, MooreMachine

_MAX_CUBES = 8


class Sketch(NamedTuple):
    states: Sequence[Hashable]
    reset: Hashable | None
    transitions: int
    rows: Callable[[], Iterator[Row]]
    state_outputs: Mapping[Hashable, Any] | None = None
    """None if the outputs stand on the edges."""
    accepting: Sequence[Hashable] = ()


def sketch_of(subject: object) -> Sketch:
    machine = ours(subject)
    states, reset = machine.states, machine.reset
    if isinstance(machine, Controller):
        return Sketch(states, reset, len(machine.edges), partial(_controller_rows, machine))
    if not isinstance(machine, MooreMachine):
        return Sketch(states, reset, _count(machine), machine.rows)
    sketch = Sketch(states, reset, _count(machine.skeleton), partial(_moore_rows, machine))
    if isinstance(machine, Dfa):
        return sketch._replace(state_outputs={}, accepting=machine.accepting)
    return sketch._replace(state_outputs={state: machine.output(state) for state in states})


def _count(machine: Machine) -> int:
    """As the user counts: one row may stand for several symbols."""
    return sum(len(machine.inputs.values_in(row.inputs)) for row in machine.transitions)


def _moore_rows(machine: MooreMachine) -> Iterator[Row]:
    return ((*move, machine.output(move[1])) for move in machine.rows())


def _controller_rows(controller: Controller) -> Iterator[Row]:
    """A row for each cube of a label. A label of many cubes shows some of its steps."""
    sets, names = controller.sets, (*controller.states, None)
    for state, guard, outputs, target in controller.edges:
        label = sets.meet(guard, outputs)
        cubes = sets.cubes(label, _MAX_CUBES)
        for step in cubes or [sets.member(label)]:
            given, answer = step[: sets.inputs], step[sets.inputs :]
            for letter in controller.inputs.values_in(given):
                for output in controller.outputs.values_in(answer) if answer.strip("-") else [None]:
                    yield letter, names[state], names[target], output
        if not cubes:
            yield "…", names[state], names[target], "…"
