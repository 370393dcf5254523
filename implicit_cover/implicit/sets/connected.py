"""The connected sets of a graph, as an automaton that reads its nodes (frontier-based search).

All that the later nodes need to know is which of the earlier ones that they touch are joined so
far. So a state holds, for each part of the set, the nodes still to come that would join it.
"""

from collections.abc import Hashable, Sequence

import networkx

from implicit_cover.implicit.sets.conditions import Automaton, unfolded

_COMPLETE = (0,)
"""The set's one part has no neighbour left, so it takes no further node."""


def connected_sets(graph: networkx.Graph, order: Sequence[int], copies: Sequence[int]) -> Automaton:
    later, unread = {}, 0
    for place in reversed(order):
        later[place] = sum(1 << other for other in graph[place]) & unread
        unread |= 1 << place

    def step(parts: tuple[int, ...], place: int, taken: int) -> Hashable:
        bit = 1 << place
        if taken:
            joined = later[place]
            for part in parts:
                joined |= part ^ bit if part & bit else 0
            left = [joined, *(part for part in parts if not part & bit)]
        else:
            left = [part & ~bit for part in parts]
        return None if len(left) > 1 and not all(left) else tuple(sorted(left))

    return unfolded((), step, _COMPLETE.__eq__, ((place, copies[place]) for place in order))
