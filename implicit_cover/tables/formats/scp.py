"""OR-Library set covering: the costs, and then each row's columns."""

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import require_plain
from implicit_cover.tables.formats.orlib import counted, fits, read_rail, read_scp
from implicit_cover.tables.table import Table

parse = read_scp


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="scp holds")
    require_plain(table, "scp", zeros=False, costs=True)
    head = [f"{table.row_count} {table.column_count}", " ".join(map(str, table.costs))]
    return "\n".join([*head, *map(counted, table.rows()), ""])


def recognizes(source: Source, options: Options) -> bool:
    return fits(read_scp, source, options) and not fits(read_rail, source, options)
