"""Whether a selection can be encoded, and short codes for it.

A code bit is the set of the states that have a 1 there, as a mask. It is *valid* if each row that
leads into it has a selected GPI whose whole tag lies in it, so that the term sets the bit. A union
of valid bits is valid. So there is a largest one within any set, and no search is needed to tell
whether some bit parts two sets of states.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.engines.backends.cadical import Solver

_CONFLICTS_PER_LENGTH = 20_000

Split = tuple[int, int]
"""A group of states and another state, which some bit must part."""


@dataclass(frozen=True)
class Codes:
    words: tuple[str, ...]
    shortest: bool
    """It is proved that the selection has no shorter ones."""


@dataclass(frozen=True)
class Demands:
    """What a selection asks of the codes."""

    states: int
    groups: Collection[int]
    """The present states of each GPI."""
    arrivals: Collection[tuple[int, frozenset[int]]]
    """For each row, its next state and the tags of the GPIs that contain it."""

    @cached_property
    def splits(self) -> list[Split]:
        return [
            (group, state)
            for group in sorted({*self.groups, *(1 << state for state in range(self.states))})
            for state in range(self.states)
            if not group >> state & 1
        ]

    def largest_bit_without(self, excluded: int) -> int:
        bit, before = (1 << self.states) - 1 & ~excluded, -1
        while bit != before:
            before = bit
            for target, tags in self.arrivals:
                if bit >> target & 1 and all(tag & ~bit for tag in tags):
                    bit ^= 1 << target
        return bit

    def parting_bits(self) -> Iterator[tuple[Split, int | None]]:
        """Each split with a valid bit that makes it, or with None if there is none."""
        without = cache(self.largest_bit_without)
        for split in self.splits:
            group, state = split
            candidates = (without(excluded) for excluded in (1 << state, group))
            yield split, next((bit for bit in candidates if _parts(bit, split)), None)

    def inseparable_groups(self) -> set[int]:
        """Empty if the selection is encodeable."""
        return {group for (group, _), bit in self.parting_bits() if bit is None}


def _parts(bit: int, split: Split) -> bool:
    group, state = split
    return bit & group == (0 if bit >> state & 1 else group)


def short_codes(demands: Demands, search: Search[Any]) -> Codes:
    """Greedy codes for an encodeable selection, and then ever shorter ones by SAT."""
    code_bits = _greedy_bits(demands)
    shortest = True
    while len(code_bits) > (demands.states - 1).bit_length():
        solver = _formula(demands, len(code_bits) - 1, search)
        if not (answer := solver.solve(conflicts=_CONFLICTS_PER_LENGTH)):
            shortest = answer is False
            break
        values = iter(solver.model(demands.states * (len(code_bits) - 1)))
        code_bits = [sum(next(values) << at for at in range(demands.states)) for _ in code_bits[1:]]
    words = ("".join(str(bit >> state & 1) for bit in code_bits) for state in range(demands.states))
    return Codes(tuple(words), shortest)


def _greedy_bits(demands: Demands) -> list[int]:
    candidates = sorted({bit for _, bit in demands.parting_bits() if bit is not None})
    made = {bit: {split for split in demands.splits if _parts(bit, split)} for bit in candidates}
    left, chosen = set(demands.splits), []
    while left:
        chosen.append(max(candidates, key=lambda bit: len(made[bit] & left)))
        left -= made[chosen[-1]]
    return chosen


def _formula(demands: Demands, length: int, search: Search[Any]) -> Solver:
    """There are `length` valid bits that make every split. They are the first variables."""
    count = demands.states
    solver = Solver(search, count * length)

    def implying(literals: Sequence[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        variable = solver.new_variable()
        for literal in literals:
            solver.add([-variable, literal])
        return variable

    @cache
    def all_have(position: int, states: int, sign: int) -> int:
        return implying([sign * (position * count + state + 1) for state in bits(states)])

    for position in range(length):
        for target, tags in demands.arrivals:
            setters = (all_have(position, tag, 1) for tag in tags)
            solver.add([all_have(position, 1 << target, -1), *setters])
    for group, state in demands.splits:
        ways = [
            implying([all_have(position, group, sign), all_have(position, 1 << state, -sign)])
            for position in range(length)
            for sign in (1, -1)
        ]
        solver.add(ways)
    return solver
