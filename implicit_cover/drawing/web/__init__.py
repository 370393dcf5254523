"""A picture in a browser, with zoom, pan and hints. Nothing is loaded from elsewhere."""

from html import escape
from importlib.resources import files

from implicit_cover.drawing.picture import Picture
from implicit_cover.drawing.svg import inline_svg
from implicit_cover.drawing.terminal import legible

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"


def asset(name: str) -> str:
    """A script or a style sheet from this folder."""
    return files(__name__).joinpath(name).read_text("utf-8")


def inline_html(picture: Picture) -> str:
    """For a page of someone else's. Where scripts do not run, it is a still picture."""
    start = 'document.querySelectorAll(".covering-view:not(.live)").forEach(viewer);'
    # The last two classes keep MathJax 2 and 3 from reading a name such as $x$ as a formula.
    return (
        f"<style>{asset('viewer.css')}</style>"
        '<div class="covering-view tex2jax_ignore mathjax_ignore">'
        f'<div class="sheet">{inline_svg(picture)}</div></div>'
        f"<script>(() => {{\n{asset('viewer.js')}{start}}})();</script>"
    )


def html_file(picture: Picture) -> str:
    title = escape(legible(next(iter(picture.texts), "")))
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{title}</title><link rel="icon" href="data:,"></head>\n'
        f'<body class="covering-page">{inline_html(picture)}</body></html>\n'
    )
