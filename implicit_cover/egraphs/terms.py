"""Finite terms, built from the leaves up."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import networkx

from implicit_cover.base.reaching import reached
from implicit_cover.egraphs.egraph import EGraph

_MOST_PASSES = 8
_WHOLE = 1 << 16
"""Shared prices, and numbers of users, count in fractions this fine."""


class Choice(NamedTuple):
    """A node as the search sees it."""

    name: str
    eclass: str
    children: tuple[str, ...]
    """Each class once."""
    cost: int


Trees = tuple[dict[str, Choice], dict[str, int]]


def choices_of(egraph: EGraph) -> list[Choice]:
    """Without the nodes that no term can use."""
    return [
        Choice(name, node.eclass, tuple(dict.fromkeys(node.children)), node.cost)
        for name, node in egraph.nodes.items()
        if not node.subsumed and node.eclass not in node.children
    ]


def bottom_up(
    nodes: Iterable[Choice],
    price: Callable[[Choice], int] = lambda node: max(node.cost, 0),
    users: Mapping[str, int] | None = None,
) -> Trees:
    """For each class with a finite term, the top of its cheapest tree, and that tree's price.

    A class is settled after its children, as in Dijkstra's search (Knuth, 1977), so no cycle forms.
    With `users`, each parent pays only its share of a child.
    """
    listed, parents = list(nodes), defaultdict(list)
    waiting, sums = [len(node.children) for node in listed], list(map(price, listed))
    for at, node in enumerate(listed):
        for child in node.children:
            parents[child].append(at)
    ready = [(sums[at], at) for at, count in enumerate(waiting) if not count]
    heapify(ready)
    chosen, prices = dict[str, Choice](), dict[str, int]()
    while ready:
        total, at = heappop(ready)
        if (eclass := listed[at].eclass) in chosen:
            continue
        chosen[eclass], prices[eclass] = listed[at], total
        for parent in parents[eclass]:
            sums[parent] += total * _WHOLE // users[eclass] if users else total
            waiting[parent] -= 1
            if not waiting[parent] and listed[parent].eclass not in chosen:
                heappush(ready, (sums[parent], parent))
    return chosen, prices


def term_in(chosen: Mapping[str, Choice], roots: Iterable[str]) -> list[Choice]:
    return [chosen[eclass] for eclass in reached(roots, lambda at: chosen[at].children)]


def preferring(favoured: Iterable[Choice], nodes: Iterable[Choice]) -> dict[str, Choice]:
    """It takes the favoured nodes as far as they have finite terms."""
    names = {node.name for node in favoured}
    return bottom_up(nodes, lambda node: 0 if node.name in names else max(node.cost, 0) + 1)[0]


def greedy_terms(nodes: Sequence[Choice], roots: Sequence[str]) -> Iterator[list[Choice]]:
    """Each shares out the prices as those before it share their classes, as area flow does."""
    users, last = dict[str, int](), None
    for _pass in range(_MOST_PASSES):
        chosen, _ = bottom_up(nodes, lambda node: max(node.cost, 0) * _WHOLE, users)
        if (term := term_in(chosen, roots)) == last:
            return
        yield (last := term)
        uses = Counter(child for node in term for child in node.children)
        users = {at: (users.get(at, _WHOLE) + max(uses[at], 1) * _WHOLE) // 2 for at in chosen}


def strong_components(graph: "networkx.DiGraph[str]") -> list[list[str]]:
    """Those that have a cycle, given that no class is its own child."""
    return [sorted(own) for own in networkx.strongly_connected_components(graph) if len(own) > 1]
