"""A picture as SVG."""

from html import escape

from implicit_cover.drawing.marks import Mark, Shape, Text
from implicit_cover.drawing.picture import Picture
from implicit_cover.drawing.terminal import legible

MARGIN = 14
PAPER, PEN = "#ffffff", "#1f2328"

# A file brings its own paper, so it stays legible where a viewer ignores the reader's theme.
_OWN_PAPER = (
    f"<style>.covering{{color:{PEN}}}.covering .paper{{fill:{PAPER}}}"
    "@media(prefers-color-scheme:dark){.covering{color:#e6edf3}.covering .paper{fill:#0d1117}}"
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
        'font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">'
    )
    return "\n".join([opening + background, *map(_mark, picture.marks), "</svg>"])


def _mark(mark: Mark) -> str:
    return _text(mark) if isinstance(mark, Text) else _shape(mark)


def _text(text: Text) -> str:
    attributes = _attributes(
        x=text.x,
        y=text.y + 0.35 * text.size,
        font_size=text.size,
        fill=text.colour,
        text_anchor=text.anchor if text.anchor != "start" else None,
        opacity=text.opacity if text.opacity < 1 else None,
        font_family="Menlo, Consolas, monospace" if text.monospace else None,
        font_weight="bold" if text.bold else None,
        transform=f"rotate(-90 {text.x:.1f} {text.y:.1f})" if text.upwards else None,
    )
    hint = f"<title>{_escaped(text.hint)}</title>" if text.hint not in ("", text.text) else ""
    return f"<text {attributes}>{_escaped(text.text)}{hint}</text>"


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
