"""Tells the format of a file from its content."""

import re
from dataclasses import replace

from implicit_cover.formats.registry import FORMATS, format_function
from implicit_cover.formats.text import Source
from implicit_cover.model.errors import InputError
from implicit_cover.model.options import Options

_SAMPLE_BYTES = 1 << 20
_SOFT_CLAUSES = re.compile(
    rb"(?:(?:\s|c[^\n]*+)*+[1-9]\d*+(?:[ \t]+-?[1-9]\d*+)*+[ \t]+0(?!\S))++(?:\s|c[^\n]*+)*+"
)


def format_by_content(source: Source, options: Options) -> str:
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
        format_function(name, "parse")(source, options)
    except InputError:
        return False
    return True
