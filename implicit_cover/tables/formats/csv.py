"""A chart in CSV: a header of column names, a first column of row names, and a row of costs."""

import csv
import io
import re
from decimal import Decimal

from implicit_cover.base.costs import exact
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.limits import MAX_WRITTEN_CELLS
from implicit_cover.base.options import Options
from implicit_cover.files.sheet import Record, Sheet, plain_number, read_sheet
from implicit_cover.files.text import Source
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.fitting import cannot_hold
from implicit_cover.tables.formats.naming import identifiers_of
from implicit_cover.tables.table import Table

_ONES = {"1", "x", "✓", "✔", "×", "true"}
_ZEROS = {"0", "false"}
_DASHES = {"-", "–", "—", "−", "2"}
_MARKS = _ONES | _ZEROS | _DASHES | {""}
_COST_ROW = re.compile(r"(?i)costs?\s*([(\[].*[)\]])?:?")
_REMARKS = re.compile(r"(?i)(remark|note|comment|description)s?:?")
_ZEROS_ARE_ENTRIES = "zeros=entries"
"""As a title, it settles the reading of a chart that has no empty cell to show it."""


def parse(source: Source, options: Options) -> Table:
    sheet = read_sheet(source)
    titles, header, body, first = _layout(sheet, source)
    columns = _columns(header, first, source)
    remarks = [at for at, name in columns.items() if _holds_remarks(at, name, body, first)]
    if len(remarks) == len(columns):
        remarks = []
    for place in remarks:
        source.warn(header.line, f"{columns.pop(place)!r:.40} holds remarks, and is no column")
    builder = TableBuilder()
    literals = {place: builder.literal(name) for place, name in columns.items()}
    rows = []
    costs_line = None
    for record in body:
        cells = {at: cell for at, cell in enumerate(record.cells) if at not in remarks}
        name = cells.pop(first, "")
        if stray := next((cells[at] for at in cells if cells[at] and at not in columns), None):
            raise source.error(record.line, f"{stray!r:.40} stands in a column with no name")
        if not _COST_ROW.fullmatch(name):
            rows.append((record, _as_text(name), _marks(record, columns, source)))
        elif costs_line:
            raise source.error(record.line, f"the costs were given before, on line {costs_line}")
        else:
            costs_line = record.line
            for place, column in columns.items():
                builder.set_cost(column, _cost(cells.get(place, ""), column, record, sheet, source))
    _require_row_names([name for _, name, _ in rows], header, first, source)

    zeros = options.zeros
    if zeros == "auto":
        declared = any(title.cells[0] == _ZEROS_ARE_ENTRIES for title in titles)
        dashed = [row for row in rows if not _DASHES.isdisjoint(row[2].values())]
        if len(dashed) == 1 < len(rows) and "2" in dashed[0][2].values() and not declared:
            doubt = (
                "only this row has a 2, and it is read as entries; a row of costs is named 'cost'"
            )
            source.warn(dashed[0][0].line, f"{doubt}, and a title has at most two cells")
        zeros = "entries" if declared or dashed else "empty"
    wanted = _ONES | _ZEROS if zeros == "entries" else _ONES
    for record, name, marks in rows:
        row = [
            literals[at] if mark in _ONES else -literals[at]
            for at, mark in marks.items()
            if mark in wanted
        ]
        if not row and not name:
            raise source.error(record.line, "this row has neither a name nor an entry")
        if not row:
            source.warn(record.line, f"row {name!r} has no entry, so the table has no cover")
        builder.add_row(row, name or None)
    return builder.build(notes={"zeros": zeros})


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
    if any(counts[:top]) and all(_mark(cell) in _MARKS for cell in records[top].cells[first + 1 :]):
        top = next(at for at, count in enumerate(counts) if count)
    return records[:top], records[top], records[top + 1 :], first


def _is_chart_cell(record: Record, place: int) -> bool:
    return place < len(record.cells) and _mark(record.cells[place]) in _ONES - {"1"}


def _columns(header: Record, first: int, source: Source) -> dict[int, str]:
    columns = {at: _as_text(cell) for at, cell in enumerate(header.cells) if at > first and cell}
    seen = set()
    for name in columns.values():
        if name in seen:
            raise source.error(
                header.line, f"two columns are named {name!r:.40}; is this the header?"
            )
        seen.add(name)
    return columns


def _holds_remarks(place: int, name: str, body: list[Record], first: int) -> bool:
    """A column with no entry and no cost. Words such as "yes" alone may be meant as entries."""
    texts, lacks_cost = [], False
    for record in body:
        cell = record.cells[place] if place < len(record.cells) else ""
        if first < len(record.cells) and _COST_ROW.fullmatch(record.cells[first]):
            if re.fullmatch(r"[-+]?[\d.,]+", cell):
                return False
            lacks_cost = True
        elif _mark(cell) in _ONES | _ZEROS:
            return False
        elif _mark(cell) not in _MARKS:
            texts.append(cell)
    if _REMARKS.fullmatch(name):
        return bool(texts) or lacks_cost
    return any(re.search(r"[^\W\d]{4}" if lacks_cost else r"\w \w", text) for text in texts)


def _mark(cell: str) -> str:
    return cell if cell in _MARKS else re.sub(r"(?<=^[012])([.,]0+)?(e\+?0+)?$", "", cell.lower())


def _marks(record: Record, columns: dict[int, str], source: Source) -> dict[int, str]:
    if len(record.cells) <= min(columns):
        raise source.error(
            record.line, "this line has no cells: remove it, or pad it if it is a row"
        )
    marks = {at: _mark(cell) for at, cell in enumerate(record.cells) if cell and at in columns}
    for place, mark in marks.items():
        if mark not in _MARKS:
            cell = f"{record.cells[place]!r:.40} in column {columns[place]!r:.40}"
            raise source.error(record.line, f"{cell} is none of 1, x, 0, - and 2")
    return marks


def _cost(cell: str, column: str, record: Record, sheet: Sheet, source: Source) -> str:
    number = plain_number(cell, sheet.delimiter)
    try:
        if number is None:
            raise InputError(f"{cell!r} may be grouped or decimal; write it without grouping")
        exact(number)
    except InputError as error:
        raise source.error(record.line, f"the cost of {column!r:.40}: {error.cause}") from None
    return number


def _require_row_names(names: list[str], header: Record, first: int, source: Source) -> None:
    """Without this, a chart that has no row names would lose its first column in silence."""
    numbering = names in (["1"], ["0", "1"], ["1", "2"], ["0", "1", "2"], ["x"])
    marks = set(map(_mark, names))
    if (
        header.cells[first].lower() not in ("", "row")
        and marks <= _MARKS
        and marks & _ONES
        and not numbering
    ):
        cause = f"the first column, {header.cells[first]!r:.40}, holds entries, not row names"
        raise source.error(header.line, f"{cause}; add a column of names before it")


def _as_text(cell: str) -> str:
    """Spreadsheets mark text with an apostrophe."""
    return cell[1:] if cell.startswith("'") and _needs_apostrophe(cell[1:]) else cell


def _as_cell(name: object) -> str:
    text = str(name)
    return f"'{text}" if _needs_apostrophe(text) else text


def _needs_apostrophe(text: str) -> bool:
    """A name must not run as a formula, or be taken for the row of costs."""
    return bool(re.match(r"[-=+@'\s]|$", text) or _COST_ROW.fullmatch(text))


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
    writer.writerow(["row", *names])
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
