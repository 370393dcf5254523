"""Reads MPS, free or in fixed columns. A place is a line number."""

import re
from collections.abc import Callable, Iterable, Iterator

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.mps_sections import SENSES, Sections
from implicit_cover.tables.formats.program import Program

_WITH_ARGUMENT = ("NAME", *SENSES, "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION")
_HEADINGS = {
    *_WITH_ARGUMENT,
    *("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "INDICATORS", "ENDATA"),
    *("SOS", "SETS", "QUADOBJ", "QMATRIX", "GENCONS", "PWLOBJ", "SCENARIOS"),
}
_PULP_SENSE = re.compile(r"(?i)\*SENSE:\s*(\S+)")
"""PuLP gives the direction only in a comment."""
_COLUMNS = re.compile(r"\n(?i:COLUMNS)[ \t]*\n")
_END = re.compile(r"\n[ \t]*(?i:ENDATA)(?!\S)")
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *")
_FIXED_WIDTH = 61


def read_program(source: Source, options: Options) -> Program:
    text = source.text()
    if not (_END.search(text, max(len(text) - 100, 0)) or _END.search(text)):
        last = source.line_at(len(source.data) - 1)
        raise source.error(last, "an MPS file ends with 'ENDATA'; is it cut off?")
    try:
        sections = Sections(source, options)
        return _read(source, sections, _around_plain_columns(text, sections), str.split)
    except InputError:
        # Only fixed columns let a name hold spaces.
        data = [line for line in text.split("\n") if line[:1] == " " and line.strip()]
        fit = all(_FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH)) for line in data)
        if not fit or all(_fixed_fields(line) == line.split() for line in data):
            raise
    return _read(source, Sections(source, options), enumerate(text.split("\n"), 1), _fixed_fields)


def _around_plain_columns(text: str, sections: Sections) -> Iterator[tuple[int, str]]:
    """The numbered lines, but for those that `sections` reads in bulk once it knows the rows."""
    start, line = 0, 1
    if heading := _COLUMNS.search(text):
        head = text[: heading.end() - 1].split("\n")
        yield from enumerate(head, 1)
        start, line = sections.plain_columns(text, heading.end(), len(head) + 1)
    yield from enumerate(text[start:].split("\n"), line)


def _fixed_fields(line: str) -> list[str]:
    if fields := _FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH)):
        return [field.strip() for field in fields.groups() if field.strip()]
    return line.split()


def _read(
    source: Source,
    sections: Sections,
    lines: Iterable[tuple[int, str]],
    split: Callable[[str], list[str]],
) -> Program:
    section = ""
    for line, text in lines:
        words = split(text)
        if "$" in text:
            words = sections.without_comment(section, words)
        if not words:
            continue
        if words[0][0] == "*":
            if section in ("", "NAME") and (sense := _PULP_SENSE.match(text.strip())):
                sections.read("*SENSE", line, [sense[1]])
        elif section == "ENDATA":
            source.skip_rest(line, "ENDATA", rb"(%s)\b" % "|".join(_HEADINGS).encode())
            break
        elif words[0].upper() in _HEADINGS and _is_heading(words, text, section):
            section = words[0].upper()
            if section.startswith("OBJ") and words[1:] and words[1][0] != "$":
                sections.read(section, line, words[1:])
        else:
            sections.read(section, line, words)
    return sections.finished()


def _is_heading(words: list[str], text: str, section: str) -> bool:
    """In free MPS a column called `name` or a vector called `RHS` may also start a line."""
    keyword = words[0].upper()
    if len(words) == 1 or words[1][0] == "$":
        return not (section == "OBJNAME" and text[0].isspace())
    if section == "COLUMNS" and len(words) > 2:
        return False
    return keyword in _WITH_ARGUMENT and not (section and text[0].isspace())
