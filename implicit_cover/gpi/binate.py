"""The encodeable selections as binate tables. The first columns of each are the GPIs.

Free columns describe valid code bits (see `codes`). A table that parts only some groups from the
other states is a relaxation.
"""

from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import combinations, pairwise, product

from implicit_cover.base.ternary import bits
from implicit_cover.gpi.codes import is_face
from implicit_cover.gpi.selections import Candidates
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.table import Cover, Table


class _Rows:
    """What the tables share. A code bit may have any name."""

    def __init__(self, candidates: Candidates) -> None:
        self._candidates, self._builder = candidates, TableBuilder(default_cost=0)
        self._defined: set[Hashable] = set()
        self.add, self.build = self._builder.add_row, self._builder.build
        for gpi, cost in enumerate(candidates.costs):
            self._builder.set_cost(gpi, cost)
        for row in candidates.rows:
            self.add(map(self.selected, row))

    def selected(self, gpi: int) -> int:
        return self._builder.literal(gpi)

    def holds(self, bit: int, state: int) -> int:
        return self._builder.literal(("holds", bit, state))

    def all_of(self, *literals: int) -> int:
        """A literal that implies all these."""
        if len(literals) == 1:
            return literals[0]
        if literals not in self._defined:
            self._defined.add(literals)
            for literal in literals:
                self.add([-self._builder.literal(literals), literal])
        return self._builder.literal(literals)

    def agree(self, bit: int, states: int, sign: int = 1) -> int:
        """The bit holds all these states, or with the sign -1 none of them."""
        return self.all_of(*(sign * self.holds(bit, state) for state in bits(states)))

    def add_validity(self, bit: int, avoided: int = 0) -> None:
        """Each row that leads into the bit has a selected GPI whose whole tag lies in it."""
        tags, setters = self._candidates.tags, {}
        for gpi, tag in enumerate(tags):
            if tag and not tag & avoided:
                wide = [self.agree(bit, tag)] if tag.bit_count() > 1 else []
                setters[gpi] = self.all_of(self.selected(gpi), *wide)
        for target, containing in self._candidates.arrivals:
            if not avoided >> target & 1:
                self.add([-self.holds(bit, target), *filter(None, map(setters.get, containing))])

    def splits(self, groups: Collection[int]) -> Iterator[tuple[int, int, int]]:
        """Each group with each other state, and a literal that is true if no GPI has the group."""
        unused = {group: -self._builder.literal(("used", group)) for group in groups}
        for gpi, group in enumerate(self._candidates.groups):
            if group in unused:
                self.add([-self.selected(gpi), -unused[group]])
        for group, literal in unused.items():
            for state in bits((1 << self._candidates.states) - 1 & ~group):
                yield group, state, literal


def table_for_any_length(candidates: Candidates, groups: Collection[int]) -> Table:
    """It has a bit that avoids each state and each group. A group is parted from a state if the bit
    that avoids the state holds the group, or the bit that avoids the group holds the state."""
    rows, states = _Rows(candidates), range(candidates.states)
    for avoided in dict.fromkeys([*(1 << state for state in states), *groups]):
        rows.add_validity(avoided, avoided)
    for first, second in combinations(states, 2):
        rows.add([rows.holds(1 << first, second), rows.holds(1 << second, first)])
    for group, state, unused in rows.splits(groups):
        rows.add([unused, rows.holds(group, state), rows.agree(1 << state, group)])
    return rows.build()


def table_for_length(length: int, candidates: Candidates, groups: Collection[int]) -> Table:
    """The codes themselves are the columns after the GPIs."""
    rows, states = _Rows(candidates), range(candidates.states)
    for bit, state in product(range(length), states):
        rows.holds(bit, state)

    def parting(group: int, state: int) -> Iterator[int]:
        for bit, sign in product(range(length), (1, -1)):
            yield rows.all_of(rows.agree(bit, group, sign), -sign * rows.holds(bit, state))

    for bit in range(length):
        rows.add_validity(bit)
    for bit, following in pairwise(range(length)):  # The order of the bits is free.
        rows.add([rows.holds(bit, 0), -rows.holds(following, 0)])
    for first, second in combinations(states, 2):
        rows.add(parting(1 << first, second))
    for group, state, unused in rows.splits(groups):
        rows.add([unused, *parting(group, state)])
    return rows.build()


def code_bits_in(cover: Cover, length: int, candidates: Candidates) -> list[int]:
    """Those that a cover of `table_for_length` has chosen."""
    values, states = iter(cover[len(candidates.cubes) :]), range(candidates.states)
    return [sum(next(values) << state for state in states) for _ in range(length)]


def table_for_codes(code_bits: Sequence[int], candidates: Candidates) -> Table:
    """With the codes given, the table is unate but for the GPIs whose groups are no faces."""
    rows = _Rows(candidates)
    for gpi, group in enumerate(candidates.groups):
        if not is_face(group, code_bits, candidates.states):
            rows.add([-rows.selected(gpi)])
    for bit, (target, containing) in product(code_bits, candidates.arrivals):
        if bit >> target & 1:
            rows.add(rows.selected(gpi) for gpi in containing if not candidates.tags[gpi] & ~bit)
    return rows.build()
