"""For machines whose inputs fall into too many classes to list.

The search asks for closure under a few inputs only, so its bounds hold for the real problem. Each
cover that it finds is tried on the cubes, and the inputs that break it are added.
"""

from collections.abc import Iterator
from functools import reduce
from operator import and_

from implicit_cover.base.search import Found, Search
from implicit_cover.base.ternary import clash, meet
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.schedules import Merge


def merge_lazily(
    machine: Machine,
    incompatible: tuple[int, ...],
    clique: list[int],
    successors: dict[tuple[int, ...], None],
    run: Merge,
    search: Search[ClosedCover],
) -> None:
    """`successors` collects the next states under each input that has broken a cover."""

    def is_closed(found: Found) -> bool:
        cubes = list(_breaking_inputs(machine, found.answer))
        successors.update((_next_states(machine, cube), None) for cube in cubes)
        if not cubes:
            search.accept(found)
        return not cubes

    def run_on_known_inputs(relaxed: Search[ClosedCover]) -> None:
        relaxed.learn(best=search.best)
        run(Behaviour(len(incompatible), tuple(successors), incompatible), clique, relaxed)

    search.in_rounds(run_on_known_inputs, is_closed)


def _breaking_inputs(machine: Machine, cover: ClosedCover) -> Iterator[str]:
    """For each class that has one, a cube on which its next states share no class."""
    homes = [0] * len(machine.states)
    for number, members in enumerate(cover):
        for state in members:
            homes[state] |= 1 << number
    for members in cover:
        rows = (row for state in members for row in machine.leaving[state])
        moves = [(row.inputs, homes[row.target]) for row in rows if row.target != UNSPECIFIED]
        if reduce(and_, (allowed for _, allowed in moves), -1):
            continue  # One class holds all the next states.
        # Some move must rule out the first class that is left, so only those moves are tried.
        waiting = dict.fromkeys(moves)
        while waiting:
            (cube, left), _ = waiting.popitem()
            if not left:
                yield cube
                break
            for inputs, allowed in moves:
                if left & -left & ~allowed and not clash(cube, inputs):
                    waiting[meet(cube, inputs), left & allowed] = None


def _next_states(machine: Machine, cube: str) -> tuple[int, ...]:
    minterm = cube.replace("-", "0")
    return tuple(
        max((row.target for row in rows if not clash(row.inputs, minterm)), default=UNSPECIFIED)
        for rows in machine.leaving
    )
