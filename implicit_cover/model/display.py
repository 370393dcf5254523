"""Lets an object show itself in a notebook, while the views stay above the model."""

from importlib import import_module


class Displayable:
    def _repr_html_(self) -> str:
        html: str = import_module("implicit_cover.views.notebook").html(self)
        return html
