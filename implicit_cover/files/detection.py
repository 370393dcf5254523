"""Tells the format of a file from its extension and its content."""

import re
from collections.abc import Sequence

from implicit_cover.base.errors import InputError
from implicit_cover.base.kind import Format
from implicit_cover.base.options import Options
from implicit_cover.files.format import (
    UnknownFormat,
    function_of,
    names_of,
    with_extension,
    with_name,
)
from implicit_cover.files.text import Source

SAMPLE_BYTES = 1 << 20
"""Signatures are looked for in this much of a file's start, and in its last lines."""

_NETLIST = re.compile(rb"(?m)^(module \w+ ?\(|aag( \d+){5})")
"""Verilog and AIGER, whose commas would pass for those of a chart."""


def format_of(
    source: Source, name: str | None, formats: Sequence[Format], options: Options
) -> Format:
    """The format that is named, else that of the extension, else that of the content."""
    claimed = with_name(formats, name) if name else with_extension(formats, source.name)
    if not claimed:
        return _by_content(source, formats, options)
    readable = [format for format in claimed if function_of(format, "parse")]
    if not readable:
        raise InputError(f"{claimed[0].name} files can only be written")
    if len(readable) == 1:
        return readable[0]
    readable.sort(key=lambda format: format.evidence)
    return next((each for each in readable if _recognizes(each, source, options)), readable[-1])


def _by_content(source: Source, formats: Sequence[Format], options: Options) -> Format:
    sample = source.data[:SAMPLE_BYTES] + b"\n" + source.data[-100:]
    if not sample.strip():
        raise source.error(None, "the file is empty")
    if gate := _NETLIST.search(sample, 0, SAMPLE_BYTES):
        cause = "this is a netlist in Verilog or AIGER; Yosys or ABC can write it as BLIF"
        raise source.error(source.line_at(gate.start()), cause)
    for format in sorted(formats, key=lambda format: format.evidence):
        if (
            format.signature
            and re.search(rb"(?im)^[ \t]*(?:%s)" % format.signature, sample)
            and _recognizes(format, source, options)
        ):
            return format
    cause = f"cannot tell the format; name one of {names_of(formats, 'parse')} with --format"
    raise UnknownFormat(cause, source.name)


def _recognizes(format: Format, source: Source, options: Options) -> bool:
    recognizes = function_of(format, "recognizes")
    return recognizes is None or bool(recognizes(source, options))
