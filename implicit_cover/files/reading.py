"""From a file's text to the problem in it."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from implicit_cover.base.kind import Format
from implicit_cover.base.options import Options
from implicit_cover.files.detection import format_of
from implicit_cover.files.format import function_of
from implicit_cover.files.text import Source


def parse_source(
    source: Source, name: str | None, formats: Sequence[Format], options: Options
) -> Any:
    """Read it in one of the `formats`."""
    source = replace(source, lenient=options.lenient)
    with source.blamed(), _without_collecting():
        problem = function_of(format_of(source, name, formats, options), "parse")(source, options)
    if not source.data or source.data.isspace():
        source.warn(1, "the file is empty")
    return problem


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A reader makes millions of objects and no garbage cycles, so looking for those is wasted."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
