"""Reads the nodes, edges and attributes of a directed graph in Graphviz's language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from implicit_cover.files.text import Source

_TOKEN = re.compile(
    r"""(?P<blank>\s+|//[^\n]*|\#[^\n]*|/\*.*?\*/)
    |"(?P<quoted>(?:[^"\\]|\\.)*+)"
    |<(?P<html>(?:[^<>]|<[^<>]*+>)*+)>
    |(?P<word>-?[\w.]+)
    |(?P<mark>->|.)""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = ("strict", "digraph", "subgraph", "graph", "node", "edge")


class Edge(NamedTuple):
    line: int
    tail: str
    head: str
    attributes: dict[str, str]


@dataclass
class Graph:
    nodes: dict[str, None] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)


def parse_graph(source: Source) -> Graph:
    tokens, graph = _Tokens(source), Graph()
    tokens.skip("strict")
    tokens.expect("digraph")
    tokens.skip("name")
    tokens.expect("{")
    edge_defaults: list[dict[str, str]] = [{}]  # one for each open brace
    while edge_defaults:
        if tokens.skip("subgraph"):
            tokens.skip("name")
        elif tokens.skip("{"):
            edge_defaults.append(edge_defaults[-1])
        elif tokens.skip("}"):
            edge_defaults.pop()
        elif tokens.skip("graph"):
            graph.attributes |= _attributes(tokens)
        elif tokens.skip("edge"):
            edge_defaults[-1] = edge_defaults[-1] | _attributes(tokens)
        elif tokens.skip("node"):
            _attributes(tokens)
        elif not (tokens.skip(";") or tokens.skip(",")):
            _statement(tokens, graph, edge_defaults[-1])
    tokens.expect("end")
    return graph


class _Tokens:
    """A token's kind is "name", "end", a keyword or the mark itself."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._rest = self._scan()
        self.line, self._kind, self._text = next(self._rest)

    def skip(self, kind: str) -> bool:
        found = self._kind == kind
        if found:
            self.line, self._kind, self._text = next(self._rest, (self.line, "end", ""))
        return found

    def expect(self, kind: str) -> str:
        text = self._text
        if not self.skip(kind):
            wanted = {"name": "a name", "end": "the end of the file"}.get(kind, repr(kind))
            found = "the end of the file" if self._kind == "end" else f"{text!r:.40}"
            raise self._source.error(self.line, f"expected {wanted}, but found {found}")
        return text

    def _scan(self) -> Iterator[tuple[int, str, str]]:
        line = 1
        for match in _TOKEN.finditer("\n".join(text for _, text in self._source.lines())):
            if (text := match["quoted"]) is not None:
                yield line, "name", text.replace("\\\n", "").replace('\\"', '"')
            elif (text := match["html"]) is not None:
                # The tags of a label are layout, and their slashes must not part input from output.
                yield line, "name", re.sub(r"<[^<>]*>", " ", text)
            elif text := match["word"]:
                yield line, text.lower() if text.lower() in _KEYWORDS else "name", text
            elif text := match["mark"]:
                yield line, text, text
            line += match[0].count("\n")
        yield line, "end", ""


def _statement(tokens: _Tokens, graph: Graph, edge_defaults: dict[str, str]) -> None:
    line, path = tokens.line, [_node(tokens)]
    if tokens.skip("="):
        graph.attributes[path[0]] = tokens.expect("name")
        return
    while tokens.skip("->"):
        path.append(_node(tokens))
    attributes = edge_defaults | _attributes(tokens)
    graph.nodes |= dict.fromkeys(path)
    graph.edges += [Edge(line, tail, head, attributes) for tail, head in pairwise(path)]


def _node(tokens: _Tokens) -> str:
    name = tokens.expect("name")
    while tokens.skip(":"):  # a port only places the edge's end
        tokens.expect("name")
    return name


def _attributes(tokens: _Tokens) -> dict[str, str]:
    attributes = {}
    while tokens.skip("["):
        while not tokens.skip("]"):
            if not (tokens.skip(",") or tokens.skip(";")):
                key = tokens.expect("name").lower()
                attributes[key] = tokens.expect("name") if tokens.skip("=") else "true"
    return attributes
