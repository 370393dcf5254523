"""Whether a selection can be encoded, and short codes for it.

A code bit is *valid* if each row that leads into one of its states has a selected GPI whose whole
tag lies in it, so that the term sets the bit. A union of valid bits is valid. So there is a largest
one within any set, and no search is needed to tell whether some bit parts two sets of states.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.fsm.codes import fewest_bits
from implicit_cover.gpi.code_bits import parted
from implicit_cover.gpi.encoding import Codes

_WORK_PER_STEP = 3e-7


@dataclass(frozen=True)
class Demands:
    """What a selection asks of the codes."""

    states: int
    groups: Collection[int]
    """The present states of each GPI."""
    arrivals: Collection[tuple[int, frozenset[int]]]
    """For each row, its next state and the tags of the GPIs that contain it."""

    @cached_property
    def outsides(self) -> dict[int, int]:
        """For each group and each single state, the states that some bit must part from it."""
        groups = sorted({*self.groups, *(1 << state for state in range(self.states))})
        return {group: (1 << self.states) - 1 & ~group for group in groups}

    def largest_bit_without(self, excluded: int) -> int:
        bit, before = (1 << self.states) - 1 & ~excluded, -1
        while bit != before:
            before = bit
            for target, tags in self.arrivals:
                if bit >> target & 1 and all(tag & ~bit for tag in tags):
                    bit ^= 1 << target
        return bit

    def inseparable_groups(self) -> Iterator[int]:
        """There is none if the selection is encodeable."""
        without = cache(self.largest_bit_without)
        for group, outside in self.outsides.items():
            unparted = sum(1 << state for state in bits(outside) if group & ~without(1 << state))
            if unparted and unparted & ~without(group):
                yield group

    def is_encodeable(self) -> bool:
        return next(self.inseparable_groups(), None) is None


def greedy_codes(demands: Demands, hints: Sequence[int], search: Search[Any]) -> Codes:
    """For an encodeable selection. The `hints` are bits that may be valid."""
    left, everything = demands.outsides, (1 << demands.states) - 1
    search.spend(_WORK_PER_STEP * len(left) * len(demands.arrivals))
    pool = sorted(set(map(demands.largest_bit_without, left)))
    hinted = [bit for bit in hints if demands.largest_bit_without(everything & ~bit) == bit]

    def gain(bit: int) -> int:
        return sum((outside & parted(group, bit)).bit_count() for group, outside in left.items())

    chosen = []
    while left := {group: outside for group, outside in left.items() if outside}:
        search.spend(_WORK_PER_STEP * len(left) * len(hinted or pool))
        chosen.append(bit := hinted.pop() if hinted else max(pool, key=gain))
        left = {group: outside & ~parted(group, bit) for group, outside in left.items()}
    return Codes(chosen, len(chosen) == fewest_bits(demands.states))
