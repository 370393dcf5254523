"""Rows of two entries, merged into at-most-one groups."""

from array import array
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from implicit_cover._native import covering
from implicit_cover.tables.table import Inequality, Table


def with_groups(table: Table, spend: Callable[[float], None]) -> Table:
    """The same covers, but a far stronger LP bound where many rows exclude pairs."""
    group_starts, members, rest = covering.merge_pairs(table, spend)
    if not members:
        return table
    starts, literals = array("q", [0]), array("i")
    for row in rest:
        literals.extend(table.row(row))
        starts.append(len(literals))
    groups = (
        Inequality((1,) * (end - start), tuple(members[start:end]), end - start - 1)
        for start, end in pairwise(group_starts)
    )
    inequalities = (*table.inequalities, *groups)
    return replace(
        table, starts=starts, literals=literals, inequalities=inequalities, row_names=None
    )
