"""A CSV file as a grid of cells, however a spreadsheet or a person has laid it out."""

import csv
import re
from dataclasses import dataclass

from implicit_cover.files.text import Source

_DELIMITERS = "\t;,|"
_SAMPLE_LINES = 200
REMARKS = re.compile(r"(?i)(remark|note|comment|description)s?:?")
"""The heading of a column of prose."""
_GROUPED = r"[-+]?[1-9]\d{0,2}(?:%s\d{3})+"


@dataclass(frozen=True)
class Record:
    line: int
    cells: list[str]
    """Without the spaces around them."""

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    records: list[Record]
    """Those that are not empty."""
    delimiter: str


def read_sheet(source: Source) -> Sheet:
    lines = [f"{text}\n" for _, text in source.keeping_returns(rb'"[^"]*"').lines()]
    if hint := re.fullmatch(r'(?i)"?sep=(.)"?\s*', lines[0] if lines else ""):
        lines[0] = "\n"
    delimiter = hint[1] if hint and hint[1] in _DELIMITERS else _likely_delimiter(lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    records, line = [], 1
    try:
        for cells in reader:
            if any(stripped := [cell if "\r" in cell else cell.strip() for cell in cells]):
                records.append(Record(line, stripped))
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(line, str(error)) from None
    return Sheet(records, delimiter)


def _likely_delimiter(lines: list[str]) -> str:
    """The one that most lines hold outside quotes. Commas lose a tie, as costs may have them."""
    sample = re.sub(r'"[^"]*"', "", "".join(lines[:_SAMPLE_LINES])).split("\n")
    return max(_DELIMITERS, key=lambda delimiter: sum(delimiter in line for line in sample))


def plain_number(cell: str, delimiter: str) -> str | None:
    """The cell with a decimal point and no grouping, or None if that could be done in two ways.

    >>> [plain_number(cell, ";") for cell in ("2,5", "1.234,5", "1 234", "1.234")]
    ['2.5', '1234.5', '1234', None]
    """
    text = re.sub(r"(?<=\d)[\s'\u2019](?=\d{3}\b)", "", cell).replace("\u2212", "-")
    for group, point in (",.", ".,"):
        if re.fullmatch(_GROUPED % re.escape(group) + rf"(?:{re.escape(point)}\d+)?", text):
            if text.count(group) > 1 or point in text:
                return text.replace(group, "").replace(",", ".")
            # One mark before three digits is a decimal mark only where it is the usual one.
            if group != ("," if delimiter == ";" else "."):
                return None
    return text.replace(",", ".")
