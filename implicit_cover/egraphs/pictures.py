"""An e-graph, with its term marked."""

from collections.abc import Iterator, Sequence

from implicit_cover.base.costs import unscale
from implicit_cover.base.result import Result
from implicit_cover.drawing import layout
from implicit_cover.drawing.lettering import told_apart, width_of
from implicit_cover.drawing.marks import BLUE, INK, Mark, Shape, Text, arrow, box, ellipse
from implicit_cover.drawing.picture import Picture, counted, titled
from implicit_cover.egraphs.egraph import EGraph, Term
from implicit_cover.egraphs.terms import choices_of, preferring

_MOST_NODES, _MOST_EDGES = 80, 300


def draw_egraph(egraph: EGraph, result: Result | None) -> Picture:
    term: Term = (result and result.selected) or {}
    title = f"An e-graph of {counted(len(egraph.nodes), 'node')}"
    key = "A dot is a class, and a box is one of its nodes. " + "The term is blue." * bool(term)
    for names, note in ((list(egraph.nodes), key), ([*term.values()], "Only the term is drawn.")):
        edges = sum(len(egraph.nodes[name].children) for name in names)
        if 0 < len(names) <= _MOST_NODES and edges <= _MOST_EDGES:
            return titled(title, Picture(_marks(egraph, names, term)), note)
    return titled(title, Picture(), "Too large to draw." * bool(egraph.nodes))


def _marks(egraph: EGraph, names: Sequence[str], term: Term) -> Iterator[Mark]:
    nodes, heights = [egraph.nodes[name] for name in names], _heights(egraph, term)
    classes = dict.fromkeys(node.eclass for node in nodes)
    keys = {eclass: key for key, eclass in enumerate(classes, len(nodes))}
    labels = told_apart((node.op for node in nodes), 20)
    shapes = {key: layout.Node(5, 5, -2 * heights.get(at, 0)) for at, key in keys.items()}
    edges = []
    for at, node in enumerate(nodes):
        across, layer = width_of(labels[node.op], 12) / 2 + 8, shapes[keys[node.eclass]].layer + 1
        shapes[at] = layout.Node(across, 11, layer, "box")
        edges.append(layout.Edge(keys[node.eclass], at))
        edges += (layout.Edge(at, keys[child]) for child in node.children)
    laid = layout.in_layers(shapes, edges, ranksep=0.15)
    is_used = [term.get(node.eclass) == name for name, node in zip(names, nodes, strict=True)]
    for edge, curve in zip(edges, laid.curves, strict=True):
        is_marked = is_used[min(edge.source, edge.target)]
        shaft = Shape(curve, BLUE, width=2) if is_marked else Shape(curve, outline=0.4)
        yield from arrow(shaft) if edge.source < len(nodes) else [shaft]
    for eclass, key in keys.items():
        yield ellipse(*laid.centres[key], 5, 5, colour=BLUE if eclass in term else INK, fill=0.6)
    for at, node in enumerate(nodes):
        (x, y), across = laid.centres[at], shapes[at].across
        colour, fill = (BLUE, 0.2) if is_used[at] else (INK, 0)
        yield box(x - across, y - 11, 2 * across, 22, 5, colour=colour, fill=fill)
        hint = f"{names[at]} of class {node.eclass} costs {unscale(node.cost, egraph.scale)}"
        yield Text(x, y, labels[node.op], anchor="middle", hint=hint)


def _heights(egraph: EGraph, term: Term) -> dict[str, int]:
    """With these, all arrows of the term point down."""
    nodes = choices_of(egraph)
    chosen = preferring((node for node in nodes if term.get(node.eclass) == node.name), nodes)
    heights: dict[str, int] = {}
    for eclass, node in chosen.items():
        heights[eclass] = 1 + max(map(heights.__getitem__, node.children), default=0)
    return heights
