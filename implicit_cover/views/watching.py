"""`watch`: the bounds of a run, drawn while it goes on."""

import sys
import time
from typing import Any, Self

from implicit_cover.base.display import Displayable
from implicit_cover.base.result import Progress
from implicit_cover.drawing.history import Course, draw_courses
from implicit_cover.drawing.picture import Picture, number

_REFRESH_SECONDS = 0.2


class Watch(Displayable):
    """Takes the `Progress` of one run after another."""

    def __init__(self) -> None:
        self._runs: list[list[Progress]] = []
        self._shown: Any = None
        self._due = 0.0

    def __enter__(self) -> Self:
        # An output that is updated in place needs no widget, and its last frame stays in the file.
        ipython = sys.modules.get("IPython")
        if ipython and hasattr(ipython.get_ipython(), "kernel"):
            self._shown = ipython.display.display(self.picture(), display_id=True)
        return self

    def __call__(self, progress: Progress) -> None:
        if not self._runs or progress.seconds < self._runs[-1][-1].seconds:
            self._runs.append([])
        self._runs[-1].append(progress)
        if time.monotonic() >= self._due:
            self._refresh()

    def __exit__(self, *error: object) -> None:
        self._refresh()

    def picture(self) -> Picture:
        return draw_courses([_course(history) for history in self._runs])

    def _refresh(self) -> None:
        if self._shown:
            self._shown.update(self.picture())
        self._due = time.monotonic() + _REFRESH_SECONDS


def watch() -> Watch:
    """A `progress` function that draws both bounds in a notebook as they move.

    >>> import implicit_cover as ic
    >>> with watch() as progress:
    ...     result = ic.solve(ic.Table.from_clauses([[1, 2], [2, 3], [1, 3]]), progress=progress)
    >>> ic.views.draw(progress)
    <Picture: Bounds over time>
    """
    return Watch()


def _course(history: list[Progress]) -> Course:
    last = history[-1]
    bound, best = ("-" if end is None else number(end) for end in (last.lower_bound, last.cost))
    is_proved = last.cost is not None and last.cost == last.lower_bound
    return Course(f"bound {bound}, best {best}", history, last.seconds, is_proved)
