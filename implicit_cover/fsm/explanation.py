"""Why two states cannot be merged."""

from collections import deque
from collections.abc import Hashable, Iterator
from itertools import product
from typing import Any

from implicit_cover.base.errors import require_kind
from implicit_cover.base.ternary import clash, meet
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
    start = machine.index(first), machine.index(second)
    reached_by = {start: (start, "")}
    waiting = deque([start])
    while waiting:
        pair = waiting.popleft()
        for row, other in joint_steps(machine, *pair):
            cubes = [meet(row.inputs, other.inputs)]
            if clash(row.outputs, other.outputs):
                while pair != start:
                    pair, cube = reached_by[pair]
                    cubes.append(cube)
                return [machine.inputs.value_of(cube.replace("-", "0")) for cube in cubes[::-1]]
            following = row.target, other.target
            if UNSPECIFIED not in following and following not in reached_by:
                reached_by[following] = pair, cubes[0]
                waiting.append(following)
    return None
