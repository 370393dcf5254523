"""Rows of two entries, merged into at-most-one groups."""

from array import array
from collections.abc import Callable
from dataclasses import replace

from implicit_cover._native import covering
from implicit_cover.tables.table import Inequality, Table


def with_groups(table: Table, spend: Callable[[float], None]) -> Table:
    """The same covers, but a far stronger LP bound where many rows exclude pairs."""
    groups, rest, kept = covering.merge_pairs(table, spend)
    if not groups:
        return table
    starts, literals = array("q", [0]), array("i")
    for row in rest:
        literals.extend(table.row(row))
        starts.append(len(literals))
    inequalities = (
        *(table.inequalities[at] for at in kept),
        *(Inequality((1,) * len(group), tuple(group), len(group) - 1) for group in groups),
    )
    return replace(
        table, starts=starts, literals=literals, inequalities=inequalities, row_names=None
    )
