"""Lmax and Lmin: the labels that a relation pairs with the most, or the fewest, others.

Villa's Figure 8 needs the labels' variables above the counted ones, but relations between sets are
small only when the two are interleaved. So one walk sums the counted variables out wherever they
stand, which leaves a diagram over the labels with a count at each leaf. In the paper's order every
sum is one of two leaves, and the walk is the paper's.
"""

import math
from collections.abc import Callable, Collection, Iterable

from implicit_cover.bdd.backend import Outgrown, Set
from implicit_cover.bdd.diagram import FALSE, TRUE, Diagram


def lmax(relation: Set, counted: Collection[str], steps: float = math.inf) -> tuple[Set, int]:
    """The labels related to the most assignments of `counted`, and that number (Villa §9.1).

    Raises `Outgrown` rather than take more than `steps`.

    >>> from implicit_cover.bdd import manager
    >>> bdd = manager()
    >>> bdd.declare("r", "c")
    >>> best, count = lmax(bdd.add_expr("r | c"), ["r"])
    >>> best == bdd.var("c"), count
    (True, 2)
    """
    return _extreme(max, relation, counted, steps)


def lmin(relation: Set, counted: Collection[str], steps: float = math.inf) -> tuple[Set, int]:
    """Like `lmax`, for the fewest. A label that is related to nothing does not take part."""
    return _extreme(min, relation, counted, steps)


def _extreme(
    choose: Callable[[Iterable[int]], int], relation: Set, counted: Collection[str], steps: float
) -> tuple[Set, int]:
    bdd = relation.bdd
    if relation == bdd.false:
        return relation, 0
    if relation.dag_size > steps:
        raise Outgrown
    summed = set(counted)
    diagram = Diagram(relation, summed | relation.support)
    counts = _Counts(len(diagram.names), steps)
    image = [0] * len(diagram)
    # A leaf holds a share of all assignments, so that skipped levels need no scaling.
    image[FALSE], image[TRUE] = counts.leaf(0), counts.leaf(1 << len(summed))
    for node in reversed(diagram.inner):
        depth, low, high = diagram.depth[node], image[diagram.low[node]], image[diagram.high[node]]
        is_summed = diagram.names[depth] in summed
        image[node] = counts.mean(low, high) if is_summed else counts.node(depth, low, high)

    nodes = counts.below(image[diagram.root])
    best = choose(count for depth, count, _ in nodes.values() if depth == counts.bottom and count)
    sets = {}
    for node, (depth, low, high) in nodes.items():
        if depth == counts.bottom:
            if low == best:
                sets[node] = bdd.true
        elif low in sets or high in sets:
            variable = bdd.var(diagram.names[depth])
            sets[node] = bdd.ite(variable, sets.get(high, bdd.false), sets.get(low, bdd.false))
    return sets[image[diagram.root]], best


class _Counts:
    """Reduced decision diagrams with integer leaves. A node's number exceeds its children's."""

    def __init__(self, bottom: int, steps: float) -> None:
        self.bottom = bottom
        self._steps = steps
        self._nodes: list[tuple[int, int, int]] = []
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._means: dict[tuple[int, int], int] = {}

    def leaf(self, count: int) -> int:
        return self.node(self.bottom, count, -1)

    def node(self, depth: int, low: int, high: int) -> int:
        if low == high:
            return low
        number = self._numbers.setdefault((depth, low, high), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((depth, low, high))
        return number

    def mean(self, first: int, second: int) -> int:
        nodes, means = self._nodes, self._means
        stack = [(first, second)]
        while stack:
            left, right = pair = stack[-1]
            if pair in means:
                stack.pop()
                continue
            left_depth, left_low, left_high = nodes[left]
            right_depth, right_low, right_high = nodes[right]
            if left_depth == right_depth == self.bottom:
                means[stack.pop()] = self.leaf((left_low + right_low) >> 1)
                continue
            if left_depth > right_depth:
                left_low = left_high = left
            elif right_depth > left_depth:
                right_low = right_high = right
            lows, highs = (left_low, right_low), (left_high, right_high)
            if lows in means and highs in means:
                depth = min(left_depth, right_depth)
                means[stack.pop()] = self.node(depth, means[lows], means[highs])
            elif len(means) > self._steps:
                raise Outgrown
            else:
                stack += lows, highs
        return means[first, second]

    def below(self, root: int) -> dict[int, tuple[int, int, int]]:
        """The nodes that `root` reaches, children first."""
        reached, stack = {root}, [root]
        while stack:
            depth, low, high = self._nodes[stack.pop()]
            if depth != self.bottom:
                stack += {low, high} - reached
                reached.update((low, high))
        return {node: self._nodes[node] for node in sorted(reached)}
