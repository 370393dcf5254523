"""The few numbers about a table that tell which engine suits it."""

import math
from dataclasses import dataclass

from implicit_cover._native import covering
from implicit_cover.tables.table import Table

_FORMULA_SHARE = 0.2
_LARGEST_FLOAT_COST = 10**6
_LARGEST_FLOAT_TOTAL = 10**9
"""In units of the costs' greatest common divisor. Below these, HiGHS's tolerances stay far from
one unit."""
_LARGEST_FLOAT_LOAD = 10**6
"""The weights of one inequality together."""


@dataclass(frozen=True)
class Shape:
    is_formula: bool
    """Many columns have a 0."""
    is_soft: bool
    """Most rows have a slack, as in MaxSAT."""
    width: int
    """The most columns that still have open rows, at any point of a sweep through the table."""


def shape_of(table: Table) -> Shape:
    binate_columns, is_soft, width = covering.shape(table)
    return Shape(binate_columns > _FORMULA_SHARE * table.column_count, is_soft, width)


def fits_floats(table: Table) -> bool:
    unit = math.gcd(*table.costs) or 1
    return (
        max(table.costs, default=0) <= unit * _LARGEST_FLOAT_COST
        and sum(table.costs) <= unit * _LARGEST_FLOAT_TOTAL
        and all(
            max(each.bound, sum(each.weights)) <= _LARGEST_FLOAT_LOAD for each in table.inequalities
        )
    )
