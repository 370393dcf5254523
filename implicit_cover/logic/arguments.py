"""Checks what users give to the constructors of a function."""

import operator
from collections.abc import Iterable, Mapping, Set
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals, is_cube

MAX_SIGNALS = 10_000
"""A function may have this many inputs, and as many outputs."""

Names = int | Iterable[str]
"""The names of some signals, or just their number."""

Minterm = int | Iterable[int | str]
"""The number of a point, or its bits."""

_VALUES: dict[object, str] = {0: "0", 1: "1", "0": "0", "1": "1"} | dict.fromkeys(
    [None, *"-xX"], "-"
)


def signals_of(names: Names) -> Signals:
    if isinstance(names, Iterable):
        listed = tuple(map(str, names))
        if len(set(listed)) < len(listed):
            raise InputError(f"a name occurs twice in {' '.join(listed):.200}")
        signals = Signals(len(listed), listed)
    else:
        signals = Signals(operator.index(names))
    if not 0 <= signals.width <= MAX_SIGNALS:
        raise InputError(
            f"a function has 0 to {MAX_SIGNALS} inputs or outputs, not {signals.width}"
        )
    return signals


def pair_of(term: object, number: int) -> tuple[str, str]:
    match term:
        case (str(cube), str(values)) if is_cube(cube) and not values.strip("01-~"):
            return cube, values
    raise InputError(f"term {number} is {term!r:.60}, not a pair such as ('1-0', '01')")


def point_of(minterm: Minterm, width: int) -> str:
    if isinstance(minterm, Iterable):
        if not isinstance(minterm, Mapping | Set) and len(bits := list(minterm)) == width:
            return "".join(map(value_of, bits))
    elif hasattr(minterm, "__index__") and 0 <= operator.index(minterm) < 1 << width:
        return f"{operator.index(minterm) | 1 << width:b}"[1:]
    raise InputError(f"{minterm!r:.40} is no minterm of {width} inputs")


def value_of(value: object) -> str:
    if type(value).__name__ in ("BooleanTrue", "BooleanFalse"):  # SymPy's equal no number
        value = bool(value)
    try:
        return _VALUES[value]
    except (KeyError, TypeError):
        raise InputError(f"a truth value is 0, 1, None or '-', not {value!r:.40}") from None


def by_output(given: Any) -> Mapping[str, Any]:
    return given if isinstance(given, Mapping) else {"f": given}
