"""Checks an answer on the user's own graph. It shares no code with the searches."""

from collections.abc import Callable, Collection, Hashable, Iterable
from itertools import combinations
from typing import Any

import networkx

from implicit_cover.base.errors import WrongAnswer


def check_colouring(graph: networkx.Graph, classes: Iterable[Collection[Hashable]]) -> None:
    colours: dict[Hashable, int] = {}
    for colour, members in enumerate(classes):
        for node in _nodes(graph, members):
            if colours.setdefault(node, colour) != colour:
                raise WrongAnswer(f"node {node} has two colours")
    for node in graph:
        if node not in colours:
            raise WrongAnswer(f"node {node} has no colour")
    for one, beside in graph.adjacency():
        if colours[one] in map(colours.__getitem__, beside):
            other = next(node for node in beside if colours[node] == colours[one])
            raise WrongAnswer(f"the neighbours {one} and {other} have the same colour")


def check_vertex_cover(graph: networkx.Graph, nodes: Collection[Hashable]) -> None:
    chosen = _nodes(graph, nodes)
    for one, other in graph.edges():
        if one not in chosen and other not in chosen:
            raise WrongAnswer(f"neither end of the edge from {one} to {other} is chosen")


def check_independent_set(graph: networkx.Graph, nodes: Collection[Hashable]) -> None:
    chosen = _nodes(graph, nodes)
    for one, other in graph.edges():
        if one in chosen and other in chosen:
            raise WrongAnswer(f"{one} and {other} are neighbours")


def check_clique(graph: networkx.Graph, nodes: Collection[Hashable]) -> None:
    _nodes(graph, nodes)
    for one, other in combinations(nodes, 2):
        if not (graph.has_edge(one, other) or graph.has_edge(other, one)):
            raise WrongAnswer(f"{one} and {other} are not neighbours")


def check_dominating_set(graph: networkx.Graph, nodes: Collection[Hashable]) -> None:
    reached = _nodes(graph, nodes).union(*(graph.adj[node] for node in nodes))
    for node in graph:
        if node not in reached:
            raise WrongAnswer(f"neither node {node} nor a neighbour of it is chosen")


def check_edge_cover(graph: networkx.Graph, edges: Collection[Any]) -> None:
    for edge in edges:
        if not graph.has_edge(*edge):
            raise WrongAnswer(f"the graph has no edge from {edge[0]} to {edge[1]}")
    reached = {end for edge in edges for end in edge[:2]}
    for node in graph:
        if node not in reached:
            raise WrongAnswer(f"no chosen edge ends at node {node}")


def _nodes(graph: networkx.Graph, nodes: Collection[Hashable]) -> set[Hashable]:
    for node in nodes:
        if node not in graph:
            raise WrongAnswer(f"the graph has no node {node!r:.60}")
    if len(distinct := set(nodes)) < len(nodes):
        raise WrongAnswer("a node is named twice")
    return distinct


CHECKS: dict[str, Callable[[networkx.Graph, Any], None]] = {
    "colouring": check_colouring,
    "vertex-cover": check_vertex_cover,
    "independent-set": check_independent_set,
    "clique": check_clique,
    "dominating-set": check_dominating_set,
    "edge-cover": check_edge_cover,
}
