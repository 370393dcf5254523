"""A heaviest clique: the nodes that it leaves out are a cheapest vertex cover of the complement."""

from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import combinations

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.graphs.numbered import Neighbours, subgraph
from implicit_cover.tables.table import Cover, numbered_table

_MOST_MISSING_EDGES = 200_000
"""The complement of a larger or sparser graph is not written out whole."""


def search_clique(
    graph: Neighbours,
    weights: Sequence[int],
    engine: str,
    options: Options,
    search: Search[list[int]],
) -> None:
    """No weight is negative. A clique costs the weight of all other vertices."""
    total, count = sum(weights), len(graph)
    if count * (count - 1) - sum(map(len, graph)) <= 2 * _MOST_MISSING_EDGES:
        with search.part(partial(_left_out, range(count))) as part:
            _search_complement(graph, weights, engine, options, part)
        return
    # A clique lies among the later neighbours of its first vertex. Few come later in this order.
    groups = [(sum(weights[at] for at in own), own) for own in _with_later_neighbours(graph)]
    for most, vertices in sorted(groups, reverse=True):
        search.prove(total - most)
        search.spend(0)
        with search.restriction(partial(_left_out, vertices), total - most) as part:
            _search_complement(
                subgraph(graph, vertices), [weights[at] for at in vertices], engine, options, part
            )
    search.close()


def _left_out(vertices: Sequence[int], cover: Cover) -> list[int]:
    return [vertex for vertex, chosen in zip(vertices, cover, strict=True) if not chosen]


def _search_complement(
    graph: Neighbours, weights: Sequence[int], engine: str, options: Options, search: Search[Cover]
) -> None:
    beside = list(map(set, graph))
    pairs = combinations(range(len(graph)), 2)
    rows = ((one + 1, other + 1) for one, other in pairs if other not in beside[one])
    table = numbered_table(rows, weights)
    search.note(rows=table.row_count, columns=table.column_count)
    search_table(table, engine, options, search)


def _with_later_neighbours(graph: Neighbours) -> Iterator[list[int]]:
    """Takes away a vertex of the least degree, again and again."""
    degrees = {vertex: len(own) for vertex, own in enumerate(graph)}
    waiting = sorted((degree, vertex) for vertex, degree in degrees.items())
    while waiting:
        _, vertex = heappop(waiting)
        if degrees.pop(vertex, None) is not None:
            later = [other for other in graph[vertex] if other in degrees]
            for other in later:
                degrees[other] -= 1
                heappush(waiting, (degrees[other], other))
            yield [vertex, *later]
