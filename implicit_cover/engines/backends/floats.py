"""Which tables a solver that works in floating point can prove."""

import math

from implicit_cover.tables.table import Table

_LARGEST_FLOAT_COST = 10**6
_LARGEST_FLOAT_TOTAL = 10**9
"""In units of the costs' greatest common divisor. Below these, HiGHS's tolerances stay far from
one unit."""
_LARGEST_FLOAT_LOAD = 10**6
"""The weights of one inequality together."""


def fits_floats(table: Table) -> bool:
    unit = math.gcd(*table.costs) or 1
    return (
        max(table.costs, default=0) <= unit * _LARGEST_FLOAT_COST
        and sum(table.costs) <= unit * _LARGEST_FLOAT_TOTAL
        and all(
            max(each.bound, sum(each.weights)) <= _LARGEST_FLOAT_LOAD for each in table.inequalities
        )
    )
