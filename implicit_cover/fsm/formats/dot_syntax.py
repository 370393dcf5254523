"""Reads the nodes, edges and attributes of a directed graph in Graphviz's language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from implicit_cover.base.limits import MAX_NESTING, MAX_TRANSITIONS
from implicit_cover.files.text import Source

_TOKEN = re.compile(
    r"""(?P<blank>\s+|//[^\n]*|\#[^\n]*|/\*.*?\*/)
    |"(?P<quoted>(?:[^"\\]|\\.)*+)"
    |(?P<word>-?(?:[\w.]|[^\x00-\x7f\s])+)
    |(?P<mark>->|--|.)""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "digraph", "subgraph", "graph", "node", "edge")

Attributes = dict[str, str]


class Html(str):
    """A string that stood in angle brackets, with its tags."""


class Edge(NamedTuple):
    line: int
    tail: str
    head: str
    attributes: Attributes


@dataclass
class Graph:
    name: str = ""
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    attributes: Attributes = field(default_factory=dict)


@dataclass
class _Scope:
    """A graph or subgraph: its nodes, and the defaults that hold in it."""

    depth: int = 0
    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    attributes: Attributes = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


def parse_graph(source: Source) -> Graph:
    return _Parser(source).read()


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens = _Tokens(source)
        self._graph = Graph()

    def read(self) -> Graph:
        tokens, graph = self._tokens, self._graph
        strict = tokens.skip("strict")
        tokens.expect("digraph")
        graph.name = tokens.name() if tokens.kind == "name" else ""
        self._body(_Scope(attributes=graph.attributes))
        tokens.expect("end")
        if strict:
            self._merge_parallel_edges()
        return graph

    def _body(self, scope: _Scope) -> None:
        tokens = self._tokens
        tokens.expect("{")
        while not tokens.skip("}"):
            if tokens.skip("graph"):
                scope.attributes |= self._attributes()
            elif tokens.skip("edge"):
                scope.edge = scope.edge | self._attributes()
            elif tokens.skip("node"):
                scope.node = scope.node | self._attributes()
            elif not (tokens.skip(";") or tokens.skip(",")):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        tokens, graph, line = self._tokens, self._graph, self._tokens.line
        first = None if tokens.kind in ("subgraph", "{") else tokens.name()
        if first is not None and tokens.skip("="):
            scope.attributes[first.lower()] = tokens.name()
            return
        path = [self._subgraph(scope) if first is None else self._nodes(first, scope)]
        while tokens.skip("->"):
            grouped = tokens.kind in ("subgraph", "{")
            path.append(self._subgraph(scope) if grouped else self._nodes(tokens.name(), scope))
        attributes = self._attributes()
        if len(path) == 1 and first is not None:
            for node in path[0]:
                graph.nodes[node] = graph.nodes[node] | attributes
        attributes = scope.edge | attributes
        for tails, heads in pairwise(path):
            if len(graph.edges) + len(tails) * len(heads) > MAX_TRANSITIONS:
                raise self._source.error(line, f"there are over {MAX_TRANSITIONS:,} edges")
            graph.edges += (Edge(line, *ends, attributes) for ends in product(tails, heads))

    def _subgraph(self, outer: _Scope) -> list[str]:
        tokens = self._tokens
        if outer.depth >= MAX_NESTING:
            raise self._source.error(tokens.line, f"subgraphs nest over {MAX_NESTING} deep")
        scope = _Scope(outer.depth + 1, outer.node, outer.edge)
        if tokens.skip("subgraph") and tokens.kind == "name":
            scope = outer.subgraphs.setdefault(tokens.name(), scope)
        if tokens.kind == "{" or not scope.members:
            self._body(scope)
        outer.members |= scope.members
        return list(scope.members)

    def _nodes(self, first: str, scope: _Scope) -> list[str]:
        """A list such as `a, b:port`. A port only places the edge's end."""
        tokens, names = self._tokens, [first]
        while True:
            while tokens.skip(":"):
                tokens.name()
            if not (tokens.skip(",") and tokens.kind == "name"):
                break
            names.append(tokens.name())
        for name in names:
            self._graph.nodes.setdefault(name, scope.node)
            scope.members[name] = None
        return names

    def _attributes(self) -> Attributes:
        tokens, attributes = self._tokens, {}
        while tokens.skip("["):
            while not tokens.skip("]"):
                if not (tokens.skip(",") or tokens.skip(";")):
                    key = tokens.name().lower()
                    attributes[key] = tokens.name() if tokens.skip("=") else "true"
        return attributes

    def _merge_parallel_edges(self) -> None:
        """Graphviz would show only the last label, and the author may have meant them all."""
        merged: dict[tuple[str, str], Edge] = {}
        for edge in self._graph.edges:
            first = merged.setdefault((edge.tail, edge.head), edge)
            if len({each.attributes.get("label") for each in (first, edge)} - {None}) > 1:
                raise self._source.error(
                    edge.line,
                    f"a strict graph has one edge from {edge.tail} to {edge.head}, but line "
                    f"{first.line} gives it another label; remove 'strict' to keep both",
                )
            attributes = first.attributes | edge.attributes
            merged[edge.tail, edge.head] = first._replace(attributes=attributes)
        self._graph.edges = list(merged.values())


class _Tokens:
    """A token's kind is "name", "end", a keyword or the mark itself."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._rest = self._scan(source.text().removesuffix("\n"))
        self.line, self.kind, self._text = next(self._rest)

    def skip(self, kind: str) -> bool:
        found = self.kind == kind
        if found:
            self.line, self.kind, self._text = next(self._rest, (self.line, "end", ""))
        return found

    def expect(self, kind: str) -> str:
        text = self._text
        if not self.skip(kind):
            wanted = {"name": "a name", "end": "the end of the file"}.get(kind, repr(kind))
            found = "the end of the file" if self.kind == "end" else f"{text!r:.40}"
            raise self._source.error(self.line, f"expected {wanted}, but found {found}")
        return text

    def name(self) -> str:
        text = self.expect("name")
        while self.skip("+"):
            text += self.expect("name")
        return text

    def _scan(self, text: str) -> Iterator[tuple[int, str, str]]:
        line, start = 1, 0
        while match := _TOKEN.match(text, start):
            end = match.end()
            if (quoted := match["quoted"]) is not None:
                yield line, "name", quoted.replace("\\\n", "").replace('\\"', '"')
            elif word := match["word"]:
                yield line, word.lower() if word.lower() in _KEYWORDS else "name", word
            elif match["mark"] == "<":
                end = self._end_of_html(text, start, line)
                yield line, "name", Html(text[start + 1 : end - 1])
            elif mark := match["mark"]:
                yield line, mark, mark
            line += text.count("\n", start, end)
            start = end
        yield line, "end", ""

    def _end_of_html(self, text: str, start: int, line: int) -> int:
        depth = 0
        for angle in _ANGLE.finditer(text, start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                return angle.end()
        raise self._source.error(line, "this '<' is never closed")
