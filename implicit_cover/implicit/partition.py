"""Blocks of a table that share no column are solved apart (Villa §9.4)."""

from collections.abc import Iterator

from implicit_cover.base.errors import require_kind
from implicit_cover.bdd.backend import is_empty
from implicit_cover.implicit.table import ImplicitTable


def blocks(table: ImplicitTable) -> Iterator[ImplicitTable]:
    """The connected blocks. Columns with no entry belong to none.

    Each grows from one row, since the set of rows that Figure 10 starts from may glue blocks.

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2], [3, -4], [4]]))
    >>> sorted(block.row_count for block in blocks(table))
    [1, 2]
    """
    require_kind(table, ImplicitTable)
    ones, zeros, left = table.one_entries, table.zero_entries, table.rows
    while not is_empty(left):
        rows = new_rows = table.row_axis.only(table.row_axis.pick(left))
        columns = table.bdd.false
        while not is_empty(new_rows):
            touched = ones.columns_of(new_rows) | zeros.columns_of(new_rows)
            new_columns = table.columns & touched & ~columns
            new_rows = left & (ones.rows_of(new_columns) | zeros.rows_of(new_columns)) & ~rows
            rows, columns = rows | new_rows, columns | new_columns
        yield table.part(rows, columns)
        left &= ~rows
