"""Finds two transitions of a machine that contradict each other."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.ternary import (
    clash,
    meet,
    overlapping_pairs,
)

if TYPE_CHECKING:
    from implicit_cover.fsm.machine import Machine, Transition


def conflict_of_transitions(machine: Machine) -> Conflict | None:
    overlaps = cache(lambda cubes: list(overlapping_pairs(cubes)))
    for rows in machine.leaving:
        distinct = list(dict.fromkeys(rows))
        for earlier, later in overlaps(tuple([row.inputs for row in distinct])):
            if conflict := _conflict(machine, distinct[later], distinct[earlier]):
                return conflict
    return None


def _conflict(machine: Machine, row: Transition, other: Transition) -> Conflict | None:
    """The two overlap. A negative target is no next state."""
    if row.target != other.target and min(row.target, other.target) >= 0:
        does, did = f"goes to {machine.states[row.target]}", f"to {machine.states[other.target]}"
    elif clash(row.outputs, other.outputs):
        value = machine.outputs.value_of
        does, did = f"gives {value(row.outputs)}", str(value(other.outputs))
    else:
        return None
    given = machine.inputs.value_of(meet(row.inputs, other.inputs))
    says = f"state {machine.states[row.state]} on input {given} {does}"
    return Conflict(machine.transitions.index(row), machine.transitions.index(other), says, did)
