"""OR-Library set covering: the costs, and then each row's columns."""

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import require_plain
from implicit_cover.tables.formats.orlib import Numbers, counted, fits, priced_table
from implicit_cover.tables.table import Table


def parse(source: Source, options: Options) -> Table:
    numbers = Numbers(source)
    row_count, column_count = numbers.take(2, "the header")
    costs = numbers.take_costs(column_count, "the costs")
    rows: list[list[int]] = []
    while numbers:
        rows.append(numbers.take_list(f"row {len(rows) + 1}", column_count))
    source.compare_rows(1, "rows", row_count, len(rows))
    return priced_table(rows, costs, options)


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="scp holds")
    require_plain(table, "scp", zeros=False, costs=True)
    head = [f"{table.row_count} {table.column_count}", " ".join(map(str, table.costs))]
    return "\n".join([*head, *map(counted, table.rows()), ""])


def recognizes(source: Source, options: Options) -> bool:
    from implicit_cover.tables.formats import rail

    return fits(parse, source, options) and not fits(rail.parse, source, options)
