"""A machine as a state diagram, and a minimization as the machine before and after."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice

from implicit_cover.drawing.layers import Edge, Node, lay_out
from implicit_cover.drawing.marks import (
    INK,
    PALETTE,
    Mark,
    Point,
    Shape,
    Text,
    arrow,
    ellipse,
    line,
    shortened,
    width_of,
)
from implicit_cover.drawing.picture import (
    Picture,
    counted,
    flowed,
    paragraph,
    some,
    stacked,
    tabulated,
    titled,
)
from implicit_cover.fsm.api import Minimized
from implicit_cover.fsm.pictures.sketch import Sketch, sketch_of
from implicit_cover.fsm.sample import Sample, spelled

Colours = Mapping[Hashable, Sequence[str]]
"""For each state, the colours of the classes that hold it."""

_MAX_STATES, _MAX_ARROWS, _MAX_TRANSITIONS = 24, 48, 2000
_SAMPLE = 12
_LABEL_LINES, _LABEL_SIZE, _LABEL_PITCH = 3, 11, 13
_RADIUS = 17
_LOOP = 24


def draw_machine(machine: object) -> Picture:
    return _drawn(machine, "", {})


def draw_minimized(result: Minimized) -> Picture:
    classes = result.mapping
    panels = flowed(
        _drawn(result.original, "Before: ", colours_of(classes)),
        _drawn(result.machine, "After: ", colours_of({new: [new] for new in classes})),
    )
    merged = [(new, some(olds, len(olds), 8)) for new, olds in islice(classes.items(), _SAMPLE)]
    if len(classes) > _SAMPLE:
        merged.append(("…", f"and {len(classes) - _SAMPLE:,} more"))
    heading = "reached by" if isinstance(result.original, Sample) else "stands for"
    return stacked(panels, tabulated(["new state", heading], merged), _proof(result), gap=18)


def colours_of(classes: Mapping[Hashable, Sequence[Hashable]]) -> Colours:
    """None at all, if the classes are too many to tell apart."""
    colours: dict[Hashable, list[str]] = {}
    if len(classes) <= len(PALETTE):
        for members, colour in zip(classes.values(), PALETTE, strict=False):
            for state in members:
                colours.setdefault(state, []).append(colour)
    return colours


def _proof(result: Minimized) -> Picture:
    clique = result.incompatible
    if result.status == "optimal":
        verdict = "No machine has fewer states."
    else:
        verdict = f"Not proved smallest: the bound is {result.lower_bound}."
    if len(clique) > 1:
        verdict += f" No two of {some(clique, len(clique), 8)} can be merged."
    shared = any(len(colours) > 1 for colours in colours_of(result.mapping).values())
    return paragraph(verdict, "An old state with dots stands in several new ones." * shared)


def _drawn(machine: object, prefix: str, colours: Colours) -> Picture:
    if isinstance(machine, Sample):
        return _drawn_sample(machine, prefix)
    sketch = sketch_of(machine)
    states, transitions = len(sketch.states), sketch.transitions
    title = f"{prefix}{counted(states, 'state')}, {counted(transitions, 'transition')}"
    if states <= _MAX_STATES and transitions <= _MAX_TRANSITIONS:
        labels = _labels(sketch)
        if len(labels) <= _MAX_ARROWS:
            return titled(title, Picture(_diagram(sketch, labels, colours)))
    rows = (
        ["-" if cell is None else cell for cell in row] for row in islice(sketch.rows(), _SAMPLE)
    )
    sample = tabulated(["input", "state", "next state", "output"], rows)
    return titled(title, sample, "The first transitions. A diagram would be too crowded.")


def _drawn_sample(sample: Sample, prefix: str) -> Picture:
    rows = (
        [spelled(word), spelled(list(seen.values())) if seen else "-"]
        for word, seen in sample.runs[:_SAMPLE]
    )
    title = f"{prefix}{counted(len(sample.runs), 'word')}"
    remark = "The first words." if len(sample.runs) > _SAMPLE else ""
    return titled(title, tabulated(["word", "seen"], rows), remark)


def _labels(sketch: Sketch) -> dict[tuple[Hashable, Hashable], list[str]]:
    """The lines on each arrow. One with no next state ends at None."""
    labels: dict[tuple[Hashable, Hashable], list[str]] = {}
    for given, state, target, answer in dict.fromkeys(sketch.rows()):
        text = shortened(given, 14)
        if sketch.state_outputs is None:
            text += f"/{shortened('-' if answer is None else answer, 14)}"
        labels.setdefault((state, target), []).append(text)
    for lines in labels.values():
        if len(lines) > _LABEL_LINES:
            lines[_LABEL_LINES - 1 :] = [f"{len(lines) - _LABEL_LINES + 1} more"]
    return labels


def _diagram(
    machine: Sketch, labels: Mapping[tuple[Hashable, Hashable], list[str]], colours: Colours
) -> Iterator[Mark]:
    # Each arrow with no next state gets an end of its own.
    arrows = {
        (state, object() if target is None else target): lines
        for (state, target), lines in labels.items()
        if state != target
    }
    nodes = {}
    for state, layer in _layers(machine, list(arrows)).items():
        loop = labels.get((state, state))
        across = max(width_of(_caption(machine, state)) / 2 + 11, _RADIUS + 2)
        node = Node(2 * layer, across, _RADIUS, _LOOP + _size(loop)[0] if loop else 0)
        nodes[state] = node if state in machine.states else Node(2 * layer, 3, 3)
    layout = lay_out(nodes, [Edge(*ends, _size(lines)) for ends, lines in arrows.items()], 20)
    for lines, curve, at in zip(arrows.values(), layout.curves, layout.label_places, strict=True):
        yield from arrow(Shape(curve, outline=0.6, width=1.1))
        yield from _label(lines, at)
    for state, node in nodes.items():
        x, y = layout.centres[state]
        yield from _outline(x, y, node, colours.get(state, ()))
        if state in machine.states:
            yield Text(x, y, _caption(machine, state), anchor="middle", hint=str(state))
        if state in machine.accepting:
            yield ellipse(x, y, node.across - 3, node.down - 3, colour=INK, outline=0.85, fill=0)
        if state == machine.reset:
            yield from arrow(line((x, y - _RADIUS - 20), (x, y - _RADIUS), width=1.4))
        if loop := labels.get((state, state)):
            yield from _loop(x + node.across, y, loop)


def _caption(machine: Sketch, state: Hashable) -> str:
    output = (machine.state_outputs or {}).get(state)
    return shortened(state, 16) + ("" if output is None else f" | {shortened(output, 14)}")


def _outline(x: float, y: float, node: Node, colours: Sequence[str]) -> Iterator[Mark]:
    """A state in several classes gets a dot for each."""
    colour, fill = (colours[0], 0.22) if len(colours) == 1 else (INK, 0.05)
    yield ellipse(x, y, node.across, node.down, colour=colour, outline=0.85, fill=fill, width=1.4)
    for at, colour in enumerate(colours if len(colours) > 1 else ()):
        left = x + 8 * (at - (len(colours) - 1) / 2)
        yield ellipse(left, y + 11, 2.8, 2.8, colour=colour, outline=0, fill=1)


def _layers(machine: Sketch, arrows: list[tuple[Hashable, Hashable]]) -> dict[Hashable, int]:
    """Breadth first from the reset state. A state moves down until no neighbour is on its layer."""
    layers: dict[Hashable, int] = {}
    for root in (machine.states[0] if machine.reset is None else machine.reset, *machine.states):
        waiting = [(root, 0)]
        for state, layer in waiting:
            if state not in layers:
                nears = [
                    one if other == state else other
                    for one, other in arrows
                    if state in (one, other)
                ]
                taken = {layers.get(near) for near in nears}
                while layer in taken:
                    layer += 1
                layers[state] = layer
                waiting += [(target, layer + 1) for source, target in arrows if source == state]
    return layers


def _loop(x: float, y: float, lines: list[str]) -> Iterator[Mark]:
    handles = (x + _LOOP + 5, y - 20), (x + _LOOP + 5, y + 20), (x - 1.5, y + 6)
    yield from arrow(Shape((("M", ((x - 1.5, y - 6),)), ("C", handles)), outline=0.6, width=1.1))
    yield from _label(lines, (x + _LOOP + 2, y))


def _label(lines: list[str], place: Point) -> Iterator[Text]:
    x, y = place
    for at, text in enumerate(lines):
        middle = y + _LABEL_PITCH * (at - (len(lines) - 1) / 2)
        yield Text(x, middle, text, _LABEL_SIZE, monospace=True)


def _size(lines: list[str]) -> Point:
    return max(text.length for text in _label(lines, (0, 0))), _LABEL_PITCH * len(lines)
