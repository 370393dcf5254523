"""Whether someone's answer for a graph is valid, and what it costs."""

from decimal import Decimal
from typing import Any

import networkx

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.files.claims import is_json, require_claimed_cost, selected_and_cost
from implicit_cover.files.text import Source
from implicit_cover.graphs.checker import CHECKS


def cost_of_answer(
    graph: networkx.Graph, source: Source, problem: str | None, **_: object
) -> int | Decimal:
    """The answer is our JSON, or nodes with a line for each colour or edge."""
    if problem is None:
        raise InputError("say with --problem what the answer for this graph is meant to be")
    is_nested = problem in ("colouring", "edge-cover")
    if is_json(source):
        selected, claimed = selected_and_cost(source)
        _require_nodes(source, selected, is_nested)
    else:
        selected, claimed = _from_lines(graph, source, is_nested), None
    if problem == "edge-cover" and any(len(edge) != 2 for edge in selected):
        raise source.error(None, "an edge is given by its two nodes")
    CHECKS[problem](graph, selected)
    if problem == "colouring":
        cost = len(selected)
    else:
        attributes = graph.edges if is_nested else graph.nodes
        cost = sum(attributes[at].get("weight", 1) for at in selected)
    require_claimed_cost(cost, claimed)
    return cost


def _require_nodes(source: Source, selected: object, is_nested: bool) -> None:
    lists = selected if is_nested and isinstance(selected, list) else [selected]
    if not all(
        isinstance(own, list) and all(isinstance(at, int | str) for at in own) for own in lists
    ):
        raise source.error(None, f"selected must be a list of {'lists of ' * is_nested}nodes")


def _from_lines(graph: networkx.Graph, source: Source, is_nested: bool) -> list[Any]:
    """One number on each line is PACE's form, which starts with the size."""
    if any(isinstance(node, str) for node in graph):
        named = [words for _, text in source.lines() if (words := text.split())]
        return named if is_nested else [node for line in named for node in line]
    lines = [
        [source.whole_number(number, word, "a node") for word in words]
        for number, text in source.lines()
        if (words := text.split()) and words[0][0] not in "cs#"
    ]
    if is_nested:
        return lines
    nodes = [node for line in lines for node in line]
    has_header = source.data.lstrip().startswith(b"s") or b"\ns " in source.data
    if has_header or len(lines) < 2 or len(nodes) > len(lines):
        return nodes
    if nodes[0] != len(nodes) - 1:
        raise WrongAnswer(f"the first line gives the size {nodes[0]}, but {len(nodes) - 1} follow")
    return nodes[1:]
