"""A heaviest clique: the nodes that it leaves out are a cheapest vertex cover of the complement."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations

from implicit_cover._native.cliques import CliqueGroups
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.graphs.numbered import Neighbours, subgraph
from implicit_cover.tables.table import Cover, numbered_table

_MOST_MISSING_EDGES = 200_000
"""The complement of a larger or sparser graph is not written out whole."""
_STEPS_PER_GROUP = 20_000_000
"""About a twentieth of a second. A group that needs more becomes a table."""


def search_clique(
    graph: Neighbours,
    weights: Sequence[int],
    engine: str,
    options: Options,
    search: Search[list[int]],
) -> None:
    """All weights are positive. A clique costs the weight of all other vertices."""
    total, count = sum(weights), len(graph)
    if engine == "clique":
        engine = "auto"  # It takes the groups that are too hard for the compiled search.
    elif count * (count - 1) - sum(map(len, graph)) <= 2 * _MOST_MISSING_EDGES:
        with search.part(partial(_left_out, range(count))) as part:
            _search_complement(graph, weights, engine, options, part)
        return
    # The compiled search adds in 64 bits. Larger weights are rounded up, which keeps its bounds.
    shift = max(total.bit_length() - 62, 0)
    groups = CliqueGroups(graph, [-(-weight >> shift) for weight in weights])
    steps = _STEPS_PER_GROUP if engine == "auto" else 0

    def weight_of(vertices: Iterable[int]) -> int:
        return sum(map(weights.__getitem__, vertices))

    ceilings = [weights[first] + weight_of(groups.later(first)) for first in range(count)]
    for first in sorted(range(count), key=ceilings.__getitem__, reverse=True):
        least = total - ceilings[first]
        search.accept(Proved(least, "clique"))
        search.spend(0)
        to_beat = total - int(min(search.upper, total))
        clique, is_done = groups.search(first, to_beat >> shift, steps)
        if clique:
            search.accept(Found(total - weight_of(clique), clique, "clique"))
        if is_done and not (clique and shift):
            continue
        vertices = [first, *groups.later(first)]
        with search.restriction(partial(_left_out, vertices), least) as part:
            _search_complement(
                subgraph(graph, vertices), [weights[at] for at in vertices], engine, options, part
            )
    search.accept(Proved(math.inf, "clique"))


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
