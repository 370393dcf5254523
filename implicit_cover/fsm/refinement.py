"""Partition refinement on input cubes: which states specify exactly the same behaviour.

A state's signature says on which inputs it enters which block. Only the predecessors of states
that have changed blocks are signed again, and the largest piece of a block keeps its number, so
each state changes blocks at most log n times.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache, reduce

from implicit_cover.fsm.regions import Unions, regions
from implicit_cover.model.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.model.ternary import meet, overlapping_pairs

_CARE = str.maketrans("0", "1")


class Refinement:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._unions = Unions()
        self._overlaps = cache(lambda cubes: list(overlapping_pairs(cubes)))

    def is_complete(self) -> bool:
        """All states leave the same things unspecified, so only equivalent ones are compatible."""
        shapes, patterns = set(), set()
        care = cache(lambda outputs: outputs.translate(_CARE))
        for rows in self._machine.leaving:
            shape = tuple([(i, target != UNSPECIFIED, care(o)) for i, _, target, o in rows])
            if shape not in shapes:
                shapes.add(shape)
                moving = self._unions.number(tuple([i for i, moves, _ in shape if moves]))
                giving = self._signature((i, care(o)) for i, o in self._outputs(rows))
                patterns.add((moving, giving))
                if len(patterns) > 1:
                    return False
        return True

    def blocks(self) -> list[tuple[int, ...]]:
        """The classes of equivalent states."""
        leaving = self._machine.leaving
        entering: list[list[int]] = [[] for _ in leaving]
        for _, state, target, _ in self._machine.transitions:
            if target != UNSPECIFIED:
                entering[target].append(state)

        numbers: dict[Hashable, int] = {}
        number_of = cache(
            lambda outputs: numbers.setdefault(self._signature(outputs), len(numbers))
        )
        block_of = [number_of(self._outputs(rows)) for rows in leaving]
        blocks: list[set[int]] = [set() for _ in numbers]
        for state, block in enumerate(block_of):
            blocks[block].add(state)

        stale: Iterable[int] = range(len(leaving))
        while stale:
            pieces: dict[int, dict[Hashable, set[int]]] = defaultdict(lambda: defaultdict(set))
            for state in stale:
                if len(blocks[block_of[state]]) > 1:
                    moves = [
                        (i, block_of[to]) for i, _, to, _ in leaving[state] if to != UNSPECIFIED
                    ]
                    pieces[block_of[state]][self._signature(moves)].add(state)
            stale = set()
            for block, by_signature in pieces.items():
                for piece in by_signature.values():
                    blocks[block] -= piece
                blocks[block], *others = sorted(
                    [blocks[block], *by_signature.values()], key=len, reverse=True
                )
                for piece in filter(None, others):
                    for state in piece:
                        block_of[state] = len(blocks)
                        stale.update(entering[state])
                    blocks.append(piece)
        return sorted(tuple(sorted(block)) for block in blocks)

    def _signature(self, labelled: Iterable[tuple[str, Hashable]]) -> Hashable:
        """The same for any two ways to spell one map from inputs to labels."""
        cubes_by_label: dict[Hashable, list[str]] = {}
        for cube, label in labelled:
            cubes_by_label.setdefault(label, []).append(cube)
        unions = map(self._unions.number, map(tuple, cubes_by_label.values()))
        return tuple(sorted(zip(unions, cubes_by_label, strict=True)))

    def _outputs(self, rows: Sequence[Transition]) -> tuple[tuple[str, str], ...]:
        """Input cubes with all that the state gives on them, where it gives anything."""
        given = tuple([(i, outputs) for i, _, _, outputs in rows if outputs.strip("-")])
        cubes = tuple([cube for cube, _ in given])
        if all(given[one][1] == given[other][1] for one, other in self._overlaps(cubes)):
            return given
        return tuple(
            (cube, reduce(meet, [given[at][1] for at in inside])) for cube, inside in regions(cubes)
        )
