"""What the readers of graphs share: weights and loops."""

import re
from collections.abc import Hashable, Iterable
from decimal import Decimal

import networkx

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source

WEIGHT = re.compile(r"[-+]?[0-9]{1,30}(\.[0-9]{1,30})?([eE][-+]?[0-9]{1,2})?")


def weight_of(source: Source, line: int, word: str) -> Decimal:
    if not WEIGHT.fullmatch(word):
        raise source.error(line, f"a weight is a decimal number, not {word!r:.40}")
    return Decimal(word)


def weigh_edges(graph: networkx.Graph, edges: Iterable[tuple[Hashable, Hashable, Decimal]]) -> None:
    """Of parallel edges, a cover would take the lightest."""
    for one, other, weight in edges:
        attributes = graph[one][other]
        attributes["weight"] = min(weight, attributes.get("weight", weight))


def keeps_loop(source: Source, options: Options, line: int, node: Hashable) -> bool:
    """Most tools pass over a loop, but taken at its word it leaves the graph no colouring."""
    if options.loops == "auto":
        cause = f"the loop at node {node} may be a slip, or an edge that rules out any colouring"
        raise source.error(line, f"{cause}; say which with --set loops=drop or --set loops=keep")
    return options.loops == "keep"
