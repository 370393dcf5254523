"""A row whose only entry is a 1 forces that column into every cover."""

from implicit_cover.bdd.backend import Set
from implicit_cover.implicit.table import ImplicitTable


def essential_columns(table: ImplicitTable) -> Set:
    """Columns whose 1 is the only entry of some row (Villa, Theorem 8.12).

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1], [-1, 2]]))
    >>> table.column_axis.sorted_members(essential_columns(table))
    [0]
    """
    ones, unate = table.one_entries, table.unate_rows
    lonely = unate & ~ones.rows_with_several(unate, table.columns)
    return table.columns & ones.columns_of(lonely)
