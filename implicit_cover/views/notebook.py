"""What a notebook shows for an object."""

from implicit_cover.drawing.svg import inline_svg
from implicit_cover.views.drawing import draw


def html(subject: object) -> str:
    # The classes keep MathJax 2 and 3 from reading a name such as $x$ as a formula.
    opening = '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
    return f"{opening}{inline_svg(draw(subject))}</div>"
