"""Colouring by `price`, where the independent sets fit a diagram: on dense or small graphs."""

from array import array
from collections.abc import Collection
from typing import Any

from implicit_cover._native.cliques import order_by_cliques
from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.price.problem import Column, Problem
from implicit_cover.engines.price.tree import branch_and_price
from implicit_cover.graphs.colouring.reduction import Colouring
from implicit_cover.graphs.numbered import Neighbours, subgraph

_MOST_VERTICES = 3000
_MOST_NODES = 2_000_000
"""Each takes about 150 bytes while the diagram is built."""
_SECONDS_PER_NODE = 1.5e-6


def search_by_price(graph: Neighbours, options: Options, search: Search[Colouring]) -> None:
    if len(graph) > _MOST_VERTICES:
        raise TooLarge(f"price takes at most {_MOST_VERTICES:,} vertices")
    # A set has one vertex of a clique at most, so the diagram is narrow while it reads one.
    order, most_nodes = order_by_cliques(graph), min(options.node_budget, _MOST_NODES)
    family = _independent_sets(subgraph(graph, order), most_nodes, search)
    rows = Rows(len(graph))
    required = [rows.add_sum({vertex: 1}) for vertex in range(len(graph))]

    def colouring_of(columns: Collection[Column]) -> Colouring:
        colours = [0] * len(graph)
        for colour, column in enumerate(sorted(columns)):
            for place in column.variables:
                colours[order[place]] = colour
        return colours

    classes: dict[int, list[int]] = {}
    for place, vertex in enumerate(order if search.best else ()):
        classes.setdefault((search.best or ())[vertex], []).append(place)
    known = [Column(tuple(members), 1) for members in classes.values()]
    problem = Problem({1: family}, rows, required, lambda _: (), colouring_of)
    branch_and_price(problem, options, search, known)


def _independent_sets(graph: Neighbours, most_nodes: int, search: Search[Any]) -> Family:
    """A node stands for the vertices that may still join, and tests the first of them."""
    apart = [~sum(1 << other for other in {vertex, *own}) for vertex, own in enumerate(graph)]
    layers, every = [set[int]() for _ in range(len(graph) + 1)], (1 << len(graph)) - 1
    layers[0].add(every)
    for vertex in range(len(graph)):
        for eligible in layers[vertex]:
            for child in eligible & eligible - 1, eligible & apart[vertex]:
                layers[(child & -child).bit_length() - 1].add(child)  # None left: the last layer.
        if sum(map(len, layers)) > most_nodes:
            raise TooLarge(f"the independent sets outgrow {most_nodes:,} nodes")
        search.spend(_SECONDS_PER_NODE * len(layers[vertex]))
    numbers, nodes = {0: 1}, array("i")
    for vertex in reversed(range(len(graph))):
        for eligible in sorted(layers[vertex]):
            low, high = eligible & eligible - 1, eligible & apart[vertex]
            nodes.extend((vertex, numbers[low], numbers[high]))
            numbers[eligible] = len(numbers) + 1
    return Family.of_nodes(len(graph), nodes, numbers[every])
