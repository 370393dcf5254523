"""Lmax and Lmin: the labels that a relation pairs with the most, or the fewest, others.

Villa's Figure 8 needs the labels' variables above the counted ones, but relations between sets are
small only when the two are interleaved. So one walk sums the counted variables out wherever they
stand, which leaves each label's count as an edge-valued diagram. That form is linear for a count
such as the size of a set. A second walk finds its extreme among the labels in question.
"""

import math
from collections.abc import Collection
from itertools import accumulate

from implicit_cover.bdd.backend import Outgrown, Set, is_empty
from implicit_cover.bdd.diagram import FALSE, TRUE, Diagram

MOST, FEWEST = 1, -1

_ZERO = 0
"""The node of the constant function."""


def lmax(relation: Set, counted: Collection[str], among: Set | None = None) -> tuple[Set, int]:
    """The labels related to the most assignments of `counted`, and that number (Villa §9.1).

    Only the labels `among` take part.

    >>> from implicit_cover.bdd import manager
    >>> bdd = manager()
    >>> bdd.declare("r", "c")
    >>> best, count = lmax(bdd.add_expr("r | c"), ["r"])
    >>> best == bdd.var("c"), count
    (True, 2)
    """
    return extreme(MOST, relation, counted, among, math.inf)


def lmin(relation: Set, counted: Collection[str], among: Set | None = None) -> tuple[Set, int]:
    """Like `lmax`, for the fewest. Only labels `among` that are related to something take part.

    >>> from implicit_cover.bdd import manager
    >>> bdd = manager()
    >>> bdd.declare("r", "c")
    >>> lmin(bdd.add_expr("r | c"), ["r"]) == (~bdd.var("c"), 1)
    True
    """
    return extreme(FEWEST, relation, counted, among, math.inf)


def extreme(
    sign: int, relation: Set, counted: Collection[str], among: Set | None, steps: float
) -> tuple[Set, int]:
    """`lmax` or `lmin`, which raises `Outgrown` rather than take more than `steps`."""
    bdd, summed = relation.bdd, set(counted)
    labels = bdd.exist(summed, relation) & (bdd.true if among is None else among)
    if is_empty(labels):
        return labels, 0
    if relation.dag_size + labels.dag_size > steps:
        raise Outgrown
    names = summed | relation.support | labels.support
    counts = _Counts(len(names), steps)
    base, root = counts.summed(Diagram(relation, names), summed)
    winners, gain = counts.extreme(sign, root, Diagram(labels, names), bdd.true)
    return winners, base + gain


class _Counts:
    """Integer functions that are 0 where all variables are false.

    A node (depth, low, high, rise) is `low` if its variable is false, and else `rise` + `high`.
    """

    def __init__(self, bottom: int, steps: float) -> None:
        self._steps = steps
        self._nodes = [(bottom, _ZERO, _ZERO, 0)]
        self._numbers: dict[tuple[int, int, int, int], int] = {}
        self._sums: dict[tuple[int, int, int, int], int] = {}

    def summed(self, diagram: Diagram, names: Collection[str]) -> tuple[int, int]:
        """The number of assignments to `names` that satisfy it, as a constant plus a node."""
        above = [0, *accumulate(name in names for name in diagram.names)]
        bases, images = [0] * len(diagram), [_ZERO] * len(diagram)
        bases[TRUE] = 1
        for node in reversed(diagram.inner):
            depth, low, high = diagram.depth[node], diagram.low[node], diagram.high[node]
            # Each counted variable that an edge skips doubles the count.
            low_skips = above[diagram.depth[low]] - above[depth + 1]
            high_skips = above[diagram.depth[high]] - above[depth + 1]
            low_base, high_base = bases[low] << low_skips, bases[high] << high_skips
            if diagram.names[depth] in names:
                bases[node] = low_base + high_base
                images[node] = self._sum(images[low], low_skips, images[high], high_skips)
            else:
                bases[node] = low_base
                images[node] = self._node(
                    depth,
                    self._sum(images[low], low_skips, _ZERO, 0),
                    self._sum(images[high], high_skips, _ZERO, 0),
                    high_base - low_base,
                )
        skips = above[diagram.depth[diagram.root]]
        return bases[diagram.root] << skips, self._sum(images[diagram.root], skips, _ZERO, 0)

    def extreme(self, sign: int, root: int, labels: Diagram, true: Set) -> tuple[Set, int]:
        """The labels at which `sign` times the function is largest, and its value there."""
        bdd, bottom = true.bdd, len(labels.names)
        layers: list[dict[tuple[int, int], int]] = [{} for _ in range(bottom + 1)]
        layers[min(self._nodes[root][0], labels.depth[labels.root])][root, labels.root] = 0
        # From the top down, the best gain with which each pair of nodes is reached.
        edges = []
        for depth, layer in enumerate(layers[:-1]):
            for pair, gain in layer.items():
                own_depth, low, high, rise = self._nodes[pair[0]]
                if own_depth > depth:
                    low, high, rise = pair[0], pair[0], 0
                tested = labels.depth[pair[1]] == depth
                for value, child, member, reached in (
                    (False, low, labels.low[pair[1]] if tested else pair[1], gain),
                    (True, high, labels.high[pair[1]] if tested else pair[1], gain + sign * rise),
                ):
                    if member != FALSE:
                        below = layers[min(self._nodes[child][0], labels.depth[member])]
                        if below.get((child, member), reached) <= reached:
                            below[child, member] = reached
                            edges.append((pair, depth, value, (child, member), reached, below))
            if len(edges) > self._steps:
                raise Outgrown
        # From the bottom up, the paths that reach each pair with that gain.
        winners = {(_ZERO, TRUE): true}
        for pair, depth, value, end, reached, below in reversed(edges):
            if end in winners and below[end] == reached:
                variable = bdd.var(labels.names[depth])
                path = (variable if value else ~variable) & winners[end]
                winners[pair] = winners.get(pair, bdd.false) | path
        return winners[root, labels.root], sign * layers[bottom][_ZERO, TRUE]

    def _node(self, depth: int, low: int, high: int, rise: int) -> int:
        if low == high and not rise:
            return low
        number = self._numbers.setdefault((depth, low, high, rise), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((depth, low, high, rise))
        return number

    def _sum(self, first: int, first_shift: int, second: int, second_shift: int) -> int:
        """(first << first_shift) + (second << second_shift)"""
        if second == _ZERO and (first == _ZERO or not first_shift):
            return first
        sums = self._sums
        stack = [(first, second)]
        while stack:
            left, right = stack[-1]
            key = left, first_shift, right, second_shift
            if left == _ZERO and (right == _ZERO or not second_shift):
                sums[key] = right
            elif right == _ZERO and not first_shift:
                sums[key] = left
            if key in sums:
                stack.pop()
                continue
            left_depth, left_low, left_high, left_rise = self._nodes[left]
            right_depth, right_low, right_high, right_rise = self._nodes[right]
            if left_depth > right_depth:
                left_low, left_high, left_rise = left, left, 0
            elif right_depth > left_depth:
                right_low, right_high, right_rise = right, right, 0
            low = sums.get((left_low, first_shift, right_low, second_shift))
            high = sums.get((left_high, first_shift, right_high, second_shift))
            if low is not None and high is not None:
                rise = (left_rise << first_shift) + (right_rise << second_shift)
                sums[key] = self._node(min(left_depth, right_depth), low, high, rise)
            elif len(sums) > self._steps:
                raise Outgrown
            else:
                stack += (left_low, right_low), (left_high, right_high)
        return sums[first, first_shift, second, second_shift]
