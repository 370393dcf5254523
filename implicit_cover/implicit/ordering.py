"""An order of a table's columns under which the BDD of its rows stays narrow."""

from collections.abc import Sequence
from itertools import accumulate

import networkx

_NARROW = 8
"""An order of at most this width is not worth improving."""


def column_order(column_count: int, scopes: Sequence[Sequence[int]]) -> list[int]:
    """The best of the given order, Cuthill-McKee's, which suits bands, and depth first, for trees.

    Columns count from 0, and a scope lists those of one row.

    >>> column_order(3, [[0, 2], [2, 1]])
    [0, 1, 2]
    """
    given = list(range(column_count))
    if max(_widths(given, scopes), default=0) <= _NARROW:
        return given
    graph = networkx.Graph()
    graph.add_nodes_from(given)
    graph.add_edges_from((~row, column) for row, scope in enumerate(scopes) for column in scope)
    walks = networkx.utils.cuthill_mckee_ordering(graph), networkx.dfs_postorder_nodes(graph)
    orders = [given, *([node for node in walk if node >= 0] for walk in walks)]
    return min(orders, key=lambda order: sum(1 << min(w, 500) for w in _widths(order, scopes)))


def _widths(order: Sequence[int], scopes: Sequence[Sequence[int]]) -> list[int]:
    """For each level, the logarithm of a bound on its nodes.

    A node must remember either the rows that cross the level, or their columns above it.
    """
    level = dict(zip(order, range(len(order)), strict=True))
    crossing, needed = [0] * len(order), [0] * len(order)
    needed_until = list(range(len(order)))
    for scope in filter(None, scopes):
        levels = [level[column] for column in scope]
        last = max(levels)
        crossing[min(levels)] += 1
        crossing[last] -= 1
        for own in levels:
            if needed_until[own] < last:
                needed_until[own] = last
    for own, last in enumerate(needed_until):
        needed[own] += 1
        needed[last] -= 1
    return list(map(min, accumulate(crossing), accumulate(needed)))
