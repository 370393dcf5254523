"""A column with no 1 satisfies nothing when it is chosen."""

from implicit_cover.bdd.backend import Set
from implicit_cover.implicit.table import ImplicitTable


def unnecessary_columns(table: ImplicitTable) -> Set:
    """Columns with no 1 and no negative cost (Villa, Theorem 8.15).

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, -2]]))
    >>> table.column_axis.sorted_members(unnecessary_columns(table))
    [1]
    """
    return table.columns & ~table.one_entries.columns_of(table.rows) & ~table.costing_less(0)
