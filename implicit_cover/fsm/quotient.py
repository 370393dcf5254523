"""Smaller machines from a given one: its reachable part, and the machine of a closed cover."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce
from itertools import islice

from implicit_cover.base.errors import InternalError
from implicit_cover.base.ternary import meet, overlapping_pairs
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.regions import Region, joined, regions

_REGIONS_PER_CUBE = 50
"""Beyond this a new state gets overlapping rows, as disjoint ones may be exponentially many."""


def reachable_part(machine: Machine) -> Machine:
    """Only what the reset state leads to."""
    reached, seen = [machine.start], {machine.start, UNSPECIFIED}
    for state in reached:
        for row in machine.leaving[state]:
            if row.target not in seen:
                seen.add(row.target)
                reached.append(row.target)
    reset = machine.states[machine.start]
    if len(reached) == len(machine.states):
        return replace(machine, reset=reset)
    reached.sort()
    index = {state: at for at, state in enumerate(reached)} | {UNSPECIFIED: UNSPECIFIED}
    rows = tuple(
        Transition(inputs, index[state], index[target], outputs)
        for inputs, state, target, outputs in machine.transitions
        if state in index
    )
    states = tuple(machine.states[state] for state in reached)
    return replace(machine, states=states, transitions=rows, reset=reset)


def quotient(machine: Machine, cover: Sequence[Sequence[int]]) -> Machine:
    """The machine with a state for each class, which specifies only what its members do."""
    builder = _Builder(machine, cover)
    rows = tuple(row for number in range(len(cover)) for row in builder.rows_of(number))
    names = _names(machine, cover)
    reset = None if machine.reset is None else names[builder.home_of([machine.start])]
    return replace(machine, states=names, transitions=rows, reset=reset)


def _names(machine: Machine, cover: Sequence[Sequence[int]]) -> tuple[Hashable, ...]:
    """Each class is named for a member, and the reset state's first class for that state."""
    names: dict[Hashable, None] = {}
    start, originals = machine.start, set(machine.states)
    for members in cover:
        own = [machine.states[state] for state in sorted(members, key=start.__ne__)]
        name = next((name for name in own if name not in names), None)
        if name is None:
            name = f"{own[0]}_{len(names)}"
            while name in names or name in originals:
                name = f"{name}_"
        names[name] = None
    return tuple(names)


class _Builder:
    def __init__(self, machine: Machine, cover: Sequence[Sequence[int]]) -> None:
        self._leaving = machine.leaving
        self._free = "-" * machine.outputs.width
        self._cover = cover
        self._homes: list[list[int]] = [[] for _ in machine.states]
        for number, members in enumerate(cover):
            for state in members:
                self._homes[state].append(number)
        self._joined = cache(joined)
        self._few_regions = cache(_few_regions)

    def home_of(self, states: Sequence[int]) -> int:
        """The first class that holds all the states."""
        if not states:
            return UNSPECIFIED
        homes = self._homes[states[0]]
        if len(homes) > 1:
            homes = [home for home in homes if all(home in self._homes[at] for at in states)]
        if not homes:
            raise InternalError(f"no class of the cover holds the states {states}")
        return homes[0]

    def rows_of(self, number: int) -> Iterator[Transition]:
        members = self._cover[number]
        steps: Iterable[tuple[str, int, str]]
        if len(members) == 1:
            steps = self._retargeted(self._leaving[members[0]])
        else:
            steps = self._merged([row for state in members for row in self._leaving[state]])
        cubes_by_effect: dict[tuple[int, str], list[str]] = {}
        for cube, target, outputs in steps:
            if target != UNSPECIFIED or outputs != self._free:
                cubes_by_effect.setdefault((target, outputs), []).append(cube)
        for (target, outputs), cubes in cubes_by_effect.items():
            for cube in cubes if len(cubes) == 1 else self._joined(tuple(cubes)):
                yield Transition(cube, number, target, outputs)

    def _retargeted(self, rows: list[Transition]) -> Iterator[tuple[str, int, str]]:
        for cube, _, target, outputs in rows:
            yield cube, target if target == UNSPECIFIED else self._homes[target][0], outputs

    def _merged(self, rows: list[Transition]) -> Iterator[tuple[str, int, str]]:
        by_cube: dict[str, list[Transition]] = {}
        for row in rows:
            by_cube.setdefault(row.inputs, []).append(row)
        pieces = self._few_regions(tuple(by_cube))
        if pieces is None:
            yield from self._overlapping(rows)
            return
        groups = list(by_cube.values())
        for cube, inside in pieces:
            here = [row for at in inside for row in groups[at]]
            targets = [row.target for row in here if row.target != UNSPECIFIED]
            yield cube, self.home_of(targets), reduce(meet, {row.outputs for row in here})

    def _overlapping(self, rows: list[Transition]) -> Iterator[tuple[str, int, str]]:
        """Outputs add up by themselves, so only the choice of a next state splits cubes."""
        yield from ((row.inputs, UNSPECIFIED, row.outputs) for row in rows)
        moves = [(row.inputs, row.target) for row in rows if row.target != UNSPECIFIED]
        waiting = [("-" * len(rows[0].inputs), moves)]
        while waiting:
            piece, moves = waiting.pop()
            homes = self._choices(moves)
            if homes is not None:
                yield from ((meet(piece, cube), home, self._free) for cube, home in homes)
                continue
            open_positions = (
                at
                for cube, _ in moves
                for at, value in enumerate(cube)
                if value != "-" == piece[at]
            )
            at = next(open_positions)
            for value in "10":
                met = [move for move in moves if move[0][at] in (value, "-")]
                waiting.append((piece[:at] + value + piece[at + 1 :], met))

    def _choices(self, moves: list[tuple[str, int]]) -> list[tuple[str, int]] | None:
        """A class for each move, if one serves every group of moves that overlap."""
        cubes = [cube for cube, _ in moves]
        homes = [set(self._homes[target]) for _, target in moves]
        pairs = list(overlapping_pairs(cubes))
        while differing := [pair for pair in pairs if homes[pair[0]] != homes[pair[1]]]:
            for one, other in differing:
                homes[one] = homes[other] = homes[one] & homes[other]
        return list(zip(cubes, map(min, homes), strict=True)) if all(homes) else None


def _few_regions(cubes: tuple[str, ...]) -> list[Region] | None:
    limit = _REGIONS_PER_CUBE * len(cubes)
    pieces = list(islice(regions(cubes), limit + 1))
    return pieces if len(pieces) <= limit else None
