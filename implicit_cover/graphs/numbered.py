"""A graph as the searches see it: vertices from 0, and each one's neighbours in rising order."""

from collections.abc import Iterable, Sequence

import networkx

Neighbours = Sequence[Sequence[int]]


def neighbours_of(graph: networkx.Graph) -> list[list[int]]:
    """Directions and loops are left out."""
    number = {node: place for place, node in enumerate(graph)}
    plain = graph.to_undirected(as_view=True) if graph.is_directed() else graph
    return [sorted(map(number.__getitem__, own.keys() - {node})) for node, own in plain.adjacency()]


def subgraph(graph: Neighbours, vertices: Sequence[int]) -> list[list[int]]:
    """Its vertex `i` is `vertices[i]`."""
    number = {vertex: place for place, vertex in enumerate(vertices)}
    return [sorted(number[at] for at in graph[vertex] if at in number) for vertex in vertices]


def mask_of(vertices: Iterable[int], count: int) -> int:
    flags = bytearray(b"0") * count
    for vertex in vertices:
        flags[vertex] = ord("1")
    return int(b"0" + flags[::-1], 2)
