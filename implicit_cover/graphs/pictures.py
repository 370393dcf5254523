"""A graph, with its colouring or its chosen nodes and edges."""

from collections.abc import Hashable, Iterator
from typing import Any

import networkx

from implicit_cover.base.result import Result
from implicit_cover.drawing.lettering import told_apart
from implicit_cover.drawing.marks import BLUE, INK, PALETTE, Mark, Point, Text, ellipse, line
from implicit_cover.drawing.picture import Picture, counted, titled

_MOST_NODES, _MOST_EDGES = 200, 2000
_RADIUS = 11


def draw_graph(graph: networkx.Graph, result: Result | None) -> Picture:
    selected = (result and result.selected) or ()
    title = f"{counted(len(graph), 'node')}, {counted(graph.number_of_edges(), 'edge')}"
    if not 0 < len(graph) <= _MOST_NODES or graph.number_of_edges() > _MOST_EDGES:
        return titled(title, Picture(), "Too large to draw." * bool(graph))
    classes = [own for own in selected if isinstance(own, list)]
    colours = {node: PALETTE[at % len(PALETTE)] for at, own in enumerate(classes) for node in own}
    chosen = {own for own in selected if not isinstance(own, list)}
    colours |= dict.fromkeys(chosen.intersection(graph), BLUE)
    layout = networkx.spring_layout(graph, seed=1, weight=None, scale=40 + 42 * len(graph) ** 0.5)
    places = {node: (float(x), float(y)) for node, (x, y) in layout.items()}
    marks = list(_edges(graph, places, {own[:2] for own in chosen.difference(graph)}))
    short = told_apart(graph, 4)
    for node, (x, y) in places.items():
        paint = colours.get(node, INK)
        marks.append(ellipse(x, y, _RADIUS, _RADIUS, colour=paint, fill=0.35 * (node in colours)))
        marks.append(Text(x, y, short[str(node)], 10, "middle", hint=str(node)))
    repeats = f"The {len(PALETTE)} shades repeat." * (len(classes) > len(PALETTE))
    return titled(title, Picture(marks), repeats)


def _edges(
    graph: networkx.Graph, places: dict[Hashable, Point], chosen: set[Any]
) -> Iterator[Mark]:
    for one, other in graph.edges():
        start, end = complex(*places[one]), complex(*places[other])
        if abs(end - start) > 2 * _RADIUS:
            rim = (end - start) * _RADIUS / abs(end - start)
            ends = [(at.real, at.imag) for at in (start + rim, end - rim)]
            yield (
                line(*ends, colour=BLUE, width=2.5)
                if (one, other) in chosen
                else line(*ends, outline=0.3)
            )
