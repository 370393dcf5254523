"""A state diagram: a node for each state, and one arrow for all transitions between two."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import cycle, islice
from typing import Any, NamedTuple

from implicit_cover.drawing.layout import INCH, LIMITS, Edge, Layout, Node, in_layers, spread_out
from implicit_cover.drawing.lettering import told_apart, width_of
from implicit_cover.drawing.marks import (
    INK,
    PALETTE,
    Mark,
    Point,
    Shape,
    Text,
    arrow,
    as_part,
    ellipse,
)
from implicit_cover.drawing.picture import Picture, paragraph, stacked
from implicit_cover.fsm.pictures.sketch import Sketch

Colours = Mapping[Hashable, Sequence[str]]
"""For each state, the colours of the classes that hold it."""

MAX_STATES = 250
_MAX_ARROWS, _MAX_TRANSITIONS = 10_000, 100_000
_SECONDS_PER_ARROW, _ALWAYS_SECONDS = 3e-4, 0.5
"""What drawing takes besides the layout, and how much of that even a spent time limit allows."""
_MAX_CROSSED_LAYERS = 2400
"""By all arrows together. The time of `dot` grows with about the square of this."""
_FEW_ARROWS = 32
"""More are drawn in colours, which tie each to its label and part it from those that it crosses."""
_LABEL_LINES, _HINT_LINES = 3, 40
_LABEL_SIZE, _LABEL_PITCH, _LETTERS = 11, 13, 20
_NO_LABELS = "There is no room for labels. In a browser, each shows under the pointer."
_RADIUS = 17
_START, _NOWHERE = -1, -2
"""The tail of the arrow to the reset state, and the first of the ends that are no state."""


class _Arrow(NamedTuple):
    source: int
    target: int
    lines: list[Text]
    hint: str


def state_diagram(sketch: Sketch, colours: Colours, side: str = "") -> Picture | None:
    """None if it would be too large. `side` tells its parts from those of another diagram."""
    if len(sketch.states) > MAX_STATES or sketch.transitions > _MAX_TRANSITIONS:
        return None
    arrows = list(_arrows(sketch))
    seconds = max(limits.left, _ALWAYS_SECONDS) if (limits := LIMITS.get()) else math.inf
    if len(arrows) > min(_MAX_ARROWS, seconds / _SECONDS_PER_ARROW):
        return None
    captions = _captions(sketch)
    layers = _layers(len(captions), arrows)
    nodes = {at: Node(2, 2, layer) for at, layer in layers.items()}
    for at, (caption, _) in enumerate(captions):
        nodes[at] = Node(max(0.55 * width_of(caption) + 10, _RADIUS + 2), _RADIUS, layers[at])
    edges = [Edge(own.source, own.target, _size(own.lines)) for own in arrows]
    crossed = sum(abs(layers[edge.source] - layers[edge.target]) for edge in edges)
    has_labels = crossed <= _MAX_CROSSED_LAYERS
    layout = (_in_layers if has_labels else spread_out)(nodes, edges)

    marks = _arrow_marks(arrows, layout, has_labels, side)
    for at, (state, (caption, hint)) in enumerate(zip(sketch.states, captions, strict=True)):
        drawn = list(_outline(nodes[at], colours.get(state, ()), state in sketch.accepting))
        drawn.append(Text(0, 0, caption, anchor="middle", haloed=not has_labels))
        placed = (mark.moved(*layout.centres[at]) for mark in drawn)
        marks += as_part(placed, state_part(side, at), hint)
    return stacked(Picture(marks), paragraph("" if has_labels else _NO_LABELS))


def state_part(side: str, state: int) -> str:
    return f"{side}{state}" if state >= 0 else ""


def arrow_part(side: str, source: int, target: int) -> str:
    return f"{state_part(side, source)}-{state_part(side, target)}"


def _arrow_marks(
    arrows: Sequence[_Arrow], layout: Layout, has_labels: bool, side: str
) -> list[Mark]:
    """The labels come last, so that no curve runs over one."""
    curves: list[Mark] = []
    labels: list[Mark] = []
    inks = cycle(PALETTE[:-1] if len(arrows) > _FEW_ARROWS else [INK])
    for own, curve, (x, y) in zip(arrows, layout.curves, layout.label_centres, strict=True):
        ink, part = next(inks) if own.lines else INK, arrow_part(side, own.source, own.target)
        shaft = Shape(curve, ink, outline=0.75 if has_labels else 0.35, width=1.1)
        curves += as_part(arrow(shaft), part, own.hint)
        texts = (replace(text.moved(x, y), colour=ink, haloed=True) for text in own.lines)
        labels += as_part(texts, part, own.hint) if has_labels else ()
    return curves + labels


def _arrows(sketch: Sketch) -> Iterator[_Arrow]:
    index = {state: at for at, state in enumerate(sketch.states)}
    steps: dict[tuple[int, int], list[list[str]]] = {}
    for given, state, target, answer in dict.fromkeys(sketch.rows()):
        step = (
            [given, "-" if answer is None else answer] if sketch.state_outputs is None else [given]
        )
        ends = index[state], _NOWHERE - index[state] if target is None else index[target]
        steps.setdefault(ends, []).append(list(map(str, step)))
    every = [step for own in steps.values() for step in own]
    short = [told_apart(column, _LETTERS) for column in zip(*every, strict=True)]
    are_cubes = not any(text.strip("01-") for column in short for text in column)
    if sketch.reset is not None:
        yield _Arrow(_START, index[sketch.reset], [], "reset")
    for (source, target), own in steps.items():
        shown = ("/".join(map(dict.__getitem__, short, step)) for step in own)
        lines = _at_most(_LABEL_LINES, shown, len(own))
        top = -_LABEL_PITCH * (len(lines) - 1) / 2
        texts = [
            Text(0, top + _LABEL_PITCH * at, text, _LABEL_SIZE, "middle", monospace=are_cubes)
            for at, text in enumerate(lines)
        ]
        title = f"{sketch.states[source]} → {sketch.states[target] if target >= 0 else 'anywhere'}"
        whole = _at_most(_HINT_LINES, map(" / ".join, own), len(own))
        yield _Arrow(source, target, texts, "\n".join([title, *whole]))


def _at_most(most: int, lines: Iterator[str], count: int) -> list[str]:
    return list(lines) if count <= most else [*islice(lines, most - 1), f"{count - most + 1} more"]


def _captions(sketch: Sketch) -> list[tuple[str, str]]:
    """For each state, what is written in it and the same in full."""
    outputs: Mapping[Hashable, Any] = sketch.state_outputs or {}
    names, short = told_apart(sketch.states, 16), told_apart(outputs.values(), 14)
    return [
        (names[str(state)], str(state))
        if (output := outputs.get(state)) is None
        else (f"{names[str(state)]} | {short[str(output)]}", f"{state} | {output}")
        for state in sketch.states
    ]


def _layers(states: int, arrows: Sequence[_Arrow]) -> dict[int, int]:
    """Breadth first from the reset state. A state moves down until no neighbour is on its layer.

    Left to itself, `dot` makes several times as many layers, and takes far longer.
    """
    following: dict[int, list[int]] = {}
    neighbours: dict[int, list[int]] = {}
    for source, target, *_ in arrows:
        following.setdefault(source, []).append(target)
        neighbours.setdefault(source, []).append(target)
        neighbours.setdefault(target, []).append(source)
    layers: dict[int, int] = {}
    for root in range(_START if _START in following else 0, states):
        waiting = [(root, min(root, 0))]
        for state, layer in waiting:
            if state not in layers:
                taken = {layers.get(near) for near in neighbours.get(state, ())}
                while layer in taken:
                    layer += 1
                layers[state] = layer
                waiting += [(target, layer + 1) for target in following.get(state, ())]
    return layers


def _in_layers(nodes: Mapping[int, Node], edges: Sequence[Edge]) -> Layout:
    if len(edges) <= _FEW_ARROWS:
        return in_layers(nodes, edges)
    layers = len({node.layer for node in nodes.values()})
    abreast = len(edges) / layers
    # Broad layers stand further apart, so that arrows cross at a clear angle.
    inches = 0.2 + 0.07 * abreast
    if abreast <= layers:
        return in_layers(nodes, edges, nodesep=0.14, ranksep=inches)
    # They also stand upright, since labels take less room above each other than side by side.
    # `dot` then keeps no room for the width of a loop's label.
    loops = (edge for edge in edges if edge.source == edge.target)
    excess = max((edge.label_size[0] - 2 * nodes[edge.source].across for edge in loops), default=0)
    return in_layers(nodes, edges, rankdir="LR", nodesep=0.14, ranksep=max(inches, excess / INCH))


def _size(lines: Sequence[Text]) -> Point:
    if not lines:
        return 0, 0
    return max(text.length for text in lines) + 6, _LABEL_PITCH * len(lines) + 2


def _outline(node: Node, colours: Sequence[str], accepts: bool) -> Iterator[Mark]:
    """A state in several classes gets a dot for each."""
    colour, fill = (colours[0], 0.22) if len(colours) == 1 else (INK, 0.08)
    yield ellipse(0, 0, node.across, node.down, colour=colour, outline=0.85, fill=fill, width=1.4)
    if accepts:
        yield ellipse(0, 0, node.across - 3, node.down - 3, outline=0.85)
    for at, colour in enumerate(colours if len(colours) > 1 else ()):
        left = 8 * (at - (len(colours) - 1) / 2)
        yield ellipse(left, 11, 2.8, 2.8, colour=colour, outline=0, fill=1)
