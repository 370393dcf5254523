"""A picture as SVG."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from implicit_cover.drawing.marks import Mark, Shape, Text
from implicit_cover.drawing.picture import Picture
from implicit_cover.drawing.terminal import legible

MARGIN = 14
PAPER, PEN = "#ffffff", "#1f2328"
_HALO = "stroke:var(--paper,none);stroke-width:4px;paint-order:stroke"

# A file brings its own paper, so it stays legible where a viewer ignores the reader's theme.
_OWN_PAPER = (
    f"<style>.covering{{color:{PEN};--paper:{PAPER}}}.covering .paper{{fill:{PAPER}}}"
    "@media(prefers-color-scheme:dark){.covering{color:#e6edf3;--paper:#0d1117}"
    ".covering .paper{fill:#0d1117}}"
    f'</style><rect class="paper" x="{-MARGIN}" y="{-MARGIN}" width="100%" height="100%" rx="6" '
    f'fill="{PAPER}"/>'
)


def inline_svg(picture: Picture) -> str:
    """In the ink of the page around it. It shrinks a little to fit a narrow page."""
    fit = f"max-width:100%;min-width:{picture.width * 0.75:.0f}px;height:auto"
    return _element(picture, 4, f'style="{fit}"', "")


def svg_file(picture: Picture) -> str:
    return _element(picture, MARGIN, 'class="covering"', _OWN_PAPER) + "\n"


def _element(picture: Picture, margin: int, attributes: str, background: str) -> str:
    width, height = round(picture.width + 2 * margin), round(picture.height + 2 * margin)
    label = _escaped(next(iter(picture.texts), ""))
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {attributes} width="{width}" height="{height}" '
        f'viewBox="{-margin} {-margin} {width} {height}" role="img" aria-label="{label}" '
        'font-family="Helvetica, Arial, Liberation Sans, sans-serif" '
        'stroke-linejoin="round" xml:space="preserve">'
    )
    groups = groupby(picture.marks, lambda mark: (mark.part, _hint(mark)))
    return "\n".join([opening + background, *(_group(*key, own) for key, own in groups), "</svg>"])


def _hint(mark: Mark) -> str:
    is_plain = isinstance(mark, Text) and mark.hint == mark.text and not mark.part
    return "" if is_plain else mark.hint


def _group(part: str, hint: str, marks: Iterable[Mark]) -> str:
    body = "\n".join(map(_mark, marks))
    if not part and not hint:
        return body
    lines = "\n".join(map(_escaped, hint.split("\n")))
    opening = f'<g data-part="{_escaped(part)}">' if part else "<g>"
    return f"{opening}{hint and f'<title>{lines}</title>'}{body}</g>"


def _mark(mark: Mark) -> str:
    return _text(mark) if isinstance(mark, Text) else _shape(mark)


def _text(text: Text) -> str:
    # The reader may lack our fonts, so a text is fitted to the room that the layout gave it.
    is_fitted = len(text.text) > 1
    attributes = _attributes(
        x=text.x,
        y=text.y + 0.35 * text.size,
        font_size=text.size,
        textLength=text.length if is_fitted else None,
        lengthAdjust="spacingAndGlyphs" if is_fitted else None,
        fill=text.colour,
        style=_HALO if text.haloed else None,
        text_anchor=text.anchor if text.anchor != "start" else None,
        opacity=text.opacity if text.opacity < 1 else None,
        font_family="Menlo, DejaVu Sans Mono, Consolas, monospace" if text.monospace else None,
        font_weight="bold" if text.bold else None,
        transform=f"rotate(-90 {text.x:.1f} {text.y:.1f})" if text.upwards else None,
    )
    return f"<text {attributes}>{_escaped(text.text)}</text>"


def _shape(shape: Shape) -> str:
    attributes = _attributes(
        d="".join(
            command + " ".join(f"{round(x, 1):g} {round(y, 1):g}" for x, y in points)
            for command, points in shape.strokes
        ),
        fill=shape.colour if shape.fill else "none",
        fill_opacity=shape.fill or None,
        stroke=shape.colour if shape.outline else None,
        stroke_opacity=shape.outline or None,
        stroke_width=shape.width if shape.width != 1 else None,
        stroke_dasharray="4 3" if shape.dashed else None,
    )
    return f"<path {attributes}/>"


def _attributes(**values: str | float | None) -> str:
    return " ".join(
        f'{name.replace("_", "-")}="{value if isinstance(value, str) else round(value, 2)}"'
        for name, value in values.items()
        if value is not None
    )


def _escaped(text: str) -> str:
    return escape(legible(text))
