"""Where rows or columns have the same entries, one of them is enough."""

from implicit_cover.bdd.backend import Set
from implicit_cover.implicit.rules.column_dominance import no_dearer_rivals, with_surviving_rival
from implicit_cover.implicit.table import ImplicitTable


def duplicate_columns(table: ImplicitTable) -> Set:
    """All but one cheapest of each group of equal columns (Villa, Theorems 8.1 and 8.2).

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2]], costs={1: 5}))
    >>> table.column_axis.sorted_members(duplicate_columns(table))
    [0]
    """
    equal = no_dearer_rivals(table)
    for entries in (table.one_entries, table.zero_entries):
        missing = entries.missing_in_twin_column(table.rows, table.columns)
        equal &= ~missing & ~table.column_axis.swapped(missing)
    return with_surviving_rival(table, equal)


def duplicate_rows(table: ImplicitTable) -> Set:
    """All but the first of each group of equal rows (Villa, Theorems 8.3 and 8.4).

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2], [2, 1]]))
    >>> table.row_axis.sorted_members(duplicate_rows(table))
    [1]
    """
    axis = table.row_axis
    equal = table.rows
    for entries in (table.zero_entries, table.one_entries):
        missing = entries.missing_from_twin_row(table.rows, table.columns)
        equal &= ~missing & ~axis.swapped(missing)
    return axis.exists_twin(equal & axis.twin_first, axis.twin(table.rows))
