"""The two kinds of mark that every picture is made of: texts and shapes. y grows downwards."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, TypedDict, Unpack

from implicit_cover.drawing.lettering import width_of

INK = "currentColor"
"""Dark on a light page, and light on a dark one. Each other colour reads on both."""
BLUE, ORANGE = "#2b83dc", "#d46a0b"
PALETTE = (BLUE, ORANGE, "#0f9d76", "#c4659f", "#a88b00", "#8a73e6", "#1a9bb5", "#888888")
MUTED = 0.7
"""The opacity of text that only explains."""

Point = tuple[float, float]
Stroke = tuple[Literal["M", "L", "C", "Z"], tuple[Point, ...]]
"""A command of an SVG path."""

_ARC = 0.5523  # the handle of a Bézier curve that draws a quarter circle


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    """The middle of the line."""
    text: str
    size: float = 12
    anchor: Literal["start", "middle", "end"] = "start"
    colour: str = INK
    opacity: float = 1
    bold: bool = False
    upwards: bool = False
    hint: str = ""
    """Shows under the pointer."""
    monospace: bool = False
    """For cubes, whose dashes would otherwise run together."""
    haloed: bool = False
    """Lines that pass behind it keep their distance, where the page's colour is known."""
    part: str = ""
    """What it belongs to, for the pointer: a node "a", or an edge "a-b"."""

    @property
    def length(self) -> float:
        if self.monospace:
            return max(0.6 * self.size * len(self.text), 0.9 * width_of(self.text, self.size))
        return width_of(self.text, self.size) * (1.08 if self.bold else 1)

    def moved(self, right: float, down: float) -> "Text":
        return replace(self, x=self.x + right, y=self.y + down)

    def corners(self) -> Iterable[Point]:
        length, half = self.length, self.size * 0.6
        start = -length * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        if self.upwards:
            return (self.x - half, self.y - start), (self.x + half, self.y - start - length)
        return (self.x + start, self.y - half), (self.x + start + length, self.y + half)


@dataclass(frozen=True)
class Shape:
    strokes: tuple[Stroke, ...]
    colour: str = INK
    outline: float = 1
    fill: float = 0
    """Both are opacities. Nothing is painted in the page's colour, which is not known."""
    width: float = 1
    dashed: bool = False
    hint: str = ""
    part: str = ""
    """Both as for a text."""

    def moved(self, right: float, down: float) -> "Shape":
        strokes = tuple(
            (command, tuple((x + right, y + down) for x, y in points))
            for command, points in self.strokes
        )
        return replace(self, strokes=strokes)

    def corners(self) -> Iterable[Point]:
        return (point for _, points in self.strokes for point in points)


Mark = Text | Shape


class Paint(TypedDict, total=False):
    colour: str
    outline: float
    fill: float
    width: float
    dashed: bool


def line(*points: Point, **paint: Unpack[Paint]) -> Shape:
    return Shape((("M", points[:1]), *(("L", (point,)) for point in points[1:])), **paint)


def box(
    x: float, y: float, across: float, down: float, radius: float = 0, **paint: Unpack[Paint]
) -> Shape:
    right, bottom = x + across, y + down
    if not radius:
        edge = line((x, y), (right, y), (right, bottom), (x, bottom)).strokes
        return Shape((*edge, ("Z", ())), **paint)
    return Shape(_rounded(x, y, right, bottom, radius, radius), **paint)


def ellipse(x: float, y: float, across: float, down: float, **paint: Unpack[Paint]) -> Shape:
    """By its centre and its two radii."""
    return Shape(_rounded(x - across, y - down, x + across, y + down, across, down), **paint)


def arrow(shaft: Shape) -> list[Mark]:
    """The shape, with a head at its end."""
    *before, (x, y) = shaft.corners()
    from_x, from_y = next((at for at in before[::-1] if math.dist(at, (x, y)) > 3), before[0])
    back = math.atan2(from_y - y, from_x - x)
    left, right = (
        (x + 8 * math.cos(back + turn), y + 8 * math.sin(back + turn)) for turn in (-0.36, 0.36)
    )
    head = line(left, (x, y), right, left, colour=shaft.colour, outline=0, fill=shaft.outline)
    return [shaft, head]


def as_part(marks: Iterable[Mark], part: str, hint: str) -> list[Mark]:
    """Marks that respond to the pointer as one."""
    return [replace(mark, part=part, hint=hint) for mark in marks]


def _rounded(
    left: float, top: float, right: float, bottom: float, across: float, down: float
) -> tuple[Stroke, ...]:
    dx, dy = across * (1 - _ARC), down * (1 - _ARC)
    return (
        ("M", ((left + across, top),)),
        ("L", ((right - across, top),)),
        ("C", ((right - dx, top), (right, top + dy), (right, top + down))),
        ("L", ((right, bottom - down),)),
        ("C", ((right, bottom - dy), (right - dx, bottom), (right - across, bottom))),
        ("L", ((left + across, bottom),)),
        ("C", ((left + dx, bottom), (left, bottom - dy), (left, bottom - down))),
        ("L", ((left, top + down),)),
        ("C", ((left, top + dy), (left + dx, top), (left + across, top))),
        ("Z", ()),
    )
