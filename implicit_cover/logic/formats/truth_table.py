"""A truth table in CSV, from Logic Friday, Digital or Logisim: inputs, a gap, and outputs."""

import re
from dataclasses import replace

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.sheet import Record, read_sheet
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
    records = read_sheet(source).records
    top = _header_among(source, records)
    if top is None:
        cause = "a truth table needs a header with an empty column between inputs and outputs"
        raise source.error(records[0].line if records else 1, cause)
    inputs, outputs = _sides(source, records[top])
    rows = {}
    for record in records[top + 1 :]:
        for place, cell in enumerate(record.cells):
            if cell not in ("", "|") and place not in inputs and place not in outputs:
                raise source.error(record.line, f"{cell!r:.40} stands in a column with no name")
        rows[record.line] = Term(_cube(source, record, inputs), _cube(source, record, outputs))
    return function_of_rows(
        source, records[top].line, [*inputs.values()], [*outputs.values()], rows
    )


def recognizes(source: Source, options: Options) -> bool:
    """A chart may have an empty column too, but its first column names the rows."""
    try:
        head = read_sheet(replace(source, data=source.data[:_HEAD_BYTES])).records
        if (top := _header_among(source, head)) is None:
            return False
        place, name = next(iter(_sides(source, head[top])[0].items()))
        body = read_sheet(source).records[top + 1 :]
    except InputError:
        return False
    first = "".join(_value(record, place) or "?" for record in body)
    is_chart = name.lower() == "row" or first in _ROW_NUMBERS or not first.strip("0")
    return "?" not in first and not is_chart


def _header_among(source: Source, records: list[Record]) -> int | None:
    """Titles may stand above it, but nothing that looks like a row."""
    found = None
    for at, record in enumerate(records):
        values = sum(_value(record, place) is not None for place in range(len(record.cells)))
        if values > 1 and 2 * values > sum(map(bool, record.cells)):
            break
        if _sides(source, record)[1]:
            found = at
    return found


def _sides(source: Source, header: Record) -> tuple[Columns, Columns]:
    """A bus has its name above its first bit. Logisim fills the gap with a `|`."""
    runs: list[Columns] = []
    for place, cell in enumerate(header.cells):
        if cell not in ("", "|"):
            if not runs or place - 1 not in runs[-1]:
                runs.append({})
            runs[-1].update(enumerate(wires_of(source, header.line, cell), place))
    return (runs[0], runs[1]) if len(runs) == 2 else ({}, {})


def _cube(source: Source, record: Record, columns: Columns) -> str:
    cube = ""
    for place, name in columns.items():
        if (value := _value(record, place)) is None:
            cell = "".join(record.cells[place : place + 1])
            raise source.error(record.line, f"{name!r:.40} is 0, 1 or X, not {cell!r:.40}")
        cube += value
    return cube


def _value(record: Record, place: int) -> str | None:
    cell = record.cells[place].lower() if place < len(record.cells) else ""
    return _VALUES.get(cell) or _VALUES.get(re.sub(r"(?<=^[01])([.,]0+)?(e\+?0+)?$", "", cell))
