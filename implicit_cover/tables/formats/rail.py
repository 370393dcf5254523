"""OR-Library crew scheduling: each column's cost and rows."""

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import require_plain
from implicit_cover.tables.formats.orlib import counted, fits, read_rail, read_scp
from implicit_cover.tables.table import Table

parse = read_rail


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="rail holds")
    require_plain(table, "rail", zeros=False, costs=True)
    columns: list[list[int]] = [[] for _ in table.costs]
    for number, row in enumerate(table.rows(), 1):
        for column in row:
            columns[column - 1].append(number)
    body = (f"{cost} {counted(rows)}" for cost, rows in zip(table.costs, columns, strict=True))
    return "\n".join([f"{table.row_count} {table.column_count}", *body, ""])


def recognizes(source: Source, options: Options) -> bool:
    return fits(read_rail, source, options) and not fits(read_scp, source, options)
