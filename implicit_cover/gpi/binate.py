"""The encodeable selections as binate tables. The first columns of each are the GPIs.

Free columns describe valid code bits (see `codes`). A table that parts only some groups from the
other states is a relaxation, which grows as covers break it.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterator
from itertools import combinations, pairwise, permutations, product
from typing import Any

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.fsm.codes import fewest_bits
from implicit_cover.gpi.encoding import Codes
from implicit_cover.gpi.selections import Candidates
from implicit_cover.tables.table import Cover, numbered_table

_MOST_ENTRIES = 20_000_000
_TOO_LARGE = "the table of the encodeable selections is too large to list"
_MOST_STATES_TO_ORDER = 50
"""The rows that make dominance transitive grow with the cube of the states."""
_CONFLICTS_PER_LENGTH = 20_000
_WORK_PER_PARTING = 1e-5


class Relaxation(ABC):
    """Code bits may have any numbers as their names."""

    def __init__(self, candidates: Candidates, first_bits: int) -> None:
        if first_bits * candidates.entries_per_bit > _MOST_ENTRIES:
            raise TooLarge(_TOO_LARGE)
        rows = ([gpi + 1 for gpi in row] for row in candidates.rows)
        self.candidates = candidates
        self.lasting = LastingTable(numbered_table(rows, candidates.costs))
        self.add = self.lasting.add_row
        self._literals: dict[Hashable, int] = {}
        self._entries = 0

    @abstractmethod
    def part(self, groups: Collection[int]) -> None:
        """Add that each of these groups, if a selected GPI has it, is parted from the rest."""

    def _literal(self, *name: Hashable) -> int:
        if name not in self._literals:
            self._literals[name] = self.lasting.add_column()
        return self._literals[name]

    def _holds(self, bit: int, state: int) -> int:
        return self._literal("holds", bit, state)

    def _all_of(self, *literals: int) -> int:
        """A literal that implies all these."""
        if len(literals) == 1:
            return literals[0]
        if literals not in self._literals:
            for literal in literals:
                self.add([-self._literal(*literals), literal])
        return self._literal(*literals)

    def _agree(self, bit: int, states: int, sign: int = 1) -> int:
        """The bit holds all these states, or with the sign -1 none of them."""
        return self._all_of(*(sign * self._holds(bit, state) for state in bits(states)))

    def _add_validity(self, bit: int, avoided: int = 0) -> None:
        """Each row that leads into the bit has a selected GPI whose whole tag lies in it."""
        self._entries += self.candidates.entries_per_bit
        if self._entries > _MOST_ENTRIES:
            raise TooLarge(_TOO_LARGE)
        setters = {}
        for gpi, tag in enumerate(self.candidates.tags):
            if tag and not tag & avoided:
                wide = [self._agree(bit, tag)] if tag.bit_count() > 1 else []
                setters[gpi] = self._all_of(gpi + 1, *wide)
        for target, containing in self.candidates.arrivals:
            if not avoided >> target & 1:
                self.add([-self._holds(bit, target), *filter(None, map(setters.get, containing))])

    def _splits(self, groups: Collection[int]) -> Iterator[tuple[int, int, int]]:
        """Each group with each other state, and a literal that says that no GPI has the group."""
        for gpi, group in enumerate(self.candidates.groups, 1):
            if group in groups:
                self.add([-gpi, self._literal("used", group)])
        for group in groups:
            for state in bits((1 << self.candidates.states) - 1 & ~group):
                yield group, state, -self._literal("used", group)


class AnyLength(Relaxation):
    """It has the largest bit that avoids each state, and each group. A group is parted from a state
    if the bit that avoids the state holds the group, or the bit that avoids the group holds it."""

    def __init__(self, candidates: Candidates) -> None:
        super().__init__(candidates, candidates.states)
        states, holds = range(candidates.states), self._holds
        for state in states:
            self._add_validity(1 << state, 1 << state)
        for first, second in combinations(states, 2):
            self.add([holds(1 << first, second), holds(1 << second, first)])
        # A state dominates those that the bit without it lacks. That this is transitive follows
        # from the other rows, but saying it halves the time of a proof.
        for low, middle, high in permutations(
            states if len(states) <= _MOST_STATES_TO_ORDER else (), 3
        ):
            self.add([holds(1 << middle, low), holds(1 << high, middle), -holds(1 << high, low)])

    def part(self, groups: Collection[int]) -> None:
        for group in groups:
            self._add_validity(group, group)
        for group, state, unused in self._splits(groups):
            self.add([unused, self._holds(group, state), self._agree(1 << state, group)])
            for member in bits(group):
                self.add([-self._holds(group, state), self._holds(1 << member, state)])


class FixedLength(Relaxation):
    """The codes themselves are the columns after the GPIs."""

    def __init__(self, candidates: Candidates, length: int) -> None:
        super().__init__(candidates, length)
        self._length, states = length, range(candidates.states)
        for bit, state in product(range(length), states):
            self._holds(bit, state)
        for bit in range(length):
            self._add_validity(bit)
        for bit, following in pairwise(range(length)):  # The order of the bits is free.
            self.add([self._holds(bit, 0), -self._holds(following, 0)])
        for first, second in combinations(states, 2):
            self.add(self._parting(1 << first, second))

    def part(self, groups: Collection[int]) -> None:
        for group, state, unused in self._splits(groups):
            self.add([unused, *self._parting(group, state)])

    def code_bits_in(self, cover: Cover) -> list[int]:
        values, states = iter(cover[len(self.candidates.cubes) :]), range(self.candidates.states)
        return [sum(next(values) << state for state in states) for _ in range(self._length)]

    def _parting(self, group: int, state: int) -> list[int]:
        return [
            self._all_of(self._agree(bit, group, sign), -sign * self._holds(bit, state))
            for bit, sign in product(range(self._length), (1, -1))
        ]


def shorter_codes(selection: Candidates, codes: Codes, search: Search[Any]) -> Iterator[Codes]:
    """Ever shorter ones by SAT, and the last again if it proves to be the shortest."""
    states, groups = selection.states, set(selection.groups)
    while not codes.shortest:
        length = len(codes.bits) - 1
        search.spend(_WORK_PER_PARTING * length * states * (states + len(groups)))
        formula = FixedLength(selection, length)
        formula.part(groups)
        solver = Solver(search)
        for row in formula.lasting.table.rows():
            solver.add(row)
        chosen = range(1, len(selection.cubes) + 1)
        if (answer := solver.solve(chosen, _CONFLICTS_PER_LENGTH)) is None:
            return
        if answer:
            codes = Codes(formula.code_bits_in(solver.model(formula.lasting.column_count)))
        yield (codes := Codes(codes.bits, not answer or length == fewest_bits(states)))
