"""Reading and writing files."""

import os
from collections.abc import Mapping
from typing import Any

from implicit_cover.formats.detection import format_by_content
from implicit_cover.formats.registry import FORMATS, format_by_extension, format_function
from implicit_cover.formats.saving import save
from implicit_cover.formats.text import PathLike, Source, load
from implicit_cover.model.errors import InputError, require_kind
from implicit_cover.model.options import Options, parse_options


def read(
    path: PathLike, format: str | None = None, options: Mapping[str, object] | None = None
) -> Any:
    """The table, machine or function in a file. "-" is standard input."""
    return parse(load(path), format, parse_options(options or {}))


def parse(source: Source, format: str | None, options: Options, kind: type = object) -> Any:
    """Refuses a problem that is not of the `kind`."""
    name = format or format_by_extension(source.name) or format_by_content(source, options)
    try:
        problem = format_function(name, "parse")(source, options)
        require_kind(problem, kind, preface="this command takes")
    except InputError as error:
        raise InputError(error.cause, error.file or source.name, error.line) from None
    if not source.data or source.data.isspace():
        source.warn(1, "the file is empty")
    return problem


def write(problem: object, path: PathLike, format: str | None = None) -> None:
    """Write a table, machine or function in the format that the extension names."""
    name = format or format_by_extension(os.fspath(path))
    if name is None:
        raise InputError(f"the extension names none of {', '.join(FORMATS)}", os.fspath(path))
    try:
        text = format_function(name, "render")(problem)
    except InputError as error:
        raise InputError(error.cause, os.fspath(path)) from None
    save(path, text)
