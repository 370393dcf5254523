"""A truth table in CSV: inputs, a gap, and outputs, as from Logic Friday, Digital or Logisim.

A table that lists every input needs no gap, since its number of rows tells where the inputs end.
"""

import re
from dataclasses import replace

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.sheet import REMARKS, Record, read_sheet
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.truth_rows import function_of_rows, wires_of
from implicit_cover.logic.function import LogicFunction, Term

_VALUES = {"0": "0", "false": "0", "1": "1", "true": "1"} | dict.fromkeys("x-–—−", "-")
_HEAD_BYTES = 1 << 16
_ROW_NUMBERS = ("1", "01", "-")
"""First columns that a chart may have as the names of its rows."""

Columns = dict[int, str]
"""The name at each place."""


def parse(source: Source, options: Options) -> LogicFunction:
    header, body = _layout(source)
    remarks = _remarks(header, body)
    inputs, outputs = _sides(source, header, body, remarks)
    if not outputs:
        cause = "a truth table needs a header with an empty column between inputs and outputs"
        raise source.error(header.line, f"{cause}, or else one row for each input")
    for place in remarks:
        source.warn(header.line, f"{header.cell(place)!r:.40} holds remarks, and is no signal")
    rows, named = {}, {*inputs, *outputs, *remarks}
    for record in body:
        for place, cell in enumerate(record.cells):
            if cell not in ("", "|") and place not in named:
                raise source.error(record.line, f"{cell!r:.40} stands in a column with no name")
        rows[record.line] = Term(_cube(source, record, inputs), _cube(source, record, outputs))
    return function_of_rows(
        source, options, header.line, [*inputs.values()], [*outputs.values()], rows
    )


def recognizes(source: Source, options: Options) -> bool:
    """A chart may have an empty column too, but its first column names the rows."""
    try:
        head = source.data[:_HEAD_BYTES].decode(errors="ignore").encode()
        header, body = _layout(replace(source, data=head, with_returns=None))
        place = next(at for at, cell in enumerate(header.cells) if cell)
        if not all(_value(record, place) for record in body[:-1]):
            return False
        header, body = _layout(source)
        inputs, outputs = _sides(source, header, body, _remarks(header, body))
    except InputError:
        return False
    first = "".join(_value(record, place) or "?" for record in body)
    is_chart = header.cell(place).lower() == "row" or first in _ROW_NUMBERS or not first.strip("0")
    return bool(outputs) and place in inputs and "?" not in first and not is_chart


def _layout(source: Source) -> tuple[Record, list[Record]]:
    """The header and the rows. Titles may stand above, but nothing that looks like a row."""
    records, top = read_sheet(source).records, None
    for at, record in enumerate(records):
        values = sum(_value(record, place) is not None for place in range(len(record.cells)))
        filled = sum(map(bool, record.cells))
        if values > 1 and 2 * values > filled and (top is not None or {"0", "1"} & {*record.cells}):
            break
        if filled > 1 and not {"0", "1"} & {*record.cells}:
            top = at
    if top is None:
        raise source.error(records[0].line if records else 1, "a truth table needs a header")
    return records[top], records[top + 1 :]


def _remarks(header: Record, body: list[Record]) -> list[int]:
    """The columns of prose. Words such as "on" alone may be meant as values."""
    return [
        place
        for place, name in enumerate(header.cells)
        if name
        and not any(_value(record, place) in ("0", "1") for record in body)
        and (REMARKS.fullmatch(name) or any(re.search(r"\w \w", at.cell(place)) for at in body))
    ]


def _sides(
    source: Source, header: Record, body: list[Record], remarks: list[int]
) -> tuple[Columns, Columns]:
    """A bus has its name above its first bit. Logisim fills the gap with a `|`."""
    runs: list[Columns] = [{}]
    for place, cell in enumerate(header.cells):
        if cell in ("", "|"):
            runs += [{}] if runs[-1] and place not in runs[-1] else []
        elif place not in remarks:
            runs[-1].update(enumerate(wires_of(source, header.line, cell), place))
    runs = list(filter(None, runs))
    if len(runs) == 1:
        columns, width = list(runs[0].items()), len(body).bit_length() - 1
        points = {"".join(_value(row, at) or "-" for at, _ in columns[:width]) for row in body}
        if width > 0 and len(body) == len(points) == 1 << width and "-" not in "".join(points):
            return dict(columns[:width]), dict(columns[width:])
    return (runs[0], runs[1]) if len(runs) == 2 else ({}, {})


def _cube(source: Source, record: Record, columns: Columns) -> str:
    cube = ""
    for place, name in columns.items():
        if (value := _value(record, place)) is None:
            raise source.error(
                record.line, f"{name!r:.40} is 0, 1 or X, not {record.cell(place)!r:.40}"
            )
        cube += value
    return cube


def _value(record: Record, place: int) -> str | None:
    cell = record.cell(place).lower()
    return _VALUES.get(cell) or _VALUES.get(re.sub(r"(?<=^[01])([.,]0+)?(e\+?0+)?$", "", cell))
