"""Subgraphs that need more colours than their cliques have, by Mycielski's construction."""

from collections.abc import Sequence
from functools import reduce
from heapq import nlargest
from operator import and_
from typing import Any

from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.engines.cliques import large_clique

_HUBS_TRIED = 2
_SECONDS_PER_MASK = 3e-7


def prove_by_mycielski(masks: Sequence[int], search: Search[Any]) -> None:
    """Peel off hubs for as long as each is worth one colour, and add a clique of what is left.

    Let a subgraph need k colours, and let each of its vertices have a stand-in: a neighbour of the
    hub that is joined to all its neighbours there. With only k colours, each vertex of the hub's
    colour could take its stand-in's, and k - 1 would do. So the graph needs k + 1.
    """
    waiting = [((1 << len(masks)) - 1, 0)]
    while waiting:
        left, peeled = waiting.pop()
        within = [mask & left if left >> at & 1 else 0 for at, mask in enumerate(masks)]
        if peeled:  # The caller has tried the cliques of the whole graph.
            search.prove(peeled + len(large_clique(within, steps=0)))
        hubs = nlargest(_HUBS_TRIED, bits(left), key=lambda vertex: within[vertex].bit_count())
        for hub in reversed(hubs):
            if inner := _with_stand_ins(masks, left, hub, search):
                waiting.append((inner, peeled + 1))


def _with_stand_ins(masks: Sequence[int], left: int, hub: int, search: Search[Any]) -> int:
    """Dropping a vertex only makes it easier for the others, so one pass is enough."""
    inner = left & ~masks[hub] & ~(1 << hub)
    for vertex in bits(inner):
        beside = masks[vertex] & inner
        if not reduce(and_, map(masks.__getitem__, bits(beside)), masks[hub] & left):
            inner ^= 1 << vertex
        search.spend(_SECONDS_PER_MASK * (10 + beside.bit_count()) * (1 + len(masks) / 1000))
    return inner
