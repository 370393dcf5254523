"""Graphs as DIMACS and PACE write them: `p edge` or `p col` with `e U V`, or `p td` and `p ds`."""

import re
from decimal import Decimal

import networkx

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.limits import MAX_LONE_VERTICES, MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source

_HEADERS = ("edge", "edges", "col", "td", "tw", "ds")
_WEIGHT = re.compile(r"[-+]?[0-9]{1,30}(\.[0-9]{1,30})?")


def parse(source: Source, options: Options) -> networkx.Graph:
    """Nodes are numbered from 1. A line `n V W` gives the attribute `weight`."""
    lines = (
        (number, words)
        for number, text in source.lines()
        if (words := text.lower().split()) and words[0][0] not in "c%#"
    )
    top, header = next(lines, (1, []))
    if len(header) != 4 or header[0] != "p" or header[1] not in _HEADERS:
        raise source.error(top, "expected 'p edge NODES EDGES', or that with col, td or ds")
    declared, edge_count = (source.whole_number(top, word, "a header count") for word in header[2:])
    edges, weights, known = [], dict[int, Decimal](), dict[str, int]()

    def node(number: int, word: str) -> int:
        known[word] = value = source.whole_number(number, word, "a node")
        if not 1 <= value <= MAX_VARIABLE:
            raise source.error(number, f"nodes are numbered from 1 to {MAX_VARIABLE}")
        return value

    for number, words in lines:
        if len(words) == 3 and words[0] == "n":
            if not _WEIGHT.fullmatch(words[2]):
                raise source.error(number, f"a weight is a decimal number, not {words[2]!r:.40}")
            if weights.setdefault(node(number, words[1]), Decimal(words[2])) != Decimal(words[2]):
                raise source.error(number, f"node {words[1]} has another weight on an earlier line")
        elif len(words) == 2 + (words[0] == "e"):
            one = known.get(words[-2]) or node(number, words[-2])
            other = known.get(words[-1]) or node(number, words[-1])
            if one == other and words[0] == "e":
                source.warn(
                    number, f"the loop at node {one} is left out, as DIMACS graphs have none"
                )
            else:
                edges.append((one, other))
        else:
            raise source.error(number, "expected an edge 'e U V' or 'U V', or a weight 'n V W'")
    if declared - len(known) > MAX_LONE_VERTICES:
        raise source.error(top, f"more than the limit of {MAX_LONE_VERTICES:,} nodes have no edge")
    if max(known.values(), default=0) > declared:
        source.compare_count(top, "nodes", declared, max(known.values()))
    graph = networkx.Graph()
    graph.add_nodes_from(sorted({*range(1, declared + 1), *known.values()}))
    graph.add_edges_from(edges)
    networkx.set_node_attributes(graph, weights, "weight")
    # Files count an edge once or twice, whether or not they list it in both directions.
    distinct = graph.number_of_edges()
    if edge_count not in (len(edges), distinct, 2 * distinct) and len(edges) != 2 * edge_count:
        source.compare_count(top, "edges", edge_count, len(edges))
    return graph


def render(problem: object) -> str:
    """Nodes that are not 1, 2, ... are numbered, with their names in comments."""
    graph = require_kind(problem, networkx.Graph, preface="DIMACS holds")
    if graph.is_directed() or networkx.number_of_selfloops(graph):
        raise InputError("a DIMACS graph has neither directions nor loops")
    is_numbered = set(graph) == set(range(1, len(graph) + 1))
    numbers = {node: node if is_numbered else at for at, node in enumerate(graph, 1)}
    lines = (
        []
        if is_numbered
        else [f"c {at} is {node!r}".replace("\n", " ") for node, at in numbers.items()]
    )
    lines.append(f"p edge {len(graph)} {graph.number_of_edges()}")
    weights = networkx.get_node_attributes(graph, "weight")
    lines += (f"n {numbers[node]} {Decimal(str(weight)):f}" for node, weight in weights.items())
    lines += (f"e {numbers[one]} {numbers[other]}" for one, other in graph.edges())
    return "\n".join([*lines, ""])
