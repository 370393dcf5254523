"""Finds for each state of a machine an equivalent state of the answer, without trying all pairs.

These are only hints, which the checkers' own walks confirm. So a fault in the refinement, which
the engines share, cannot make a wrong answer pass.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.controllers.equivalence import equivalent_states, is_complete
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.refinement import Refinement


class Twins(NamedTuple):
    of: dict[int, int]
    are_all: Callable[[], bool]
    """Whether no state of the answer can realize a state that has no twin."""


def twins_of_machines(machine: Machine, answer: Machine) -> Twins:
    """Both have the same codes for their symbols."""
    count = len(machine.states)
    theirs = (
        Transition(cube, count + state, _shifted(target, count), outputs)
        for cube, state, target, outputs in answer.transitions
    )
    states = tuple(range(count + len(answer.states)))
    both = Refinement(
        Machine(states, machine.inputs, machine.outputs, (*machine.transitions, *theirs))
    )
    return Twins(_paired(both.blocks(), count), both.is_complete)


def twins_of_controllers(controller: Controller, answer: Controller) -> Twins:
    """Both have the same table of sets."""
    count = len(controller.states)
    theirs = (
        edge._replace(state=count + edge.state, target=_shifted(edge.target, count))
        for edge in answer.edges
    )
    states = tuple(range(count + len(answer.states)))
    both = replace(controller, states=states, edges=(*controller.edges, *theirs), reset=None)
    return Twins(_paired(equivalent_states(both), count), lambda: is_complete(both))


def _shifted(target: int, count: int) -> int:
    return target if target == UNSPECIFIED else count + target


def _paired(blocks: Iterable[Sequence[int]], count: int) -> dict[int, int]:
    """The answer's states are numbered from `count`, so they come last in their blocks."""
    return {
        state: own[-1] - count
        for own in blocks
        if own[-1] >= count
        for state in own
        if state < count
    }
