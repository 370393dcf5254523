"""Graphs as DIMACS and PACE write them: `p edge` or `p col` with `e U V`, or `p td` and `p ds`."""

import re
from decimal import Decimal

import networkx

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.limits import MAX_LONE_VERTICES, MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.graphs import edge_list
from implicit_cover.graphs.edges import keeps_loop, weigh_edges, weight_of

_HEADERS = ("edge", "edges", "col", "td", "tw", "ds")
_HEADER_OR_EDGE = re.compile(rb"(?im)^[ \t]*(p[ \t]+(edges?|col)\b|(p[ \t]+\w+|e)([ \t]+\d+){2})")
_DRAWING = ("d", "v", "x")
"""Lines about the geometry and the generator."""


def parse(source: Source, options: Options) -> networkx.Graph:
    """Nodes are numbered from 1. `n V W` and `e U V W` give the attribute `weight`."""
    if not _HEADER_OR_EDGE.search(source.data):
        return edge_list.parse(source, options)
    lines = (
        (number, words)
        for number, text in source.lines()
        if (words := text.lower().split()) and words[0][0] not in "c%#" and words[0] not in _DRAWING
    )
    top, header = next(lines, (1, []))
    if len(header) != 4 or header[0] != "p" or header[1] not in _HEADERS:
        raise source.error(top, "expected 'p edge NODES EDGES', or that with col, td or ds")
    declared, edge_count = (source.whole_number(top, word, "a header count") for word in header[2:])
    edges, weighted, weights, known, loops = [], [], dict[int, Decimal](), dict[str, int](), 0

    def node(number: int, word: str) -> int:
        known[word] = value = source.whole_number(number, word, "a node")
        if not 1 <= value <= MAX_VARIABLE:
            raise source.error(number, f"nodes are numbered from 1 to {MAX_VARIABLE}")
        return value

    for number, words in lines:
        start = int(words[0] == "e")
        if len(words) == 3 and words[0] == "n":
            weight = weight_of(source, number, words[2])
            if weights.setdefault(node(number, words[1]), weight) != weight:
                raise source.error(number, f"node {words[1]} has another weight on an earlier line")
        elif 2 <= len(words) - start <= 2 + start:
            one = known.get(words[start]) or node(number, words[start])
            other = known.get(words[start + 1]) or node(number, words[start + 1])
            # A loop in one of PACE's files is an edge like any other.
            if (
                one == other
                and (start or options.loops == "drop")
                and not keeps_loop(source, options, number, one)
            ):
                loops += 1
                continue
            edges.append((one, other))
            if len(words) == 4:
                weighted.append((one, other, weight_of(source, number, words[3])))
        else:
            raise source.error(number, "expected an edge 'e U V' or 'U V', or a weight 'n V W'")
    if declared - len(known) > MAX_LONE_VERTICES:
        raise source.error(top, f"more than the limit of {MAX_LONE_VERTICES:,} nodes have no edge")
    if max(known.values(), default=0) > declared:
        source.compare_count(top, "nodes", declared, max(known.values()))
    graph = networkx.Graph()
    graph.add_nodes_from(sorted({*range(1, declared + 1), *known.values()}))
    graph.add_edges_from(edges)
    weigh_edges(graph, weighted)
    networkx.set_node_attributes(graph, weights, "weight")
    # Files count an edge once or twice, whether or not they list it in both directions.
    listed, distinct = len(edges) + loops, graph.number_of_edges()
    if edge_count not in (listed, distinct, 2 * distinct) and listed != 2 * edge_count:
        source.compare_count(top, "edges", edge_count, listed)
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
    for one, other, weight in graph.edges(data="weight"):
        suffix = "" if weight is None else f" {Decimal(str(weight)):f}"
        lines.append(f"e {numbers[one]} {numbers[other]}{suffix}")
    return "\n".join([*lines, ""])
