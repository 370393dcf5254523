"""The search tree of a small run: one tree for each round."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from implicit_cover.drawing.marks import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    Mark,
    Shape,
    Text,
    box,
    shortened,
    width_of,
)
from implicit_cover.drawing.picture import Picture, counted, flowed, number, titled
from implicit_cover.implicit.tree import SearchTree, TreeNode

_MAX_NODES = 60
_HEIGHT, _DROP = 34, 68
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
    """Nodes come depth first, so leaves take the places from left to right."""
    span = range(root, end)
    texts = {at: (_decision(nodes[at]), *_lines(nodes[at])) for at in span}
    wide = max(width_of(text, 11) for at in span for text in texts[at][1:]) + 14
    pitch = max(wide, *(width_of(texts[at][0], 11) + 8 for at in span)) + 8
    children = {at: [child for child in span if nodes[child].parent == at] for at in span}
    xs = {at: pitch * rank for rank, at in enumerate(at for at in span if not children[at])}
    for at in reversed(span):
        if children[at]:
            xs[at] = (xs[children[at][0]] + xs[children[at][-1]]) / 2
    ys = {root: 0}
    for at in span:
        (decision, verdict, size), x, y = texts[at], xs[at], ys[at]
        colour = _COLOURS.get(nodes[at].outcome, INK)
        fill = 0.05 if colour == INK else 0.18
        yield box(x - wide / 2, y, wide, _HEIGHT, 6, colour=colour, outline=0.7, fill=fill)
        yield Text(x, y - 9, decision, 11, "middle", bold=at == root)
        yield Text(x, y + 11, verdict, 11, "middle", bold=True)
        yield Text(x, y + 24, size, 11, "middle", opacity=MUTED)
        for child in children[at]:
            ys[child] = y + _DROP
            start, stop = (x, y + _HEIGHT), (xs[child], y + _DROP - 16)
            bend, dashed = (
                ((x, stop[1]), (stop[0], start[1]), stop),
                nodes[child].decision == "reject",
            )
            yield Shape((("M", (start,)), ("C", bend)), outline=0.55, dashed=dashed)


def _decision(node: TreeNode) -> str:
    if node.parent is None or node.decision == "block":
        return node.decision
    name = node.table.column_name(node.table.column_axis.pick(node.columns))
    return f"{node.decision} {shortened(name, 20)}"


def _lines(node: TreeNode) -> tuple[str, str]:
    if node.bound == math.inf:
        return "no cover", "empty row"
    bound = number(Decimal(node.bound))
    if node.outcome == "cover":
        return f"= {bound}", "cover"
    size = f"{number(node.table.row_count)} × {number(node.table.column_count)}"
    return f"≥ {bound}", "pruned" if node.outcome == "pruned" else size
