"""What a notebook shows for an object."""

from implicit_cover.drawing.web import inline_html
from implicit_cover.views.drawing import draw


def html(subject: object) -> str:
    return inline_html(draw(subject))
