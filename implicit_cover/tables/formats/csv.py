"""A chart in CSV: a header of column names, a first column of row names, and a row of costs."""

import csv
import io
import re
from dataclasses import replace
from decimal import Decimal

from implicit_cover.base.costs import exact
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.limits import MAX_WRITTEN_CELLS
from implicit_cover.base.options import Options
from implicit_cover.files.sheet import REMARKS, Record, Sheet, plain_number, read_sheet
from implicit_cover.files.text import Source
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.csv_cells import DASHES, MARKS, ONES, ZEROS, count_of, mark_of
from implicit_cover.tables.formats.csv_totals import SUM, total_column, total_row
from implicit_cover.tables.formats.fitting import cannot_hold
from implicit_cover.tables.formats.naming import identifiers_of
from implicit_cover.tables.table import Table

_COST_ROW = re.compile(r"(?i)costs?\s*([(\[].*[)\]])?:?")
_CORNER = "row"
"""Above the row names of a chart that we write."""
_ZEROS_ARE_ENTRIES = "zeros=entries"
"""As a title, it settles the reading of a chart that has no empty cell to show it."""


def parse(source: Source, options: Options) -> Table:
    sheet = read_sheet(source)
    titles, header, body, first = _layout(sheet, source)
    if options.transpose:
        header, *body = _transposed([header, *body], first, source)
        first = 0
    if options.zeros == "auto" and any(title.cells[0] == _ZEROS_ARE_ENTRIES for title in titles):
        options = replace(options, zeros="entries")
    columns = _columns(header, first, source)
    for record in body:
        _require_columns(record, first, columns, source)
    costs = [record for record in body if _COST_ROW.fullmatch(record.cell(first))]
    if len(costs) > 1:
        raise source.error(costs[1].line, f"the costs were given before, on line {costs[0].line}")
    rows = [record for record in body if record not in costs]
    _require_row_names(rows, header, first, source)

    if not rows:
        source.warn(header.line, "the chart has no rows")
    remarks = [at for at, name in columns.items() if _holds_remarks(at, name, rows, costs)]
    for place in remarks if len(remarks) < len(columns) else ():
        source.warn(header.line, f"{columns.pop(place)!r:.40} holds remarks, and is no column")
    if total := total_row(source, options, rows, first, list(columns)):
        rows.remove(total)
    is_vouched_for = header.cell(first) == _CORNER or any(at.cell(max(columns)) for at in costs)
    if place_of_total := total_column(source, options, header, rows, list(columns), is_vouched_for):
        del columns[place_of_total]

    builder = TableBuilder()
    literals = {place: builder.literal(name) for place, name in columns.items()}
    for record in costs:
        for place, column in columns.items():
            builder.set_cost(column, _cost(record.cell(place), column, record, sheet, source))
    marked = [_marks(record, columns, options.zeros, source) for record in rows]
    _require_no_note(rows, marked, len(columns), source)
    zeros = options.zeros
    if zeros == "auto":
        has_dash = any(not DASHES.isdisjoint(marks.values()) for marks in marked)
        zeros = "entries" if has_dash else "empty"
    wanted = ONES | ZEROS if zeros == "entries" else ONES
    for record, marks in zip(rows, marked, strict=True):
        name = _as_text(record.cell(first))
        row = [
            literals[at] if mark in ONES else -literals[at]
            for at, mark in marks.items()
            if mark in wanted
        ]
        if not row and not name:
            raise source.error(record.line, "this row has neither a name nor an entry")
        if not row:
            source.warn(record.line, f"row {name!r} has no entry, so the table has no cover")
        builder.add_row(row, name or None)
    return Table(**builder.fields(notes={"zeros": zeros}))


def _layout(sheet: Sheet, source: Source) -> tuple[list[Record], Record, list[Record], int]:
    """The titles, the header, the body, and the place of the row names."""
    records = sheet.records
    filled = [[at for at, cell in enumerate(record.cells) if cell] for record in records]
    first = min((places[0] for places in filled), default=0)
    if first and any(_is_chart_cell(record, first) for record in records[1:]):
        first -= 1  # the row names are all empty
    counts = [sum(at > first for at in places) for places in filled]
    if not any(counts):
        raise source.error(records[0].line if records else 1, "there is no header of column names")
    # A title has one cell, or a label and a value.
    top = next(at for at, count in enumerate(counts) if count >= min(max(counts), 2))
    if any(counts[:top]) and all(
        mark_of(cell) in MARKS for cell in records[top].cells[first + 1 :]
    ):
        top = next(at for at, count in enumerate(counts) if count)
    return records[:top], records[top], records[top + 1 :], first


def _transposed(records: list[Record], first: int, source: Source) -> list[Record]:
    """Each column of the file as a record, which has the line of its heading."""
    if len(records) == 1:
        raise source.error(records[0].line, "no line follows the header, so there is no column")
    for record in records:
        if len(record.cells) <= first + 1:
            raise source.error(record.line, "this line has a name but no cells; is it a note?")
    places = range(first, max(len(record.cells) for record in records))
    columns = ([record.cell(place) for record in records] for place in places)
    return [Record(records[0].line, cells) for cells in columns if any(cells)]


def _is_chart_cell(record: Record, place: int) -> bool:
    return mark_of(record.cell(place)) in ONES - {"1"}


def _columns(header: Record, first: int, source: Source) -> dict[int, str]:
    columns = {at: _as_text(cell) for at, cell in enumerate(header.cells) if at > first and cell}
    seen = set()
    for name in columns.values():
        if name in seen:
            raise source.error(
                header.line, f"two columns are named {name!r:.40}; is this the header?"
            )
        seen.add(name)
    if priced := next(filter(_COST_ROW.fullmatch, header.cells[first + 1 :]), None):
        cause = f"{priced!r:.40} heads a column, but the costs are a row, as the sets are columns"
        raise source.error(header.line, f"{cause}; transpose the chart")
    return columns


def _require_columns(record: Record, first: int, columns: dict[int, str], source: Source) -> None:
    for place, cell in enumerate(record.cells):
        if cell and place != first and place not in columns:
            raise source.error(record.line, f"{cell!r:.40} stands in a column with no name")
    if len(record.cells) <= min(columns):
        cause = "this line has no cells: remove it, or pad it if it is a row"
        raise source.error(record.line, cause)


def _holds_remarks(place: int, name: str, rows: list[Record], costs: list[Record]) -> bool:
    """A column with no entry and no cost. Words such as "yes" alone may be meant as entries."""
    if any(re.fullmatch(r"[-+]?[\d.,]+", record.cell(place)) for record in costs):
        return False
    if any(mark_of(row.cell(place)) in ONES | ZEROS for row in rows):
        return False
    texts = [row.cell(place) for row in rows if mark_of(row.cell(place)) not in MARKS]
    if REMARKS.fullmatch(name):
        return bool(texts or costs)
    return any(re.search(r"[^\W\d]{4}" if costs else r"\w \w", text) for text in texts)


def _marks(record: Record, columns: dict[int, str], zeros: str, source: Source) -> dict[int, str]:
    marks = {at: mark_of(cell) for at, cell in enumerate(record.cells) if cell and at in columns}
    for place, mark in marks.items():
        if mark in MARKS and (mark != "2" or zeros == "entries"):
            continue
        cell = f"{record.cells[place]!r:.40} in column {columns[place]!r:.40}"
        if not count_of(mark) or zeros == "entries":
            raise source.error(record.line, f"{cell} is none of 1, x, 0 and -")
        if zeros == "auto":
            other = ", or an empty cell (--set zeros=entries)" * (mark == "2")
            cause = f"{cell} may be a count of hits (--set zeros=empty){other}"
            raise source.error(record.line, f"{cause}; a row of costs is named 'cost'")
        marks[place] = "1"
    return marks


def _require_no_note(
    rows: list[Record], marked: list[dict[int, str]], width: int, source: Source
) -> None:
    """A spreadsheet pads a heading or a footnote with empty cells."""
    filled = [marks for marks in marked if marks]
    if all(len(marks) == width for marks in filled) and any("0" in at.values() for at in filled):
        for record in (row for row, marks in zip(rows, marked, strict=True) if not marks):
            cause = "this line is blank where the rows are filled in, so it may be a note"
            source.doubt(record.line, cause, "takes it for a row")


def _cost(cell: str, column: str, record: Record, sheet: Sheet, source: Source) -> str:
    number = plain_number(cell, sheet.delimiter)
    try:
        if number is None:
            raise InputError(f"{cell!r} may be grouped or decimal; write it without grouping")
        exact(number)
    except InputError as error:
        raise source.error(record.line, f"the cost of {column!r:.40}: {error.cause}") from None
    return number


def _require_row_names(rows: list[Record], header: Record, first: int, source: Source) -> None:
    """Without this, a chart that has no row names would lose its first column in silence."""
    names = [row.cell(first) for row in rows]
    for row, name in zip(rows, names, strict=True):
        if not name or name[0].isdecimal():
            for place in (at for at, cell in enumerate(row.cells) if _COST_ROW.fullmatch(cell)):
                cause = f"the row names stand in the column {header.cell(place)!r:.40}"
                raise source.error(row.line, f"{cause}; they must be in the first column")
    numbering = names in (["1"], ["0", "1"], ["1", "2"], ["0", "1", "2"], ["x"])
    marks = list(map(mark_of, names))
    entries = sum(mark in ONES | ZEROS for mark in marks)
    are_cells = set(marks) <= MARKS or entries > max(2, len(marks) / 2)
    is_named = header.cell(first).lower() not in ("", _CORNER)
    if is_named and are_cells and not ONES.isdisjoint(marks) and not numbering:
        cause = f"the first column, {header.cells[first]!r:.40}, holds entries, not row names"
        raise source.error(header.line, f"{cause}; put a column of names first")


def _as_text(cell: str) -> str:
    """Spreadsheets mark text with an apostrophe."""
    return cell[1:] if cell.startswith("'") and _needs_apostrophe(cell[1:]) else cell


def _as_cell(name: object) -> str:
    text = str(name)
    return f"'{text}" if _needs_apostrophe(text) else text


def _needs_apostrophe(text: str) -> bool:
    """A name must not run as a formula, or be taken for the row of costs or for a total."""
    return bool(re.match(r"[-=+@'\s]|$", text) or _COST_ROW.fullmatch(text) or SUM.fullmatch(text))


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="CSV holds")
    if table.inequalities or table.maximize or table.offset or not table.costs:
        raise cannot_hold("CSV", "inequalities, maximizing, a constant cost or no columns", "OPB")
    if table.row_count * table.column_count > MAX_WRITTEN_CELLS:
        raise cannot_hold("CSV", f"more than {MAX_WRITTEN_CELLS:,} cells", "WCNF")
    names = [cell if "\r" in cell else cell.strip() for cell in map(_as_cell, table.names)]
    names += identifiers_of(table, r"(?s).*")[len(names) : table.column_count]
    if len(set(names)) < len(names):
        raise cannot_hold("CSV", "two columns whose names print alike", "WCNF")
    binate = min(table.literals, default=1) < 0
    text = io.StringIO()
    writer = csv.writer(
        text, lineterminator="\n", quoting=csv.QUOTE_ALL if _is_risky(table) else csv.QUOTE_MINIMAL
    )
    if binate and len(table.literals) == table.row_count * table.column_count:
        writer.writerow([_ZEROS_ARE_ENTRIES])
    writer.writerow([_CORNER, *names])
    for number, row in enumerate(table.rows()):
        cells = ["-" if binate else ""] * table.column_count
        for at in row:
            cells[abs(at) - 1] = "1" if at > 0 else "0"
        name = table.row_names[number] if table.row_names else None
        writer.writerow([f"r{number + 1}" if name is None else _as_cell(name), *cells])
    if any(cost != table.scale for cost in table.costs):
        writer.writerow(
            ["cost", *(f"{Decimal(table.objective_value(cost)):f}" for cost in table.costs)]
        )
    return text.getvalue()


def _is_risky(table: Table) -> bool:
    """Whether a name holds something that a reader could take for a delimiter or a line end."""
    return any(
        re.search(r"[;|\t\r]", str(name)) for name in (*table.names, *(table.row_names or ()))
    )


def recognizes(source: Source, options: Options) -> bool:
    """Bare numbers between tabs are no chart, but a damaged file of another format."""
    return bool(source.data.translate(None, b"0123456789 \t\n"))
