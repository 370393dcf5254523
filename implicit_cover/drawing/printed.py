"""A picture as PNG or PDF, through matplotlib."""

import io
import warnings
from typing import Literal

import matplotlib.style
import matplotlib.text
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from implicit_cover.drawing.marks import INK, Shape, Text
from implicit_cover.drawing.picture import Picture
from implicit_cover.drawing.svg import MARGIN, PAPER, PEN
from implicit_cover.drawing.terminal import legible

_CODES = {"M": Path.MOVETO, "L": Path.LINETO, "C": Path.CURVE4, "Z": Path.CLOSEPOLY}
_ALIGNMENT: dict[str, Literal["left", "center", "right"]] = {
    "start": "left",
    "middle": "center",
    "end": "right",
}
_FONT_SCALE = 0.88  # matplotlib's own font is wider than the one that the layout assumes
_LONGEST_SIDE = 8000


def printed(picture: Picture, format: str) -> bytes:
    """One unit of the picture is one point."""
    width, height = picture.width + 2 * MARGIN, picture.height + 2 * MARGIN
    # The user's style may set text in TeX, which would read names as formulas.
    with matplotlib.style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((width / 72, height / 72), facecolor=PAPER)
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set(xlim=(-MARGIN, width - MARGIN), ylim=(height - MARGIN, -MARGIN))
        axes.set_axis_off()
        for mark in picture.marks:
            axes.add_artist(_text(mark) if isinstance(mark, Text) else _patch(mark))
        file = io.BytesIO()
        figure.savefig(file, format=format, dpi=72 * min(2, _LONGEST_SIDE / max(width, height)))
    return file.getvalue()


def _text(text: Text) -> Artist:
    drop = 0.35 * text.size
    return matplotlib.text.Text(
        text.x + drop * text.upwards,
        text.y + drop * (not text.upwards),
        legible(text.text),
        color=_colour(text.colour, text.opacity),
        fontsize=text.size * _FONT_SCALE,
        fontfamily="monospace" if text.monospace else "sans-serif",
        fontweight="bold" if text.bold else "normal",
        horizontalalignment=_ALIGNMENT[text.anchor],
        rotation=90 * text.upwards,
        rotation_mode="anchor",
        parse_math=False,
        path_effects=[withStroke(linewidth=3, foreground=PAPER)] if text.haloed else None,
    )


def _patch(shape: Shape) -> Artist:
    vertices, codes = zip(
        *(
            (point, _CODES[command])
            for command, points in shape.strokes
            for point in points or [(0, 0)]
        ),
        strict=True,
    )
    return PathPatch(
        Path(vertices, codes),
        facecolor=_colour(shape.colour, shape.fill),
        edgecolor=_colour(shape.colour, shape.outline),
        linewidth=shape.width,
        linestyle=(0, (4 / shape.width, 3 / shape.width)) if shape.dashed else "solid",
    )


def _colour(colour: str, opacity: float) -> tuple[float, float, float, float]:
    return to_rgba(PEN if colour == INK else colour, opacity)
