"""From a file's text to the problem in it."""

from collections.abc import Sequence
from typing import Any

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.kind import Format
from implicit_cover.base.options import Options
from implicit_cover.files.detection import format_of
from implicit_cover.files.format import function_of
from implicit_cover.files.text import Source


def parse_source(
    source: Source,
    name: str | None,
    formats: Sequence[Format],
    options: Options,
    kind: type = object,
) -> Any:
    """Read it in one of the `formats`, and refuse a problem that is not of the `kind`."""
    try:
        problem = function_of(format_of(source, name, formats, options), "parse")(source, options)
        require_kind(problem, kind, preface="this command takes")
    except InputError as error:
        raise InputError(error.cause, error.file or source.name, error.line) from None
    if not source.data or source.data.isspace():
        source.warn(1, "the file is empty")
    return problem
