"""Smaller machines from a given one: its reachable part, and the machine of a closed cover."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce

from implicit_cover.base.errors import InternalError
from implicit_cover.base.reaching import reached
from implicit_cover.base.ternary import excluded_by, excluded_by_value, meet
from implicit_cover.fsm.codes import inherited_codes
from implicit_cover.fsm.controllers.controller import Edge
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.regions import Region, connected_parts, joined, regions

_REGIONS_PER_CUBE = 50
"""Beyond this a new state gets overlapping rows, as disjoint ones may be exponentially many."""
_CUBES_PER_REGION = 4
"""A region that lies in more cubes counts as several, since it takes as much longer."""


def led_to(roots: Iterable[int], leaving: Sequence[Iterable[Transition | Edge]]) -> list[int]:
    """The roots and the states that they lead to, in the order of the states."""
    return sorted(reached(roots, lambda at: {move.target for move in leaving[at]} - {UNSPECIFIED}))


def reachable_part(machine: Machine) -> Machine:
    """Only what the reset state leads to."""
    kept = led_to([machine.start], machine.leaving)
    return replace(part_of(machine, kept), reset=machine.states[machine.start])


def part_of(machine: Machine, kept: Collection[int]) -> Machine:
    """Only these states, which lead to no others."""
    if len(kept) == len(machine.states):
        return machine
    index = {state: at for at, state in enumerate(sorted(kept))}
    states = tuple(machine.states[state] for state in index)
    index[UNSPECIFIED] = UNSPECIFIED
    rows = tuple(
        Transition(inputs, index[state], index[target], outputs)
        for inputs, state, target, outputs in machine.transitions
        if state in index
    )
    return replace(machine, states=states, transitions=rows, codes=inherited_codes(machine, states))


def quotient(machine: Machine, cover: Sequence[Sequence[int]]) -> Machine:
    """The machine with a state for each class, which specifies only what its members do."""
    builder = Quotient(machine, cover)
    rows = tuple(row for number in range(len(cover)) for row in builder.rows_of(number))
    names = class_names(machine.states, machine.start, cover)
    reset = None if machine.reset is None else names[builder.home_of([machine.start])]
    codes = inherited_codes(machine, names)
    return replace(machine, states=names, transitions=rows, reset=reset, codes=codes)


def class_names(
    states: Sequence[Hashable], start: int, cover: Sequence[Sequence[int]]
) -> tuple[Hashable, ...]:
    """Each class is named for a member, and the reset state's first class for that state."""
    names: dict[Hashable, None] = {}
    originals = set(states)
    for members in cover:
        own = [states[state] for state in sorted(members, key=start.__ne__)]
        name = next((name for name in own if name not in names), None)
        if name is None:
            name = f"{own[0]}_{len(names)}"
            while name in names or name in originals:
                name = f"{name}_"
        names[name] = None
    return tuple(names)


class Quotient:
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
        yield from ((cube, to, outputs) for cube, _, to, outputs in rows if to == UNSPECIFIED)
        for moves, homes in self._routed(rows):
            if not homes:
                raise InternalError("the cover is not closed: some next states share no class")
            yield from ((move.inputs, min(homes), move.outputs) for move in moves)

    def breaking_inputs(self) -> Iterator[str]:
        """For each class that has one, an input on which its next states share no class."""
        for members in self._cover:
            rows = [row for state in members for row in self._leaving[state]]
            if stuck := next((moves for moves, homes in self._routed(rows) if not homes), None):
                yield reduce(meet, (move.inputs for move in stuck)).replace("-", "0")

    def _routed(self, rows: list[Transition]) -> Iterator[tuple[list[Transition], set[int]]]:
        """Groups of moves that no other overlaps, with the classes that hold all their next states.

        If there is no such class, the moves all share an input.
        """
        waiting = [[row for row in dict.fromkeys(rows) if row.target != UNSPECIFIED]]
        while waiting:
            for moves in _overlapping_groups(waiting.pop()):
                homes = set.intersection(*(set(self._homes[move.target]) for move in moves))
                if homes or not (halves := list(_halves(moves))):
                    yield moves, homes
                else:
                    waiting += halves


def _overlapping_groups(moves: list[Transition]) -> Iterator[list[Transition]]:
    """No move of one group shares an input with a move of another."""
    by_value = excluded_by_value([move.inputs for move in moves])
    for group in connected_parts(len(moves), lambda at: excluded_by(moves[at].inputs, by_value)):
        yield [moves[at] for at in group]


def _halves(moves: list[Transition]) -> Iterator[list[Transition]]:
    """The moves for each value of the input that parts the most pairs of them, if any does."""
    by_value = excluded_by_value([move.inputs for move in moves])
    parted = [by_zero.bit_count() * by_one.bit_count() for by_zero, by_one in by_value]
    if not any(parted):
        return
    at = parted.index(max(parted))
    for value in "10":
        yield [
            move._replace(inputs=move.inputs[:at] + value + move.inputs[at + 1 :])
            for move in moves
            if move.inputs[at] in (value, "-")
        ]


def _few_regions(cubes: tuple[str, ...]) -> list[Region] | None:
    pieces, allowed = [], _REGIONS_PER_CUBE * len(cubes)
    for piece in regions(cubes):
        pieces.append(piece)
        allowed -= 1 + len(piece[1]) // _CUBES_PER_REGION
        if allowed < 0:
            return None
    return pieces
