"""A row whose only entry is a 0 keeps that column out of every cover."""

from implicit_cover.bdd.backend import Set
from implicit_cover.implicit.table import ImplicitTable


def unacceptable_columns(table: ImplicitTable) -> Set:
    """Columns whose 0 is the only entry of some row (Villa, Theorem 8.14).

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2], [-2]]))
    >>> table.column_axis.sorted_members(unacceptable_columns(table))
    [1]
    """
    without_ones = table.rows & ~table.one_entries.rows_of(table.columns)
    lonely = without_ones & ~table.rows_with_several_zeros
    return table.columns & table.zero_entries.columns_of(lonely)
