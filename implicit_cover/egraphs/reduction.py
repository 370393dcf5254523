"""Drops the nodes that some cheapest term does without."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_

import networkx

from implicit_cover.base.reaching import reached
from implicit_cover.egraphs.terms import Choice, Trees, strong_components

Classes = Mapping[str, Sequence[Choice]]

_LARGEST_COMPONENT = 30_000
"""`_finite` takes a bit for each pair of classes in one."""


def reduced(nodes: Sequence[Choice], roots: Sequence[str], trees: Trees) -> Classes:
    """`trees` are the nodes' cheapest, and each root must have one."""
    chosen, prices = trees
    classes = _reachable((at for at in nodes if all(map(chosen.__contains__, at.children))), roots)
    # With a negative cost, a further child may be a gain.
    if all(node.cost >= 0 for own in classes.values() for node in own):
        # A node that alone costs as much as the cheapest tree gives way to that tree.
        cheap = (
            [node for node in own if node.cost < prices[eclass] or node is chosen[eclass]]
            for eclass, own in classes.items()
        )
        classes = _reachable((node for own in cheap for node in _undominated(own)), roots)
    return _reachable(_finite(classes, [at for at in chosen if at in classes]), roots)


def components_of(classes: Classes) -> list[list[str]]:
    edges = {at: [child for node in own for child in node.children] for at, own in classes.items()}
    return strong_components(networkx.DiGraph(edges))


def _finite(classes: Classes, leaves_first: Sequence[str]) -> Iterator[Choice]:
    """Without the nodes that have a child whose every term holds the node's own class."""
    homes, bits = dict[str, int](), dict[str, int]()
    for home, component in enumerate(components_of(classes)):
        if len(component) <= _LARGEST_COMPONENT:
            homes |= dict.fromkeys(component, home)
            bits |= {eclass: 1 << at for at, eclass in enumerate(component)}
    held = dict.fromkeys(homes, -1)  # By every term of the class, within its component.

    def below(node: Choice) -> int:
        home = homes[node.eclass]
        return reduce(or_, (held[at] for at in node.children if homes.get(at) == home), 0)

    before = None
    while held != before:
        before = dict(held)
        for eclass in filter(homes.__contains__, leaves_first):
            for node in classes[eclass]:
                held[eclass] &= below(node) | bits[eclass]
    for eclass, own in classes.items():
        yield from (node for node in own if eclass not in homes or not below(node) & bits[eclass])


def _reachable(nodes: Iterable[Choice], roots: Sequence[str]) -> Classes:
    classes = defaultdict(list)
    for node in nodes:
        classes[node.eclass].append(node)
    order = reached(roots, lambda at: (child for node in classes[at] for child in node.children))
    return {eclass: classes[eclass] for eclass in order}


def _undominated(nodes: Sequence[Choice]) -> Iterable[Choice]:
    """A node gives way to one that costs no more, and needs only some of its children."""
    kept: dict[str | None, list[frozenset[str]]] = defaultdict(list)
    for node in sorted(nodes, key=lambda node: (node.cost, len(node.children))):
        children = frozenset(node.children)
        if not any(other <= children for key in (None, *children) for other in kept[key]):
            # It is filed under the child with the shortest list, which keeps all lists short.
            kept[min(node.children, key=lambda at: len(kept[at]), default=None)].append(children)
            yield node
