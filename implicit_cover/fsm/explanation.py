"""Why two states cannot be merged."""

from collections.abc import Hashable, Iterator
from itertools import product
from typing import Any

from implicit_cover.base.errors import require_kind
from implicit_cover.base.ternary import clash, meet
from implicit_cover.fsm.checkers.pairs import Pair, PairWalk
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition


def joint_steps(machine: Machine, one: int, other: int) -> Iterator[tuple[Transition, Transition]]:
    """The pairs of transitions that two states take on a common input."""
    pairs = product(machine.leaving[one], machine.leaving[other])
    return ((mine, theirs) for mine, theirs in pairs if not clash(mine.inputs, theirs.inputs))


def distinguishing_inputs(machine: Machine, first: Hashable, second: Hashable) -> list[Any] | None:
    """A shortest input sequence on whose last step two states clash. None if they are compatible.

    >>> rows = [("1", "a", "b", "0"), ("1", "b", "c", "0"), ("-", "c", "c", "1")]
    >>> distinguishing_inputs(Machine.from_rows(rows), "a", "b")
    ['1', '1']
    """
    require_kind(machine, Machine)
    failure = _Clashes(machine).failure((machine.index(first), machine.index(second)))
    return failure and [machine.inputs.value_of(cube.replace("-", "0")) for cube in failure[0]]


class _Clashes(PairWalk[str]):
    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self._machine = machine

    def steps(self, state: int, other: int) -> Iterator[tuple[str, Pair | None]]:
        for mine, theirs in joint_steps(self._machine, state, other):
            if clash(mine.outputs, theirs.outputs):
                yield meet(mine.inputs, theirs.inputs), None
            elif UNSPECIFIED not in (mine.target, theirs.target):
                yield meet(mine.inputs, theirs.inputs), (mine.target, theirs.target)
