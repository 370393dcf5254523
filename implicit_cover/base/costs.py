"""Decimal costs as exact integers, and back."""

import operator
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from typing import Any, SupportsFloat

from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_DIGITS

Cost = SupportsFloat | str
"""An integer, or anything that prints as a decimal number: the float 0.1 means one tenth."""


def exact(cost: Any) -> tuple[int, int]:
    """A number as its digits and its count of decimal places.

    >>> exact("2.50"), exact(3)
    ((25, 1), (3, 0))
    """
    if hasattr(cost, "__index__"):
        return operator.index(cost), 0
    try:
        sign, digits, exponent = Decimal(str(cost)).as_tuple()
    except InvalidOperation:
        raise InputError(f"{cost!r:.40} is not a decimal number") from None
    if not isinstance(exponent, int):
        raise InputError(f"{cost!r:.40} is not a finite number")
    if len(digits) + abs(exponent) > MAX_DIGITS:
        raise InputError(f"{cost!r:.40} is beyond the limit of {MAX_DIGITS} digits")
    value = int("".join(map(str, digits))) * (-1 if sign else 1) * 10 ** max(exponent, 0)
    places = max(-exponent, 0)
    while places and value % 10 == 0:
        value, places = value // 10, places - 1
    return value, places


def scale_costs(costs: Sequence[Cost]) -> tuple[list[int], int]:
    """The costs times the smallest power of ten that makes them whole, and that power."""
    numbers = [exact(cost) for cost in costs]
    most = max((places for _, places in numbers), default=0)
    return [value * 10 ** (most - places) for value, places in numbers], 10**most


def unscale(cost: int, scale: int) -> int | Decimal:
    """`cost / scale` for a power of ten, without rounding."""
    if cost % scale == 0:
        return cost // scale
    value, places = exact(f"{cost}e-{len(str(scale)) - 1}")
    return Decimal(f"{value}e-{places}")
