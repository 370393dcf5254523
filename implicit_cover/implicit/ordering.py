"""An order of a table's columns under which the BDD of its rows stays narrow."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import networkx


def column_order(column_count: int, scopes: Sequence[Sequence[int]], narrow: int = 12) -> list[int]:
    """The best of the given order, breadth first from a far end for bands, depth first for trees.

    Columns count from 0, and a scope lists those of one row. An order whose width is at most
    `narrow` is not worth improving.

    >>> column_order(3, [[0, 2], [2, 1]])
    [0, 1, 2]
    """
    best, least_nodes = [], math.inf
    for order in _candidates(column_count, scopes):
        widths = _widths(order, scopes)
        if max(widths, default=0) <= narrow:
            return order
        if (nodes := sum(1 << min(width, 500) for width in widths)) < least_nodes:
            best, least_nodes = order, nodes
    return best


def _candidates(column_count: int, scopes: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    yield list(range(column_count))
    graph = networkx.Graph()
    graph.add_nodes_from(range(column_count))
    graph.add_edges_from((~row, column) for row, scope in enumerate(scopes) for column in scope)
    swept: dict[int, int] = {}
    for column in range(column_count):
        if column not in swept:
            *_, far_end = networkx.single_source_shortest_path_length(graph, column)
            swept |= networkx.single_source_shortest_path_length(graph, far_end)
    yield [node for node in swept if node >= 0]
    yield [node for node in networkx.dfs_postorder_nodes(graph) if node >= 0]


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
