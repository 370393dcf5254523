"""Codes that meet constraints, by covering dichotomies (Yang and Ciesielski; Villa §1).

A code bit is the set of the states that have a 1 there. A seed dichotomy is the inside of a face
and one state of its outside, and a bit covers it if it parts the two. Codes meet a face constraint
once all its seeds are covered, and meet dominance if each bit is closed upwards.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import compress
from random import Random
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.encoding.code_bits import parted, words_of
from implicit_cover.encoding.symbolic import Constraints, Face
from implicit_cover.engines.pipeline import search_table
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.table import Table

_CANDIDATES_PER_BIT = 12
_WORK_PER_STEP = 1e-6
_COVERING_WORK = 0.05

Faces = Mapping[Face, int]


def codes_of_length(
    constraints: Constraints, length: int, random: Random, search: Search[Any]
) -> list[str]:
    """Distinct codes. Each bit in turn covers as much as it can, and leaves room for the others."""
    count, faces = len(constraints.above), constraints.faces
    classes, chosen = [(1 << count) - 1], []
    for left in reversed(range(length)):
        crowded = [members for members in classes if members.bit_count() > 1 << left]
        candidates = [
            _merged_bit(faces, constraints.above, crowded, 1 << left, random)
            for _ in range(_CANDIDATES_PER_BIT)
        ]
        search.spend(_WORK_PER_STEP * len(candidates) * (count + len(faces)) * (8 + len(crowded)))
        chosen.append(bit := max(candidates, key=lambda bit: _worth(faces, bit)))
        classes = [half for members in classes for half in (members & bit, members & ~bit) if half]
        faces = _left_by(faces, bit)
    return words_of(chosen, count)


def codes_meeting_all(
    constraints: Constraints, random: Random, options: Options, search: Search[Any]
) -> list[str]:
    """As few bits as an engine finds, from a pool of them, that cover every seed."""
    count, above = len(constraints.above), constraints.above
    # Two states differ if the first alone is a face without the second.
    apart = {Face(1 << state, (1 << state) - 1): 1 for state in range(1, count)}
    faces = left = {**constraints.faces, **apart}
    pool = [1 << state | above[state] for state in range(count)]
    pool += [_closed(face.inside, above) for face in constraints.faces]
    for _ in range(count):
        candidates = [_merged_bit(left, above, [], 0, random) for _ in range(_CANDIDATES_PER_BIT)]
        search.spend(_WORK_PER_STEP * len(candidates) * (count + len(left)) * 8)
        pool += candidates
        if not (left := dict(_left_by(left, max(candidates, key=lambda bit: _worth(left, bit))))):
            break
    pool = list(dict.fromkeys(pool))
    builder = TableBuilder()
    columns = list(map(builder.literal, pool))
    for face in faces:
        apart_from = [_parted(face, bit) for bit in pool]
        search.spend(_WORK_PER_STEP * len(pool) * face.outside.bit_count() / 4)
        for state in bits(face.outside):
            if row := [at for at, own in zip(columns, apart_from, strict=True) if own >> state & 1]:
                builder.add_row(row)  # A seed that dominance contradicts has no row.
    with search.aside("branch", _COVERING_WORK) as covering:
        search_table(Table(**builder.fields()), "branch", options, covering)
    return words_of(list(compress(pool, covering.best)) if covering.best else pool[:count], count)


def _parted(face: Face, bit: int) -> int:
    return face.outside & parted(face.inside, bit)


def _worth(faces: Faces, bit: int) -> float:
    return sum(
        weight * _parted(face, bit).bit_count() / face.outside.bit_count()
        for face, weight in faces.items()
    )


def _left_by(faces: Faces, bit: int) -> Faces:
    left: Counter[Face] = Counter()
    for face, weight in faces.items():
        if outside := face.outside & ~_parted(face, bit):
            left[Face(face.inside, outside)] += weight
    return left


def _closed(states: int, above: Sequence[int]) -> int:
    for state in bits(states):
        states |= above[state]
    return states


def _merged_bit(
    faces: Faces, above: Sequence[int], classes: Sequence[int], room: int, random: Random
) -> int:
    """Merges compatible dichotomies, the heavy ones first, until each state has a side.

    No side gets more than `room` states of a class. Only that may override dominance.
    """
    sides = [0, 0]

    def fits(states: int, side: int) -> bool:
        grown = sides[side] | states
        return not grown & sides[1 - side] and all(
            (grown & members).bit_count() <= room for members in classes
        )

    def place(states: int, preferred: int) -> int | None:
        for side in (preferred, 1 - preferred):
            # A later 1 cannot be placed below a 0, so only the 1s need closing.
            if fits(grown := _closed(states, above) if side else states, side):
                sides[side] |= grown
                return side
        return None

    placed = []
    for face in sorted(faces, key=lambda face: -faces[face] * random.random()):
        opposed = [(face.outside & side).bit_count() + random.random() for side in sides]
        if (side := place(face.inside, int(opposed[0] > opposed[1]))) is not None:
            placed.append((face, side))
            if outside := list(bits(face.outside & ~sides[0] & ~sides[1])):
                place(1 << random.choice(outside), 1 - side)
    for state in random.sample(range(len(above)), len(above)):
        if not (sides[0] | sides[1]) >> state & 1:
            pull = sum(faces[at] * (1 - 2 * side) for at, side in placed if at.outside >> state & 1)
            if place(1 << state, int(pull + random.random() > 0.5)) is None:
                sides[1] |= 1 << state
    return sides[1]
