"""Reading and writing files. Each format is a module with `parse` and `render`."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from implicit_cover.formats.text import COMPRESSORS, PathLike, Source, load, save
from implicit_cover.model.errors import InputError
from implicit_cover.model.options import Options, parse_options


@dataclass(frozen=True)
class Format:
    module: str
    extensions: tuple[str, ...]
    signature: bytes | None
    """A line that starts like this shows the format when the extension does not."""


FORMATS = {
    "cnf": Format("cnf", (".cnf", ".dimacs"), rb"p\s+cnf\b"),
    "wcnf": Format("wcnf", (".wcnf",), rb"p\s+wcnf\b|h(\s+-?\d+)*\s+0\s*$"),
    "kiss2": Format(
        "kiss2",
        (".kiss2", ".kiss", ".blif"),
        rb"\.(start_kiss|[sr]\s)|[-01]+\s+\S+\s+[^-01\s]\S*\s",
    ),
    "pla": Format("pla", (".pla",), rb"\.i\s"),
    "dot": Format("dot", (".dot", ".gv"), rb"(strict\s+)?digraph\b"),
    "verilog": Format("verilog", (".v",), None),
}


def read(
    path: PathLike, format: str | None = None, options: Mapping[str, object] | None = None
) -> Any:
    """The table, machine or function in a file. "-" is standard input."""
    return parse(load(path), format, parse_options(options or {}))


def parse(source: Source, format: str | None, options: Options) -> Any:
    name = format or format_by_extension(source.name) or _format_by_content(source)
    try:
        return _function(name, "parse")(source, options)
    except InputError as error:
        raise InputError(error.cause, error.file or source.name, error.line) from None


def write(problem: object, path: PathLike, format: str | None = None) -> None:
    """Write a table, machine or function in the format that the extension names."""
    name = format or format_by_extension(os.fspath(path))
    if name is None:
        raise InputError(f"the extension names none of {', '.join(FORMATS)}", os.fspath(path))
    save(path, _function(name, "render")(problem))


def format_by_extension(name: str) -> str | None:
    stem, extension = os.path.splitext(name.lower())
    if extension in COMPRESSORS:
        extension = os.path.splitext(stem)[1]
    return next((key for key, format in FORMATS.items() if extension in format.extensions), None)


def _format_by_content(source: Source) -> str:
    for name, format in FORMATS.items():
        pattern = format.signature and rb"(?im)^[ \t]*(?:%s)" % format.signature
        if pattern and re.search(pattern, source.data[: 1 << 20]):
            return name
    raise source.error(None, f"cannot tell the format; name one of {', '.join(FORMATS)}")


def _function(name: str, job: str) -> Any:
    if name.lower() not in FORMATS:
        raise InputError(f"there is no format {name!r}; the formats are {', '.join(FORMATS)}")
    module = import_module(f"{__name__}.{FORMATS[name.lower()].module}")
    if not hasattr(module, job):
        raise InputError(f"{name} files can only be {'written' if job == 'parse' else 'read'}")
    return getattr(module, job)
