"""Numbers that a tool held as floats before it printed them."""

import re
from decimal import Decimal

_LONG_DECIMAL = re.compile(r"[-+]?(?=[0-9.]{16})[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]{1,3})?")


def shortest_decimal(text: str) -> str:
    """Pyomo, Gurobi and OR-Tools print 17 digits. Any other text stays as it is.

    >>> shortest_decimal("0.10000000000000001"), shortest_decimal("0.10000000000000004")
    ('0.1', '0.10000000000000004')
    """
    if not _LONG_DECIMAL.fullmatch(text):
        return text
    number, value = float(text), Decimal(text)
    is_whole = value == value.to_integral_value()
    return repr(number) if not is_whole and Decimal(f"{number:.17g}") == value else text
