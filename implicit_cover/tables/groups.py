"""Rows of two entries, merged into at-most-one groups."""

from collections.abc import Callable
from dataclasses import replace

from implicit_cover._native import covering
from implicit_cover.tables.table import Inequality, Table, numbered_table


def with_groups(table: Table, spend: Callable[[float], None]) -> Table:
    """The same covers, but a far stronger LP bound where many rows exclude pairs."""
    groups, rest, kept = covering.merge_pairs(table, spend)
    if not groups:
        return table
    rows = numbered_table(map(table.row, rest), ())
    inequalities = (
        *(table.inequalities[at] for at in kept),
        *(Inequality((1,) * len(group), tuple(group), len(group) - 1) for group in groups),
    )
    return replace(
        table, starts=rows.starts, literals=rows.literals, inequalities=inequalities, row_names=None
    )
