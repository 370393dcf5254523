"""The formats. Each is a module with `parse` and `render`, which is loaded when it is needed."""

import os
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from implicit_cover.formats.text import COMPRESSORS
from implicit_cover.model.errors import InputError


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


def format_by_extension(name: str) -> str | None:
    stem, extension = os.path.splitext(name.lower())
    if extension in COMPRESSORS:
        extension = os.path.splitext(stem)[1]
    return next((key for key, format in FORMATS.items() if extension in format.extensions), None)


def format_function(name: str, job: str) -> Any:
    if name.lower() not in FORMATS:
        raise InputError(f"there is no format {name!r}; the formats are {', '.join(FORMATS)}")
    module = import_module(f"{__package__}.{name.lower()}")
    if not hasattr(module, job):
        raise InputError(f"{name} files can only be {'written' if job == 'parse' else 'read'}")
    return getattr(module, job)
