"""Listed tables whose columns are a graph's nodes or edges.

`weight` names the attribute that holds a cost. Where it is missing, the cost is 1.
"""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx

from implicit_cover.base.errors import InputError
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.table import Table


def vertex_cover_table(graph: networkx.Graph, weight: str | None = None) -> Table:
    """Choose nodes so that each edge has one of them as an end.

    `weight` names the attribute that holds a node's weight, which defaults to 1.

    >>> from implicit_cover import solve
    >>> solve(vertex_cover_table(networkx.path_graph("abc"))).selected
    ['b']
    """
    require_graph(graph)
    return _table(graph.nodes(data=True), weight, ((edge, edge) for edge in graph.edges()))


def independent_set_table(graph: networkx.Graph, weight: str | None = None) -> Table:
    """Choose the heaviest nodes of which no two are neighbours."""
    builder = _builder(graph.nodes(data=True), weight)
    for edge in graph.edges():
        builder.add_row((builder.literal(end, positive=False) for end in edge), edge)
    return Table(**builder.fields(maximize=True))


def edge_cover_table(graph: networkx.Graph, weight: str | None = None) -> Table:
    """Choose edges so that each node is an end of one. In a multigraph an edge has its key too.

    `weight` names the attribute that holds an edge's weight, which defaults to 1.

    >>> from implicit_cover import solve
    >>> solve(edge_cover_table(networkx.path_graph("abcd"))).selected
    [('a', 'b'), ('c', 'd')]
    """
    require_graph(graph)
    touching: dict[Hashable, list[Hashable]] = {node: [] for node in graph}
    for edge in graph.edges:
        for end in edge[:2]:
            touching[end].append(edge)
    return _table(graph.edges.items(), weight, touching.items())


def dominating_set_table(graph: networkx.Graph, weight: str | None = None) -> Table:
    """Choose nodes so that each other node has an edge from one of them.

    `weight` names the attribute that holds a node's weight, which defaults to 1.

    >>> from implicit_cover import solve
    >>> solve(dominating_set_table(networkx.star_graph(4))).selected
    [0]
    """
    require_graph(graph)
    sources = graph.pred if graph.is_directed() else graph.adj
    return _table(graph.nodes(data=True), weight, ((n, [n, *sources[n]]) for n in graph))


def require_graph(graph: object) -> None:
    if not isinstance(graph, networkx.Graph):
        raise InputError(f"a networkx graph is needed, not a {type(graph).__name__}")


def _table(
    columns: Iterable[tuple[Hashable, Mapping[str, Any]]],
    weight: str | None,
    rows: Iterable[tuple[Hashable, Iterable[Hashable]]],
) -> Table:
    builder = _builder(columns, weight)
    for name, members in rows:
        builder.add_row(map(builder.literal, members), name)
    return Table(**builder.fields())


def _builder(
    columns: Iterable[tuple[Hashable, Mapping[str, Any]]], weight: str | None
) -> TableBuilder:
    builder = TableBuilder()
    for name, attributes in columns:
        builder.set_cost(name, 1 if weight is None else attributes.get(weight, 1))
    return builder
