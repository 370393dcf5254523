"""What GPIs offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.kind import Kind

if TYPE_CHECKING:
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture


def _draw(subject: object, result: Result | None) -> Picture | None:
    from implicit_cover.gpi.api import Selection
    from implicit_cover.gpi.pictures import draw_selection

    return draw_selection(subject) if isinstance(subject, Selection) else None


GPIS = Kind(("implicit_cover.gpi",), _draw)
