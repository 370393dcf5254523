"""Lets an object show itself in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Displayable:
    to_html: ClassVar[Callable[[object], str]]
    """The package sets this as it is imported, since only its top layer can draw everything."""

    def _repr_html_(self) -> str:
        return Displayable.to_html(self)
