"""A row that has all the entries of another row is satisfied whenever that one is."""

from implicit_cover.bdd.backend import Set, is_empty
from implicit_cover.implicit.table import ImplicitTable


def dominated_rows(table: ImplicitTable) -> Set:
    """Rows that contain another row (Villa, Theorems 8.9 and 8.11). Of equal rows, one stays.

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, -2, 3], [1, -2]]))
    >>> table.row_axis.sorted_members(dominated_rows(table))
    [0]
    """
    axis, rows, columns = table.row_axis, table.rows, table.columns
    has_ones = ~table.one_entries.missing_from_twin_row(rows, columns)
    has_more_ones = ~axis.swapped(has_ones)
    if is_empty(table.rows_with_several_zeros):
        # The smaller row is unate, or both rows have their one 0 in the same column.
        unate = table.unate_rows
        same_zero = table.column_axis.exists(
            table.zeros & columns, axis.twin(table.zeros & rows & ~unate)
        )
        same_zeros = rows & (same_zero | (unate & axis.twin(unate)))
        by_unate = axis.exists_twin(axis.twin(table.one_entries.keys(unate)), has_ones)
        by_fewer_zeros = rows & ~unate & by_unate
    else:
        has_zeros = ~table.zero_entries.missing_from_twin_row(rows, columns)
        has_no_more_zeros = axis.swapped(has_zeros)
        pairs = rows & has_zeros & axis.twin(rows)
        same_zeros = pairs & has_no_more_zeros
        by_fewer_zeros = axis.exists_twin(pairs & ~has_no_more_zeros, has_ones)
    return by_fewer_zeros | axis.exists_twin(same_zeros & has_ones, has_more_ones | axis.twin_first)
