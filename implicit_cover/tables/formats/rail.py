"""OR-Library crew scheduling: each column's cost and rows."""

from collections import defaultdict

from implicit_cover.base.costs import Cost
from implicit_cover.base.errors import require_kind
from implicit_cover.base.limits import MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import require_plain
from implicit_cover.tables.formats.orlib import Numbers, counted, fits, priced_table
from implicit_cover.tables.table import Table


def parse(source: Source, options: Options) -> Table:
    numbers = Numbers(source)
    row_count, column_count = numbers.take(2, "the header")
    costs: list[Cost] = []
    rows: defaultdict[int, list[int]] = defaultdict(list)
    while numbers:
        meaning = f"column {len(costs) + 1}"
        costs += numbers.take_costs(1, meaning)
        for row in numbers.take_list(meaning, MAX_VARIABLE):
            rows[row].append(len(costs))
    source.compare_rows(1, "columns", column_count, len(costs))
    last = max(rows, default=0)
    if last > row_count:
        source.compare_count(1, "rows", row_count, last)
    # A row that no column names can only be told by the header. One of them says it all.
    if len(rows) < max(row_count, last):
        missing = next(row for row in range(1, len(rows) + 2) if row not in rows)
        source.warn(1, f"no column covers row {missing}")
        rows[missing] = []
    return priced_table((rows[row] for row in sorted(rows)), costs, options)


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
    from implicit_cover.tables.formats import scp

    return fits(parse, source, options) and not fits(scp.parse, source, options)
