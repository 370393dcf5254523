"""A column is dominated if a rival that costs no more can take its place in any cover.

The relations here pair a column c with its rival, the twin c'.
"""

from implicit_cover.bdd.backend import Set, is_empty
from implicit_cover.implicit.table import ImplicitTable


def alpha_dominated_columns(table: ImplicitTable) -> Set:
    """Columns with a rival that has all their 1s, and no 0 that they lack (Villa, Theorem 8.5).

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2], [2, 3]]))
    >>> table.column_axis.sorted_members(alpha_dominated_columns(table))
    [0, 2]
    """
    axis, zeros = table.column_axis, table.zero_entries
    if is_empty(table.rows_with_several_zeros):
        has_other_zero = axis.twin(zeros.columns_of(table.rows))
    else:
        has_other_zero = axis.swapped(zeros.missing_in_twin_column(table.rows, table.columns))
    return with_surviving_rival(table, _rivals_with_all_ones(table) & ~has_other_zero)


def beta_dominated_columns(table: ImplicitTable) -> Set:
    """Like α, but the rival may have a 0 in any row that a 0-row of the column implies.

    This is Villa's Definition 5.5. Theorem 8.6 holds only where no row has two 0s.

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2], [-1, 3], [-2, 3, 4]]))
    >>> 0 in table.column_axis.members(beta_dominated_columns(table))
    True
    """
    rivals = _rivals_with_all_ones(table)
    if not is_empty(rivals) and table.unate_rows != table.rows:
        rivals &= ~_rival_has_unimplied_row(table, rivals)
    return with_surviving_rival(table, rivals)


def _rival_has_unimplied_row(table: ImplicitTable, rivals: Set) -> Set:
    """Some row r has a 0 in c', and no witness r' with a 0 in c lies in r but for c and c'."""
    row, column, ones = table.row_axis, table.column_axis, table.one_entries
    one_zero_each = is_empty(table.rows_with_several_zeros)
    zeros = table.zeros & table.columns
    # With one 0 in each row, nothing but their 1s matters of r and r'.
    zeros = ones.keys(table.rows, zeros) if one_zero_each else table.rows & zeros
    demands = column.twin(zeros & column.swapped(column.exists(rivals)))
    witnesses = row.twin(zeros & column.exists_twin(rivals, table.bdd.true))

    extra_ones = row.twin(ones.within(table.rows, table.columns)) & ~table.ones
    extra_ones &= ones.keys(table.rows)
    ones_fit = demands & ~column.exists(extra_ones, column.differ)
    if one_zero_each:
        implied = row.exists_twin(ones_fit, witnesses & rivals)
    else:
        extra_zeros = column.twin(row.twin(zeros) & ~zeros & table.rows)
        witnesses &= ~column.exists_twin(extra_zeros, column.differ)
        witnesses &= ~column.twin(row.twin(zeros))
        implied = zeros | row.exists_twin(ones_fit, witnesses & rivals)
    return row.exists(demands & rivals, ~implied)


def _rivals_with_all_ones(table: ImplicitTable) -> Set:
    missing = table.one_entries.missing_in_twin_column(table.rows, table.columns)
    return no_dearer_rivals(table) & ~missing


def no_dearer_rivals(table: ImplicitTable) -> Set:
    """Pairs of different columns where c' costs no more than c, and c costs 0 or more."""
    pairs = no_dearer = table.bdd.false
    for cost, members in table.cost_classes.items():
        no_dearer |= members
        if cost >= 0:
            pairs |= members & table.column_axis.twin(no_dearer)
    return pairs & table.column_axis.differ


def with_surviving_rival(table: ImplicitTable, dominates: Set) -> Set:
    """The dominated columns that can all go at once.

    Unlike in Theorem 8.7, the label decides between columns that dominate each other, and the
    rival must stay, since β-dominance may run in circles.
    """
    axis = table.column_axis
    beats = dominates & (axis.twin_first | ~axis.swapped(dominates))
    beaten = axis.exists_twin(beats, table.bdd.true)
    return axis.exists_twin(beats, ~axis.twin(beaten))
