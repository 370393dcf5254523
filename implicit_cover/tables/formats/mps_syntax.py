"""Reads MPS, free or in fixed columns. A place is a line number."""

import re
from collections.abc import Callable, Iterator

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.mps_sections import Sections
from implicit_cover.tables.formats.program import Program

_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSEN", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION")
_HEADINGS = (
    *_WITH_ARGUMENT,
    *("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "INDICATORS", "ENDATA"),
    *("SOS", "SETS", "QUADOBJ", "QMATRIX", "GENCONS", "PWLOBJ", "SCENARIOS"),
)
_PULP_SENSE = re.compile(r"(?i)\*SENSE:\s*(\S+)")
"""PuLP gives the direction only in a comment."""
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *")
_FIXED_WIDTH = 61


def read_program(source: Source, options: Options) -> Program:
    lines = source.text().split("\n")
    if not any(line.strip().upper() == "ENDATA" for line in reversed(lines)):
        last = source.line_at(len(source.data) - 1)
        raise source.error(last, "an MPS file ends with 'ENDATA'; is it cut off?")
    try:
        return _read(source, options, lines, str.split)
    except InputError:
        # Only fixed columns let a name hold spaces.
        data = [line for line in lines if line[:1] == " " and line.strip()]
        fields = [_FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH)) for line in data]
        if not all(fields) or all(_fixed_fields(line) == line.split() for line in data):
            raise
    return _read(source, options, lines, _fixed_fields)


def _fixed_fields(line: str) -> list[str]:
    if fields := _FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH)):
        return [field.strip() for field in fields.groups() if field.strip()]
    return line.split()


def _read(
    source: Source, options: Options, lines: list[str], split: Callable[[str], list[str]]
) -> Program:
    sections, section = Sections(source, options), ""
    rest: Iterator[tuple[int, list[str]]] = enumerate(map(split, lines), 1)
    while entry := sections.known_entries(rest) if section == "COLUMNS" else next(rest, None):
        line, words = entry
        if not words or sections.is_comment(section, words):
            continue
        if words[0][0] == "*":
            if section in ("", "NAME") and (sense := _PULP_SENSE.match(lines[line - 1].strip())):
                sections.read("*SENSE", line, [sense[1]])
            continue
        if section == "ENDATA":
            source.warn(line, "the text after ENDATA is not read")
            break
        if _is_heading(words, lines[line - 1], section):
            section = words[0].upper()
            words = words[1:] if section.startswith("OBJ") else []
        if words and not sections.is_comment(section, words):
            sections.read(section, line, words)
    return sections.finished()


def _is_heading(words: list[str], text: str, section: str) -> bool:
    """In free MPS a column called `name` or a vector called `RHS` may also start a line."""
    keyword = words[0].upper()
    if keyword not in _HEADINGS:
        return False
    if len(words) == 1 or words[1][0] == "$":
        return not (section == "OBJNAME" and text[0].isspace())
    if section == "COLUMNS" and len(words) > 2:
        return False
    return keyword in _WITH_ARGUMENT and not (section and text[0].isspace())
