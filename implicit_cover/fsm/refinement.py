"""Partition refinement on input cubes: which states specify exactly the same behaviour.

A state's signature says on which inputs it enters which block. Only the predecessors of states
that have changed blocks are signed again, and the largest piece of a block keeps its number, so
each state changes blocks at most log n times.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import compress

from implicit_cover.base.ternary import overlapping_pairs
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.regions import union_numbering

_CARE = str.maketrans("0", "1")


def refined(
    outputs: Sequence[Hashable],
    targets: Sequence[Sequence[int]],
    signature: Callable[[int, tuple[int, ...]], Hashable],
) -> list[tuple[int, ...]]:
    """The fewest blocks whose states have equal outputs and equal signatures.

    `signature` is given a state, and the block of each of its targets.
    """
    entering: list[list[int]] = [[] for _ in targets]
    for state, own in enumerate(targets):
        for target in own:
            entering[target].append(state)

    numbers: dict[Hashable, int] = {}
    block_of = [numbers.setdefault(given, len(numbers)) for given in outputs]
    blocks: list[set[int]] = [set() for _ in numbers]
    for state, block in enumerate(block_of):
        blocks[block].add(state)

    block_at = block_of.__getitem__
    stale: Iterable[int] = range(len(targets))
    while stale:
        pieces: dict[int, dict[Hashable, set[int]]] = defaultdict(lambda: defaultdict(set))
        for state in stale:
            if len(blocks[block := block_of[state]]) > 1:
                pieces[block][signature(state, tuple(map(block_at, targets[state])))].add(state)
        stale = set()
        for block, by_signature in pieces.items():
            for piece in by_signature.values():
                blocks[block] -= piece
            blocks[block], *others = sorted(
                [blocks[block], *by_signature.values()], key=len, reverse=True
            )
            for piece in filter(None, others):
                number = len(blocks)
                for state in piece:
                    block_of[state] = number
                    stale.update(entering[state])
                blocks.append(piece)
    return sorted(tuple(sorted(block)) for block in blocks)


class Refinement:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._union = union_numbering(machine.inputs.width)
        self._rows_add_up = self._has_rows_that_add_up()

    def is_complete(self) -> bool:
        """Whether only equivalent states are compatible.

        That holds if all states leave the same outputs unspecified, and those that give the same
        outputs also leave the same next states unspecified.
        """
        shapes, cared_for = set(), set()
        moving_by_outputs: dict[Hashable, int] = {}
        care = cache(lambda outputs: outputs.translate(_CARE))
        for rows in self._machine.leaving:
            shape = tuple([(i, target != UNSPECIFIED, o) for i, _, target, o in rows])
            if shape not in shapes:
                shapes.add(shape)
                cubes, outputs = _giving(rows)
                cared_for.add(self._behaviour(cubes, tuple(map(care, outputs))))
                moving = self._union(tuple([i for i, moves, _ in shape if moves]))
                alike = moving_by_outputs.setdefault(self._behaviour(cubes, outputs), moving)
                if len(cared_for) > 1 or alike != moving:
                    return False
        return True

    def blocks(self) -> list[tuple[int, ...]]:
        """The classes of equivalent states."""
        leaving = self._machine.leaving
        cubes = [tuple([i for i, _, to, _ in rows if to != UNSPECIFIED]) for rows in leaving]
        targets = [tuple([to for _, _, to, _ in rows if to != UNSPECIFIED]) for rows in leaving]
        sign = cache(self._behaviour)
        # Where all states spell their inputs alike, the blocks that they enter say it all.
        alike = len(set(cubes)) == 1
        return refined(
            [sign(*_giving(rows)) for rows in leaving],
            targets,
            lambda state, reached: reached if alike else self._signature(cubes[state], reached),
        )

    def _signature(self, cubes: tuple[str, ...], labels: Sequence[Hashable]) -> Hashable:
        """The same for any two ways to spell one map from inputs to labels."""
        groups: dict[Hashable, list[str]] = {}
        for cube, label in zip(cubes, labels, strict=True):
            groups.setdefault(label, []).append(cube)
        return frozenset([(label, self._union(tuple(own))) for label, own in groups.items()])

    def _behaviour(self, cubes: tuple[str, ...], outputs: tuple[str, ...]) -> Hashable:
        """The same for any two ways to spell what a state gives."""
        if not self._rows_add_up:
            return self._signature(cubes, outputs)
        # The pieces on which all outputs are constant may be exponentially many.
        return tuple(
            self._union(tuple(compress(cubes, map(value.__eq__, column))))
            for column in zip(*outputs, strict=True)
            for value in "01"
        )

    def _has_rows_that_add_up(self) -> bool:
        overlaps = cache(lambda cubes: list(overlapping_pairs(cubes)))
        return any(
            given[one] != given[other]
            for cubes, given in map(_giving, self._machine.leaving)
            for one, other in overlaps(cubes)
        )


def _giving(rows: Sequence[Transition]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The input cubes on which a state gives anything, and what it gives on each."""
    giving = [row for row in rows if row.outputs.strip("-")]
    return tuple([row.inputs for row in giving]), tuple([row.outputs for row in giving])
