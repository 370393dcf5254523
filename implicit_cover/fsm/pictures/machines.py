"""A machine as a state diagram, and a minimization as the machine before and after."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import islice

from implicit_cover.drawing.marks import PALETTE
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
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.pictures.diagram import Colours, state_diagram
from implicit_cover.fsm.pictures.sketch import sketch_of
from implicit_cover.fsm.sample import Sample, spelled

BEFORE, AFTER = "Before", "After"

_SAMPLE = 12


def draw_machine(machine: object) -> Picture:
    return _drawn(machine, "", {})


def draw_minimized(result: Minimized) -> Picture:
    classes = result.mapping
    # The answer to a controller has settled its choices, even if it has as many states.
    is_plain = not isinstance(result.original, Sample | Controller)
    if is_plain and len(classes) == len(sketch_of(result.original).states):
        return stacked(_drawn(result.original, "Unchanged", {}), _proof(result), gap=18)
    merged = [(new, some(olds, len(olds), 8)) for new, olds in islice(classes.items(), _SAMPLE)]
    if len(classes) > _SAMPLE:
        merged.append(("…", f"and {len(classes) - _SAMPLE:,} more"))
    heading = "reached by" if isinstance(result.original, Sample) else "stands for"
    listed = tabulated(["new state", heading], merged)
    return stacked(before_and_after(result), listed, _proof(result), gap=18)


def before_and_after(result: Minimized) -> Picture:
    classes = result.mapping
    return flowed(
        _drawn(result.original, BEFORE, colours_of(classes)),
        _drawn(result.machine, AFTER, colours_of({new: [new] for new in classes})),
    )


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


def _drawn(machine: object, side: str, colours: Colours) -> Picture:
    prefix = side and f"{side}: "
    if isinstance(machine, Sample):
        return _drawn_sample(machine, prefix)
    sketch = sketch_of(machine)
    states, transitions = len(sketch.states), sketch.transitions
    title = f"{prefix}{counted(states, 'state')}, {counted(transitions, 'transition')}"
    if diagram := state_diagram(sketch, colours, side):
        return titled(title, diagram)
    rows = (
        ["-" if cell is None else cell for cell in row] for row in islice(sketch.rows(), _SAMPLE)
    )
    sample = tabulated(["input", "state", "next state", "output"], rows)
    return titled(title, sample, "The first transitions. The machine is too large to draw.")


def _drawn_sample(sample: Sample, prefix: str) -> Picture:
    rows = (
        [spelled(word), spelled(list(seen.values())) if seen else "-"]
        for word, seen in sample.runs[:_SAMPLE]
    )
    title = f"{prefix}{counted(len(sample.runs), 'word')}"
    remark = "The first words." if len(sample.runs) > _SAMPLE else ""
    return titled(title, tabulated(["word", "seen"], rows), remark)
