"""Reading and writing files. Each format is a module with `parse` and `render`."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from implicit_cover.formats.text import COMPRESSORS, PathLike, Source, load, save
from implicit_cover.model.errors import InputError, require_kind
from implicit_cover.model.options import Options, parse_options


@dataclass(frozen=True)
class Format:
    extensions: tuple[str, ...]
    signature: bytes | None = None
    """A line that starts like this shows the format. The first format that matches wins."""


FORMATS = {
    "cnf": Format((".cnf", ".dimacs"), rb"p\s+cnf\b"),
    "wcnf": Format((".wcnf",), rb"p\s+wcnf\b|h([ \t]+-?\d+)*[ \t]+0[ \t]*$"),
    "pace": Format((".hgr", ".gr"), rb"p\s+[hd]s\b"),
    "dot": Format((".dot", ".gv"), rb"(strict\s+)?digraph\b"),
    "kiss2": Format((".kiss2", ".kiss", ".blif"), rb"\.(start_kiss|[sr]\s)"),
    "pla": Format((".pla",), rb"\.[io]\s"),
    "mps": Format((".mps",), rb"ENDATA\s*$"),
    "lp": Format((".lp",), rb"End\s*$"),
    "opb": Format(
        (".opb",), rb"\*\s*#variable=|(min|max)\s*:|[^\n=]{0,999}=[ \t]*[-+]?[ \t]*\d+[ \t]*;"
    ),
    "scp": Format((".scp",)),
    "rail": Format((".rail",)),
    "csv": Format((".csv", ".tsv"), rb"[^\n,;|\t]{0,999}[,;|\t]"),
    "verilog": Format((".v",)),
}
"""Each is the module of that name."""

_SAMPLE_BYTES = 1 << 20
_SOFT_CLAUSES = re.compile(
    rb"(?:(?:\s|c[^\n]*+)*+[1-9]\d*+(?:[ \t]+-?[1-9]\d*+)*+[ \t]+0(?!\S))++(?:\s|c[^\n]*+)*+"
)


def read(
    path: PathLike, format: str | None = None, options: Mapping[str, object] | None = None
) -> Any:
    """The table, machine or function in a file. "-" is standard input."""
    return parse(load(path), format, parse_options(options or {}))


def parse(source: Source, format: str | None, options: Options, kind: type = object) -> Any:
    """Refuses a problem that is not of the `kind`."""
    name = format or format_by_extension(source.name) or _format_by_content(source, options)
    try:
        problem = _function(name, "parse")(source, options)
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
        text = _function(name, "render")(problem)
    except InputError as error:
        raise InputError(error.cause, os.fspath(path)) from None
    save(path, text)


def format_by_extension(name: str) -> str | None:
    stem, extension = os.path.splitext(name.lower())
    if extension in COMPRESSORS:
        extension = os.path.splitext(stem)[1]
    return next((key for key, format in FORMATS.items() if extension in format.extensions), None)


def _format_by_content(source: Source, options: Options) -> str:
    sample = source.data[:_SAMPLE_BYTES] + b"\n" + source.data[-100:]
    if _SOFT_CLAUSES.fullmatch(source.data):
        source.warn(1, "clauses without a 'p' line are read as WCNF, with the weights first")
        return "wcnf"
    if not sample.translate(None, b"0123456789 \t\n"):
        # The OR-Library's layouts are bare numbers, told apart by which one fits its header.
        fitting = [
            name for name in ("scp", "rail") if _fits(name, replace(source, strict=True), options)
        ]
        if len(fitting) == 1:
            return fitting[0]
    else:
        for name, format in FORMATS.items():
            if format.signature and re.search(rb"(?im)^[ \t]*(?:%s)" % format.signature, sample):
                # Without .s and .r, a machine starts as a PLA does.
                return "kiss2" if name == "pla" and _is_machine(source) else name
    raise source.error(
        None, f"cannot tell the format; name one of {', '.join(FORMATS)} with --format"
    )


def _is_machine(source: Source) -> bool:
    """Its first row has four fields, and more in them than `.i` and `.o` allow a term."""
    widths = [
        int(width)
        for width in re.findall(rb"(?im)^[ \t]*\.[io][ \t]+(\d{1,9})", source.data[:_SAMPLE_BYTES])
    ]
    row = re.search(rb"(?m)^[ \t]*([^.#\s][^#\n]*)", source.data)
    fields = row[1].split() if row else []
    return len(fields) == 2 + sum(map(bool, widths)) and len(b"".join(fields)) > sum(widths)


def _fits(name: str, source: Source, options: Options) -> bool:
    try:
        _function(name, "parse")(source, options)
    except InputError:
        return False
    return True


def _function(name: str, job: str) -> Any:
    if name.lower() not in FORMATS:
        raise InputError(f"there is no format {name!r}; the formats are {', '.join(FORMATS)}")
    module = import_module(f"{__name__}.{name.lower()}")
    if not hasattr(module, job):
        raise InputError(f"{name} files can only be {'written' if job == 'parse' else 'read'}")
    return getattr(module, job)
