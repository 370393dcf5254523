"""The encodeable selections as a binate table.

Beside the GPIs it has free columns that describe, for some sets of states, a valid code bit that
avoids the set (see `codes`). A group is parted from a state if the bit that avoids the state holds
the group, or the bit that avoids the group holds the state. A table that asks this of only some
groups is a relaxation.
"""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from itertools import combinations

from implicit_cover.base.ternary import bits
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.table import Table


@dataclass(frozen=True)
class Candidates:
    """The GPIs that a selection may use. Lists of them hold indices."""

    states: int
    costs: Sequence[int]
    groups: Sequence[int]
    tags: Sequence[int]
    rows: Sequence[Sequence[int]]
    """A selection has one GPI of each."""
    arrivals: Sequence[tuple[int, Sequence[int]]]
    """The next state of a row, and the GPIs that contain the row."""

    def entries_with(self, groups: int) -> int:
        """About how large the table is, with so many groups."""
        per_bit = sum(len(own) for _, own in self.arrivals) + sum(map(int.bit_count, self.tags))
        return (self.states + groups) * per_bit


def binate_table(candidates: Candidates, groups: Collection[int]) -> Table:
    """The first columns are the GPIs. Every state is parted from each other, and from `groups`."""
    builder, states = TableBuilder(default_cost=0), range(candidates.states)
    for gpi, cost in enumerate(candidates.costs):
        builder.set_cost(gpi, cost)
    for row in candidates.rows:
        builder.add_row(map(builder.literal, row))
    defined: set[Hashable] = set()

    def holds(avoided: int, state: int) -> int:
        return builder.literal(("holds", avoided, state))

    def all_of(name: Hashable, literals: Sequence[int]) -> int:
        if name not in defined:
            defined.add(name)
            for literal in literals:
                builder.add_row([-builder.literal(name), literal])
        return builder.literal(name)

    def holds_all(avoided: int, members: int) -> int:
        return all_of(("all", avoided, members), [holds(avoided, at) for at in bits(members)])

    def sets(avoided: int, gpi: int) -> int:
        tag, selected = candidates.tags[gpi], builder.literal(gpi)
        if tag.bit_count() == 1:
            return selected
        return all_of(("sets", avoided, gpi), [selected, holds_all(avoided, tag)])

    for avoided in dict.fromkeys([*(1 << state for state in states), *groups]):
        for target, containing in candidates.arrivals:
            if not avoided >> target & 1:
                usable = [
                    sets(avoided, at) for at in containing if not candidates.tags[at] & avoided
                ]
                builder.add_row([-holds(avoided, target), *usable])
    for first, second in combinations(states, 2):
        builder.add_row([holds(1 << first, second), holds(1 << second, first)])
    for gpi, group in enumerate(candidates.groups):
        if group in groups:
            builder.add_row([-builder.literal(gpi), builder.literal(("used", group))])
    for group in groups:
        for state in bits((1 << len(states)) - 1 & ~group):
            unused = -builder.literal(("used", group))
            builder.add_row([unused, holds(group, state), holds_all(1 << state, group)])
    return builder.build()
