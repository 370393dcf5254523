"""What all automata in DOT share: states, the start marker, and how names are spelled."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from implicit_cover.files.text import Source
from implicit_cover.fsm.formats.dot_syntax import Attributes, Edge, Graph, parse_graph

START = "__start"
FREE = "__free"
OUR_GRAPH = "machine"

_UNSEEN_SHAPES = ("none", "point", "plain", "plaintext")
_PLAIN_ID = re.compile(r"(?ai)(?!(node|edge|graph|digraph|subgraph|strict)$|__)([a-z_]\w*|\d+)")


@dataclass(frozen=True)
class Diagram:
    graph: Graph
    states: dict[str, str]
    """The name of each node that is a state."""
    edges: list[Edge]
    """Those between states, or into `FREE`."""
    reset: str | None
    is_ours: bool
    """Whether it is in the very form that we write."""

    @property
    def is_learnt(self) -> bool:
        """Whether it has the start marker of AALpy and LearnLib."""
        return self.graph.nodes.get(f"{START}0", {}).get("shape") == "none" and not self.is_ours


def read_diagram(source: Source) -> Diagram:
    graph = parse_graph(source)
    markers = _start_markers(graph)
    states = {
        node: unescaped(attributes.get("state", node) if graph.name == OUR_GRAPH else node)
        for node, attributes in graph.nodes.items()
        if node not in markers and node != FREE
    }
    for name, uses in Counter(states.values()).items():
        if uses > 1:
            raise source.error(None, f"two nodes stand for the state {name!r:.40}")
    marked: list[tuple[int | None, str]] = [
        (None, node) for node in states if graph.nodes[node].get("initial") == "true"
    ]
    edges = []
    for edge in graph.edges:
        if (
            edge.head in markers
            or edge.tail == FREE
            or (edge.tail in markers and edge.head == FREE)
        ):
            raise source.error(edge.line, f"no edge can lead from {edge.tail} to {edge.head}")
        if edge.tail in markers:
            marked.append((edge.line, edge.head))
        elif edge.attributes.get("dir") in ("back", "both"):
            cause = f"the arrow is drawn against the edge from {edge.tail} to {edge.head}"
            raise source.error(edge.line, f"{cause}; remove 'dir'")
        elif not _is_layout(edge):
            edges.append(edge)
    for line, node in marked:
        if node != marked[0][1]:
            raise source.error(line, f"{node} is a second reset state, after {marked[0][1]}")
    reset = states[marked[0][1]] if marked else None
    return Diagram(graph, states, edges, reset, _is_ours(source, graph, states))


def _is_ours(source: Source, graph: Graph, states: dict[str, str]) -> bool:
    """AALpy names a graph after its file, so only our spacing and order of attributes tell."""
    labels = (graph.nodes[node].get("label") for node in states)
    return (
        graph.name == OUR_GRAPH
        and [label and unescaped(label) for label in labels] == list(states.values())
        and list(graph.nodes.get(f"{START}0", ("label", "shape"))) == ["label", "shape"]
        and not re.search(rb"(?m)^__start0 -> \w+  \[", source.data)
    )


def _is_layout(edge: Edge) -> bool:
    return "invis" in edge.attributes.get("style", "") and not edge.attributes.get("label")


def _start_markers(graph: Graph) -> set[str]:
    """A marker of any name has no edge into it, and its one edge is no transition."""
    edges = [edge for edge in graph.edges if not _is_layout(edge)]
    markers = {node for node in graph.nodes if node.startswith(START)}
    leaving, entered = Counter(edge.tail for edge in edges), {edge.head for edge in edges}
    has_named_marker = bool(markers)
    for edge in edges:
        if edge.tail not in entered and leaving[edge.tail] == 1:
            label = edge.attributes.get("label", "").strip()
            if _is_unseen(graph.nodes[edge.tail]):
                is_marker = label.lower() in ("", "start", "reset", "init")
            else:
                is_marker = not label and len(edges) > 1 and not has_named_marker
            if is_marker:
                markers.add(edge.tail)
    return markers


def _is_unseen(node: Attributes) -> bool:
    return (
        node.get("shape", "").lower() in _UNSEEN_SHAPES
        or "invis" in node.get("style", "")
        or node.get("label") == ""
    )


def node_ids(states: Sequence[Hashable]) -> dict[Hashable, str]:
    """Distinct plain identifiers, since AALpy reads no others. Most states are their own."""
    taken = set(map(str, states))
    ids: dict[str, None] = {}
    for state in states:
        name = str(state)
        if name in ids or not _PLAIN_ID.fullmatch(name):
            name = f"s{len(ids)}"
            while name in taken or name in ids:
                name += "_"
        ids[name] = None
    return dict(zip(states, ids, strict=True))


def escaped(text: object, also: str = "") -> str:
    """With a character reference for what quotes cannot hold, and for the characters in `also`.

    Graphviz shows a reference as its character. AALpy does not, so there are as few as can be.
    """
    special = r'"|&(?=#[0-9]+;)|\\(?=\\*\Z)|[\x00-\x08\x0a-\x1f]'
    special += f"|[{re.escape(also)}]" if also else ""
    return re.sub(special, lambda match: f"&#{ord(match[0])};", str(text))


def unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        return chr(int(match[1])) if int(match[1]) < 0xD800 else match[0]

    return re.sub(r"&#([0-9]{1,5});", character, text) if "&" in text else str(text)


def node_lines(ids: Mapping[Hashable, str], looks: Callable[[Hashable, str], str]) -> Iterator[str]:
    """`looks` gives the attributes for a state and its name, which no other state has."""
    taken: set[str] = set()
    for state, node in ids.items():
        name = str(state)
        while name in taken:
            name += f"_{len(taken)}"
        taken.add(name)
        own_name = "" if name == node else ', state="' + escaped(name, "\\>") + '"'
        yield f"{node} [{looks(state, name)}{own_name}]"


def digraph(statements: Sequence[str], reset: str | None) -> str:
    """With AALpy's start marker, if there is a reset node."""
    marker = [f'{START}0 [label="", shape=none]', f'{START}0 -> {reset} [label=""]']
    lines = [*statements, *(marker if reset is not None else ())]
    return f"digraph {OUR_GRAPH} {{\n" + "".join(f"{line};\n" for line in lines) + "}\n"
