"""Colouring by `price`, where the independent sets fit a diagram: on dense or small graphs."""

from collections.abc import Collection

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
_SECONDS_PER_NODE = 5e-7


def search_by_price(graph: Neighbours, options: Options, search: Search[Colouring]) -> None:
    most_nodes = min(options.node_budget, _MOST_NODES)
    # A set has one vertex of a clique at most, so the diagram is narrow while it reads one.
    order = order_by_cliques(graph) if len(graph) <= _MOST_VERTICES else None
    family = order and Family.of_independent_sets(subgraph(graph, order), most_nodes)
    if not order or not family:
        raise TooLarge(f"the independent sets outgrow {most_nodes:,} nodes")
    search.spend(_SECONDS_PER_NODE * family.nodes)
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
