"""The line that a long run keeps up to date on a terminal."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from implicit_cover.base.result import Progress
from implicit_cover.drawing.terminal import size

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1
_BAR_WIDTH = 30
_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None]]:
    due = _QUIET_SECONDS

    def show(progress: Progress) -> None:
        nonlocal due
        if progress.seconds >= due:
            due = progress.seconds + _REFRESH_SECONDS
            width = shutil.get_terminal_size().columns - 1
            print(_CLEAR_LINE + describe(progress)[:width], end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if due != _QUIET_SECONDS:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)


def describe(progress: Progress) -> str:
    """
    >>> describe(Progress(1.25, "search", 40, 1200, 7, None))
    '1.2 s  search  bound 7  best -  40 rows x 1,200 columns'
    """
    bound, best = ("-" if end is None else end for end in (progress.lower_bound, progress.cost))
    text = f"{progress.seconds:.1f} s  {progress.phase}  bound {bound}  best {best}"
    if progress.rows is None or progress.columns is None:
        return text
    return f"{text}  {size(progress.rows, progress.columns)}"


class ProgressBar:
    """For a run of many small steps, between which other lines may be printed."""

    def __init__(self, total: int, things: str, is_shown: bool) -> None:
        self._total, self._things, self._is_shown = total, things, is_shown
        self._done = 0

    def advance(self) -> None:
        self._done += 1
        bar = "#" * (_BAR_WIDTH * self._done // self._total)
        self._show(f"[{bar:<{_BAR_WIDTH}}] {self._done:,} of {self._total:,} {self._things}")

    def clear(self) -> None:
        self._show("")

    def _show(self, text: str) -> None:
        if self._is_shown:
            print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)
