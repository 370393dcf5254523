"""The cheapest assignments of a BDD are its shortest paths to 1 (Villa, Theorem 6.1)."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate

from implicit_cover.base.search import Bound
from implicit_cover.bdd.backend import Set
from implicit_cover.bdd.diagram import FALSE, TRUE, Diagram


class ShortestPaths:
    """The cheapest ways to satisfy `function` with the variables `names`. No cost is negative.

    A variable that a path skips is false, unless it costs nothing: then it takes both values.
    """

    def __init__(self, function: Set, names: Iterable[str], costs: Mapping[str, int]) -> None:
        self.diagram = diagram = Diagram(function, names)
        self._costs = by_depth = [costs[name] for name in diagram.names]
        distance: list[Bound] = [math.inf] * len(diagram)
        distance[TRUE] = 0
        depth, low, high = diagram.depth, diagram.low, diagram.high
        for node in reversed(diagram.inner):
            without, with_it = distance[low[node]], distance[high[node]] + by_depth[depth[node]]
            distance[node] = without if without <= with_it else with_it
        self._distance = distance
        self.cost = distance[diagram.root]

    def __iter__(self) -> Iterator[list[str]]:
        """The true variables of each cheapest assignment."""
        diagram = self.diagram
        true: list[str] = []
        stack = [(diagram.root, 0, 0, False)] if diagram.root != FALSE else []
        while stack:
            node, depth, kept, raised = stack.pop()
            true[kept:] = [diagram.names[depth - 1]] if raised else []
            if depth == len(diagram.names):
                yield true.copy()
                continue
            if diagram.depth[node] == depth:
                steps = self._tight_edges(node)
            else:
                steps = [(node, False)] if self._costs[depth] else [(node, True), (node, False)]
            stack += [(child, depth + 1, len(true), value) for child, value in steps]

    def count(self) -> int:
        diagram = self.diagram
        free_above = [0, *accumulate(cost == 0 for cost in self._costs)]
        ways = {diagram.root: 1 << free_above[diagram.depth[diagram.root]]}
        for node in diagram.inner:
            if arriving := ways.pop(node, 0):
                for child, _ in self._tight_edges(node):
                    skipped = free_above[diagram.depth[child]] - free_above[diagram.depth[node] + 1]
                    ways[child] = ways.get(child, 0) + (arriving << skipped)
        return ways.get(TRUE, 0)

    def values(self) -> set[tuple[str, bool]]:
        """Each variable with each value that it has in some cheapest assignment."""
        diagram = self.diagram
        values = set()
        reached = {diagram.root}
        jumps = [diagram.depth[diagram.root]] + [0] * len(diagram.names)
        for node in diagram.inner:
            if node in reached:
                depth = diagram.depth[node]
                for child, value in self._tight_edges(node):
                    reached.add(child)
                    values.add((diagram.names[depth], value))
                    jumps[depth + 1] = max(jumps[depth + 1], diagram.depth[child])
        for depth, farthest in enumerate(accumulate(jumps, max)):
            if depth < farthest:  # some path skips this variable
                name = diagram.names[depth]
                values |= {(name, False), (name, self._costs[depth] == 0)}
        return values

    def _tight_edges(self, node: int) -> list[tuple[int, bool]]:
        diagram, distance = self.diagram, self._distance
        edges = []
        if distance[diagram.high[node]] + self._costs[diagram.depth[node]] == distance[node]:
            edges.append((diagram.high[node], True))
        if distance[diagram.low[node]] == distance[node]:
            edges.append((diagram.low[node], False))
        return edges
