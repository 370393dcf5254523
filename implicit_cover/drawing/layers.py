"""Draws a graph in layers from the top down, after Sugiyama, Tagawa and Toda.

An edge gets a stand-in on each layer that it passes, so it keeps clear of nodes and labels.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, combinations, pairwise
from statistics import fmean
from typing import Generic, TypeVar

from implicit_cover.drawing.marks import Point, Stroke

Key = TypeVar("Key", bound=Hashable)

_SWEEPS = 12
_NODE_GAP, _EDGE_GAP = 20, 11
_PORT_GAP = 8
_WIDEST_PORT = math.radians(68)


@dataclass(frozen=True)
class Node:
    layer: int
    across: float
    down: float
    """The radii of its ellipse."""
    beside: float = 0
    """Room to keep free on its right."""


@dataclass(frozen=True)
class Edge(Generic[Key]):
    """Its ends lie on different layers. One with a label passes at least one more."""

    source: Key
    target: Key
    label_size: Point = (0, 0)


@dataclass(frozen=True)
class Layout(Generic[Key]):
    centres: Mapping[Key, Point]
    curves: Sequence[tuple[Stroke, ...]]
    """From source to target, in the order of the edges."""
    label_places: Sequence[Point]
    """The middle of each label's left side."""


@dataclass(eq=False)
class _Place:
    node: Node
    above: list["_Place"] = field(default_factory=list)
    below: list["_Place"] = field(default_factory=list)
    x: float = 0
    y: float = 0


def lay_out(nodes: Mapping[Key, Node], edges: Sequence[Edge[Key]], gap: float) -> Layout[Key]:
    """`gap` is the least room between two layers."""
    places = {key: _Place(node) for key, node in nodes.items()}
    chains = [_chain(places[edge.source], places[edge.target], edge) for edge in edges]
    layers: list[list[_Place]] = [[] for _ in range(max(n.layer for n in nodes.values()) + 1)]
    for place in [*places.values(), *(place for chain in chains for place in chain[1:-1])]:
        layers[place.node.layer].append(place)
    _untangle(layers)
    _straighten(layers, chains)
    halves = _stack(layers, gap)
    ports = _ports(places.values(), chains)
    return Layout(
        {key: (place.x, place.y) for key, place in places.items()},
        [_curve(chain, ends, halves) for chain, ends in zip(chains, ports, strict=True)],
        [(chain[1].x + 4, chain[1].y) for chain in chains],
    )


def _chain(source: _Place, target: _Place, edge: Edge[Key]) -> list[_Place]:
    step = 1 if target.node.layer > source.node.layer else -1
    passed = range(source.node.layer + step, target.node.layer, step)
    chain = [source, *(_Place(Node(layer, 0, 0)) for layer in passed), target]
    if edge.label_size != (0, 0):
        chain[1].node = Node(passed[0], 0, edge.label_size[1] / 2, edge.label_size[0])
    for upper, lower in pairwise(chain[::step]):
        upper.below.append(lower)
        lower.above.append(upper)
    return chain


def _untangle(layers: list[list[_Place]]) -> None:
    """Sort each layer by where its neighbours are, and keep the order with the fewest crossings."""
    rank = {place: at for layer in layers for at, place in enumerate(layer)}
    best, fewest = list(layers), math.inf
    for sweep in range(_SWEEPS):
        for at in reversed(range(len(layers))) if sweep % 2 else range(len(layers)):
            pull = {
                place: fmean([rank[near] for near in nears]) if nears else rank[place]
                for place in layers[at]
                for nears in [place.below if sweep % 2 else place.above]
            }
            # Turning ties around now and then leads out of a local minimum.
            layers[at] = sorted(layers[at][:: -1 if sweep % 4 > 1 else 1], key=pull.__getitem__)
            rank |= {place: position for position, place in enumerate(layers[at])}
        crossings = sum(
            rank[one] > rank[other]
            for layer in layers
            for left, right in combinations(layer, 2)
            for one in left.below
            for other in right.below
        )
        if crossings < fewest:
            best, fewest = list(layers), crossings
    layers[:] = best


def _straighten(layers: list[list[_Place]], chains: list[list[_Place]]) -> None:
    """Move each node towards its neighbours, and the stand-ins of each edge onto one vertical."""
    chain_of = {place: chain for chain in chains for place in chain[1:-1]}
    for sweep in range(_SWEEPS**2):
        stiffness = 1 + sweep**2 / 100  # rises slowly, so that whole edges can still move at first
        for layer in filter(None, layers[:: -1 if sweep % 2 else 1]):
            wishes, weights = [], []
            for place in layer:
                if place in chain_of and len(chain_of[place]) > 3:
                    first, *inner, last = (near.x for near in chain_of[place])
                    wishes.append(fmean([fmean(inner), (first + last) / 2], [stiffness, 0.3]))
                    weights.append(stiffness)
                else:
                    wishes.append(fmean([near.x for near in place.above + place.below or [place]]))
                    weights.append(1)
            gaps = [_room(left.node, right.node) for left, right in pairwise(layer)]
            for place, x in zip(layer, _spread(wishes, weights, gaps), strict=True):
                place.x = x


def _room(left: Node, right: Node) -> float:
    gap = _NODE_GAP if left.across and right.across else _EDGE_GAP
    # A label must be plainly nearer to its own edge than to the next.
    return left.across + left.beside + gap * (1.7 if left.beside else 1) + right.across


def _spread(wishes: list[float], weights: list[float], gaps: list[float]) -> list[float]:
    """The positions nearest to the wishes that keep their order and gaps, by pooling violators.

    >>> _spread([0, 0, 9], [1, 1, 1], [2, 2])
    [-1.0, 1.0, 9.0]
    """
    offsets = [0, *accumulate(gaps)]
    pools: list[tuple[float, float, int]] = []
    for wish, weight, offset in zip(wishes, weights, offsets, strict=True):
        start, size = float(wish - offset), 1
        while pools and pools[-1][0] > start:
            other_start, other_weight, other_size = pools.pop()
            start = (start * weight + other_start * other_weight) / (weight + other_weight)
            weight, size = weight + other_weight, size + other_size
        pools.append((start, weight, size))
    starts = [start for start, _, size in pools for _ in range(size)]
    return [start + offset for start, offset in zip(starts, offsets, strict=True)]


def _stack(layers: list[list[_Place]], gap: float) -> list[float]:
    """Set each layer's y, with more room where edges run flat. Returns their half heights."""
    halves, top = [], 0.0
    for layer in layers:
        halves.append(half := max((place.node.down for place in layer), default=0))
        for place in layer:
            place.y = top + half
        reach = max((abs(place.x - near.x) for place in layer for near in place.below), default=0)
        top += 2 * half + min(max(gap, reach / 5), 3 * gap)
    return halves


def _ports(places: Iterable[_Place], chains: list[list[_Place]]) -> list[list[float]]:
    """For both ends of each chain, the angle from the vertical at which it meets its node."""
    ports = [[0.0, 0.0] for _ in chains]
    sides: dict[tuple[_Place, bool], list[tuple[float, int, int]]] = {
        (place, downwards): [] for place in places for downwards in (False, True)
    }
    for at, chain in enumerate(chains):
        for end, (place, near) in enumerate([chain[:2], chain[:-3:-1]]):
            angle = math.atan2(near.x - place.x, abs(near.y - place.y))
            sides[place, near.y > place.y].append((angle, at, end))
    for (place, _), ends in sides.items():
        if ends:
            ends.sort()
            gap = min(_PORT_GAP / place.node.across, 1.5 * _WIDEST_PORT / len(ends))
            wishes = [0.7 * angle for angle, _, _ in ends]
            angles = _spread(wishes, [1] * len(ends), [gap] * (len(ends) - 1))
            rightmost = _WIDEST_PORT / 2 if place.node.beside else _WIDEST_PORT
            shift = max(angles[-1] - rightmost, 0) + min(angles[0] + _WIDEST_PORT, 0)
            for angle, (_, at, end) in zip(angles, ends, strict=True):
                ports[at][end] = angle - shift
    return ports


def _curve(chain: list[_Place], ports: list[float], halves: list[float]) -> tuple[Stroke, ...]:
    leaving, arriving = ports
    sign = 1 if chain[-1].y > chain[0].y else -1

    def port(place: _Place, angle: float, side: int) -> tuple[Point, Point]:
        dx, dy = math.sin(angle), side * math.cos(angle)
        return (place.x + place.node.across * dx, place.y + place.node.down * dy), (dx, dy)

    stops = [port(chain[0], leaving, sign)]
    for place in chain[1:-1]:
        half = max(0.5 * halves[place.node.layer], 0.8 * place.node.down)
        stops += [((place.x, place.y + side * half), (0, side)) for side in (-sign, sign)]
    stops.append(port(chain[-1], arriving, -sign))
    strokes: list[Stroke] = []
    for (start, out), (end, back) in zip(stops[::2], stops[1::2], strict=True):
        pull = abs(end[1] - start[1]) * 0.5
        first = start[0] + pull * out[0], start[1] + pull * out[1]
        second = end[0] + pull * back[0], end[1] + pull * back[1]
        strokes += [("L" if strokes else "M", (start,)), ("C", (first, second, end))]
    return tuple(strokes)
