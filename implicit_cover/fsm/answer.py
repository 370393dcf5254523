"""From a closed cover to a checked machine, within what the search has left of the limits."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.fsm.checker import check
from implicit_cover.fsm.machine import Machine, Transition
from implicit_cover.fsm.quotient import quotient
from implicit_cover.runtime.supervisor import blaming_the_engine, run_within

Classes = Sequence[tuple[int, ...]]

_TIDIED_BELOW = 10_000
"""States. If none merge in a larger machine, merging its input cubes is not worth the seconds."""
_SMALL_TRANSITIONS, _SMALL_CELLS = 2000, 1 << 21
_SECONDS_PER_TRANSITION = 1e-5


def is_small(machine: Machine) -> bool:
    """Any pass over its transitions is quick, even one that splits them into minterms."""
    count = len(machine.transitions) + len(machine.states)
    return count <= _SMALL_TRANSITIONS and count << min(machine.inputs.width, 64) <= _SMALL_CELLS


def seconds_to_build(machine: Machine) -> float:
    return _SECONDS_PER_TRANSITION * len(machine.transitions)


def checked_machine(
    machine: Machine, kept: Machine, keep: str, cover: Classes, budget: Budget
) -> Machine:
    """The machine of a cover of `kept`, the part of `machine` that matters. May raise `Stopped`."""
    if kept is machine and _stays_as_it_is(kept, cover):
        return machine
    if is_small(machine):
        return _built_and_checked(machine, kept, keep, cover)
    shell, columns = run_within(partial(_packed, machine, kept, keep, cover), budget)
    return replace(shell, transitions=tuple(map(Transition._make, zip(*columns, strict=True))))


def mapping_of(
    kept: Machine, smaller: Machine, cover: Classes
) -> dict[Hashable, tuple[Hashable, ...]]:
    name = kept.states.__getitem__
    return {new: tuple(map(name, olds)) for new, olds in zip(smaller.states, cover, strict=True)}


def _stays_as_it_is(kept: Machine, cover: Classes) -> bool:
    return len(cover) >= _TIDIED_BELOW and cover == [(at,) for at in range(len(kept.states))]


def _built_and_checked(machine: Machine, kept: Machine, keep: str, cover: Classes) -> Machine:
    smaller = kept if _stays_as_it_is(kept, cover) else quotient(kept, cover)
    with blaming_the_engine():
        check(machine, smaller, keep, mapping_of(kept, smaller, cover))
    return smaller


def _packed(
    machine: Machine, kept: Machine, keep: str, cover: Classes
) -> tuple[Machine, list[tuple[Any, ...]]]:
    """Transitions leave the worker as four columns, which pickle ten times as fast."""
    smaller = _built_and_checked(machine, kept, keep, cover)
    return replace(smaller, transitions=()), list(zip(*smaller.transitions, strict=True))
