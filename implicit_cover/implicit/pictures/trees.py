"""The search tree of a small run: one tree for each round."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from implicit_cover.drawing.layout import Edge, Node, in_layers
from implicit_cover.drawing.lettering import told_apart, width_of
from implicit_cover.drawing.marks import BLUE, INK, MUTED, ORANGE, Mark, Shape, Text, as_part, box
from implicit_cover.drawing.picture import Picture, counted, flowed, number, titled
from implicit_cover.implicit.tree import SearchTree, TreeNode

_MAX_NODES = 300
_HEIGHT, _HALF = 34, 26
"""Of a box, and half that of a box with its decision."""
_COLOURS = {"cover": BLUE, "pruned": ORANGE, "infeasible": ORANGE}


def draw_tree(tree: SearchTree) -> Picture:
    nodes = tree.nodes[:_MAX_NODES]
    roots = [at for at, node in enumerate(nodes) if node.parent is None]
    rounds = flowed(
        *(
            Picture(_round(nodes, *span))
            for span in zip(roots, [*roots[1:], len(nodes)], strict=False)
        )
    )
    title = f"Search tree: {counted(len(tree.nodes), 'node')}, "
    if not nodes:
        return titled(title + "since the bounds met at once", rounds)
    title += "no cover" if tree.cost is None else f"optimum {number(tree.cost)}"
    legend = (
        "Each round looks for a cover below a ceiling. A node shows its lower bound, and the rows "
        "× columns that the reductions leave. It is pruned if its bound reaches the ceiling."
    )
    cut = f"Only the first {_MAX_NODES} nodes are drawn." if len(tree.nodes) > _MAX_NODES else ""
    return titled(title, rounds, legend, cut)


def _round(nodes: Sequence[TreeNode], root: int, end: int) -> Iterator[Mark]:
    span = range(root, end)
    names = {at: _column(nodes[at]) for at in span}
    short = told_apart(names.values(), 20)
    decisions = {at: f"{nodes[at].decision} {short[names[at]]}".strip() for at in span}
    wide = max(width_of(text, 11) for at in span for text in _lines(nodes[at])) + 16
    edges = [Edge(parent, at) for at in span if (parent := nodes[at].parent) is not None]
    layers = {root: 0}
    for edge in edges:
        layers[edge.target] = layers[edge.source] + 1
    # The decision stands above its box, and is part of the node.
    sizes = {
        at: Node(max(wide, 1.08 * width_of(decisions[at], 11)) / 2, _HALF, layers[at], "box")
        for at in span
    }
    layout = in_layers(sizes, edges, ordering="out", nodesep=0.12)
    for edge, curve in zip(edges, layout.curves, strict=True):
        dashed = nodes[edge.target].decision == "reject"
        yield Shape(curve, outline=0.55, dashed=dashed, part=f"n{edge.source}-n{edge.target}")
    for at, (x, y) in layout.centres.items():
        (verdict, size), top = _lines(nodes[at]), y + _HALF - _HEIGHT
        colour = _COLOURS.get(nodes[at].outcome, INK)
        fill = 0.05 if colour == INK else 0.18
        drawn: list[Mark] = [
            box(x - wide / 2, top, wide, _HEIGHT, 6, colour=colour, outline=0.7, fill=fill),
            Text(x, top - 9, decisions[at], 11, "middle", bold=at == root),
            Text(x, top + 11, verdict, 11, "middle", bold=True),
            Text(x, top + 24, size, 11, "middle", opacity=MUTED),
        ]
        yield from as_part(drawn, f"n{at}", f"{nodes[at].decision} {names[at]}".strip())


def _column(node: TreeNode) -> str:
    """The one that was chosen or rejected on the way here."""
    if node.parent is None or node.decision == "block":
        return ""
    return str(node.table.column_name(node.table.column_axis.pick(node.columns)))


def _lines(node: TreeNode) -> tuple[str, str]:
    if node.bound == math.inf:
        return "no cover", "empty row"
    bound = number(Decimal(node.bound))
    if node.outcome == "cover":
        return f"= {bound}", "cover"
    size = f"{number(node.table.row_count)} × {number(node.table.column_count)}"
    return f"≥ {bound}", "pruned" if node.outcome == "pruned" else size
