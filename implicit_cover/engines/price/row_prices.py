"""The prices behind a bound, as they leave the search."""

from fractions import Fraction
from typing import NamedTuple


class RowPrices(NamedTuple):
    """No column's rows are worth more than it costs, so no cover costs less than all together."""

    by_label: dict[int, Fraction]
