"""Where the nodes, edges and labels of a diagram go. The only importer of Graphviz.

Graphviz is told numbers and sizes, and never a name, so no font, and no quirk of its syntax, can
matter. It cannot be interrupted, so it runs in a worker, which a limit or a signal ends.
"""

import logging
import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import Stopped
from implicit_cover.drawing.marks import Point, Stroke
from implicit_cover.runtime.supervisor import run_within

INCH = 72
_NO_LABEL = (0, 0)
_FEW = 40
"""So many nodes and edges take Graphviz only milliseconds."""
_GAP = 60

LIMITS: ContextVar[Budget | None] = ContextVar("layout_limits", default=None)
"""Those of all layouts together."""


@dataclass(frozen=True)
class Node:
    across: float
    down: float
    """Half its width, and half its height."""
    layer: int = 0
    shape: str = "ellipse"


@dataclass(frozen=True)
class Edge:
    source: int
    target: int
    label_size: Point = _NO_LABEL


@dataclass(frozen=True)
class Layout:
    centres: Mapping[int, Point]
    curves: Sequence[tuple[Stroke, ...]]
    """From source to target, in the order of the edges."""
    label_centres: Sequence[Point]


def in_layers(nodes: Mapping[int, Node], edges: Sequence[Edge], **style: object) -> Layout:
    """By `dot`. An edge that is no loop joins two layers. `style` is for the graph."""
    return _within_limits(partial(_by_dot, style=style), nodes, edges)


def spread_out(nodes: Mapping[int, Node], edges: Sequence[Edge]) -> Layout:
    """By `neato`, which is quicker on a tangled graph. Labels get no room."""
    return _within_limits(_by_neato, nodes, edges)


def _within_limits(
    method: Callable[[Mapping[int, Node], Sequence[Edge]], Layout],
    nodes: Mapping[int, Node],
    edges: Sequence[Edge],
) -> Layout:
    """A limit costs the picture its layout, and nothing else."""
    step = partial(method, nodes, edges)
    try:
        return run_within(step, LIMITS.get() or Budget(), small=len(nodes) + len(edges) <= _FEW)
    except Stopped as stop:
        if str(stop) == "SIGINT":
            raise KeyboardInterrupt from None
        if str(stop) == "SIGTERM":
            raise
        logging.getLogger("implicit_cover").warning("a diagram is laid out in plain rows: %s", stop)
        return _with_arcs(nodes, edges, _in_rows(nodes))


def _in_rows(nodes: Mapping[int, Node]) -> dict[int, Point]:
    across = _GAP + 2 * max(node.across for node in nodes.values())
    down = 2 * _GAP + 2 * max(node.down for node in nodes.values())
    widths = Counter(node.layer for node in nodes.values())
    places = {layer: count(-(width - 1) / 2) for layer, width in widths.items()}
    return {key: (across * next(places[at.layer]), down * at.layer) for key, at in nodes.items()}


def _by_dot(nodes: Mapping[int, Node], edges: Sequence[Edge], style: dict[str, object]) -> Layout:
    graph = _graph(nodes, {"nodesep": 0.2, "ranksep": 0.3, "nslimit": 4} | style)
    drawn = []
    for at, edge in enumerate(edges):
        drop = nodes[edge.target].layer - nodes[edge.source].layer
        ends = (edge.source, edge.target)[:: -1 if drop < 0 else 1]
        # A short edge without a label is worth keeping straight.
        weight = 4 if edge.label_size == _NO_LABEL and abs(drop) == 1 else 1
        graph.add_edge(
            *ends, key=at, minlen=abs(drop), weight=weight, label=_blank(edge.label_size)
        )
        drawn.append((graph.get_edge(*ends, key=at), drop < 0))
    graph.layout("dot")
    labels = [_point(edge.attr.get("lp") or "0,0") for edge, _ in drawn]
    return Layout(
        _centres(graph, nodes),
        [_spline(edge.attr["pos"], backwards) for edge, backwards in drawn],
        _parted(labels, [edge.label_size for edge in edges], int(style.get("rankdir") == "LR")),
    )


def _by_neato(nodes: Mapping[int, Node], edges: Sequence[Edge]) -> Layout:
    graph = _graph(nodes, {"overlap": "vpsc", "sep": "+30", "splines": "none"})
    degrees = Counter(end for edge in edges for end in (edge.source, edge.target))
    inches = math.sqrt(max(len(nodes) / 2, len(edges) / 6))
    for edge in edges:
        is_stub = 1 in (degrees[edge.source], degrees[edge.target])
        graph.add_edge(edge.source, edge.target, len=1 if is_stub else inches)
    graph.layout("neato")
    return _with_arcs(nodes, edges, _centres(graph, nodes))


def _with_arcs(
    nodes: Mapping[int, Node], edges: Sequence[Edge], centres: Mapping[int, Point]
) -> Layout:
    ends = {key: (nodes[key], complex(*centre)) for key, centre in centres.items()}
    curves = [_arc(*ends[edge.source], *ends[edge.target]) for edge in edges]
    return Layout(centres, curves, [curve[1][1][0] for curve in curves])


def _graph(nodes: Mapping[int, Node], style: Mapping[str, object]) -> Any:
    import pygraphviz

    graph = pygraphviz.AGraph(directed=True, strict=False, **style)
    graph.node_attr.update(label="", fixedsize=True)
    graph.edge_attr.update(dir="none")
    for key, node in nodes.items():
        width, height = 2 * node.across / INCH, 2 * node.down / INCH
        graph.add_node(key, width=width, height=height, shape=node.shape)
    return graph


def _centres(graph: Any, nodes: Mapping[int, Node]) -> dict[int, Point]:
    return {key: _point(graph.get_node(key).attr["pos"]) for key in nodes}


def _blank(size: Point) -> str:
    """A label that only takes room."""
    if size == _NO_LABEL:
        return ""
    width, height = map(math.ceil, size)
    fixed = f'FIXEDSIZE="TRUE" WIDTH="{width}" HEIGHT="{height}"'
    return f'<<TABLE BORDER="0" CELLPADDING="0" CELLSPACING="0" {fixed}><TR><TD></TD></TR></TABLE>>'


def _parted(centres: Sequence[Point], sizes: Sequence[Point], along: int) -> list[Point]:
    """While it routes the edges, `dot` may push a label onto the next one in its layer.

    >>> _parted([(0, 0), (5, 0), (5, 30)], [(20, 10)] * 3, along=0)
    [(0, 0), (20.0, 0), (5, 30)]
    """
    places = [list(centre) for centre in centres]
    free_from: dict[float, float] = {}
    for place, size in sorted(zip(places, sizes, strict=True), key=lambda own: own[0][along]):
        if size != _NO_LABEL:
            layer, half = place[1 - along], size[along] / 2
            place[along] = max(place[along], free_from.get(layer, -math.inf) + half)
            free_from[layer] = place[along] + half
    return [(x, y) for x, y in places]


def _point(text: str) -> Point:
    x, y = map(float, text.split(","))
    return x, -y


def _spline(text: str, backwards: bool) -> tuple[Stroke, ...]:
    first, *rest = list(map(_point, text.replace(";", " ").split()))[:: -1 if backwards else 1]
    pieces: list[Stroke] = [("C", tuple(rest[at : at + 3])) for at in range(0, len(rest) - 2, 3)]
    return (("M", (first,)), *pieces)


def _arc(source: Node, start: complex, target: Node, end: complex) -> tuple[Stroke, ...]:
    """From rim to rim. It bends, to keep clear of the edge that leads back."""
    span = end - start
    handles = [start + span * (share + 0.08j) for share in (0.3, 0.7)]
    if not span:
        handles = [start + complex(source.across + 30, down) for down in (-20, 20)]
    first, last = _rim(source, start, handles[0]), _rim(target, end, handles[1])
    points = [(at.real, at.imag) for at in (first, *handles, last)]
    return ("M", (points[0],)), ("C", tuple(points[1:]))


def _rim(node: Node, centre: complex, towards: complex) -> complex:
    way = towards - centre
    return centre + way / math.hypot(way.real / node.across, way.imag / node.down)
