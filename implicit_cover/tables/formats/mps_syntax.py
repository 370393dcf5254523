"""Reads MPS, free or in fixed columns. A place is a line number."""

import re

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.mps_sections import Sections
from implicit_cover.tables.formats.program import Program

_END = re.compile(r"\n[ \t]*(?i:ENDATA)(?!\S)")
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *")
_FIXED_WIDTH = 61


def read_program(source: Source, options: Options) -> Program:
    text = source.text()
    if not (_END.search(text, max(len(text) - 100, 0)) or _END.search(text)):
        last = source.line_at(len(source.data) - 1)
        raise source.error(last, "an MPS file ends with 'ENDATA'; is it cut off?")
    try:
        return Sections(source, options, str.split).program()
    except InputError:
        # Only fixed columns let a name hold spaces.
        data = [line for line in text.split("\n") if line[:1] == " " and line.strip()]
        fit = all(_FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH)) for line in data)
        if not fit or all(_fixed_fields(line) == line.split() for line in data):
            raise
    return Sections(source, options, _fixed_fields).program()


def _fixed_fields(line: str) -> list[str]:
    if fields := _FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH)):
        return [field.strip() for field in fields.groups() if field.strip()]
    return line.split()
