"""Finds two transitions of a machine, or two terms of a function, that contradict each other."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from implicit_cover.model.errors import InputError
from implicit_cover.model.ternary import (
    bits,
    clash,
    excluded_by,
    excluded_by_value,
    meet,
    overlapping_pairs,
)

if TYPE_CHECKING:
    from implicit_cover.model.function import LogicFunction
    from implicit_cover.model.machine import Machine, Transition


@dataclass(frozen=True)
class Conflict:
    """Two transitions or terms by their index, and what each says."""

    later: int
    earlier: int
    says: str
    said: str

    def in_file(self, lines: Sequence[int]) -> InputError:
        cause = f"{self.says} here, but {self.said} on line {lines[self.earlier]}"
        return InputError(cause, line=lines[self.later])

    def in_list(self, place: Callable[[int], str]) -> InputError:
        here, there = place(self.later), place(self.earlier)
        return InputError(f"{self.says} in {here}, but {self.said} in {there}")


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


def conflict_of_terms(function: LogicFunction) -> Conflict | None:
    if "r" not in function.kind:
        return None
    apart = excluded_by_value([term.inputs for term in function.terms])
    opposed = excluded_by_value([term.outputs.replace("~", "-") for term in function.terms])
    for later, (cube, values) in enumerate(function.terms):
        rivals = excluded_by(values, opposed) & ~excluded_by(cube, apart) & (1 << later) - 1
        for earlier in bits(rivals):
            other = function.terms[earlier]
            for name, own, theirs in zip(function.output_names, values, other.outputs, strict=True):
                if {own, theirs} == {"0", "1"}:
                    says = f"output {name} at {meet(cube, other.inputs)} is {own}"
                    return Conflict(later, earlier, says, theirs)
    return None
