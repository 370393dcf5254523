"""The line that a long run keeps up to date on a terminal."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from implicit_cover.base.result import Progress
from implicit_cover.drawing.terminal import size

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1
CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None]]:
    due = _QUIET_SECONDS

    def show(progress: Progress) -> None:
        nonlocal due
        if progress.seconds >= due:
            due = progress.seconds + _REFRESH_SECONDS
            width = shutil.get_terminal_size().columns - 1
            print(CLEAR_LINE + describe(progress)[:width], end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if due != _QUIET_SECONDS:
            print(CLEAR_LINE, end="", file=sys.stderr, flush=True)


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
