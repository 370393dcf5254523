"""An integer program as an LP or MPS file states it, in exact numbers."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from implicit_cover.base.costs import exact
from implicit_cover.base.errors import InputError
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.floats import shortest_decimal

Number = int | Fraction

NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+"
_SIGNED_NUMBER = re.compile(f"[-+]?{NUMBER}")
_INFINITE_FROM = 10**20
"""Solvers write 1e20, 1e30 or 1e100 for a bound that is none."""

_ROUNDED_FROM_DIGITS = 12
"""PuLP writes that many."""
_FLOAT_NOISE = Fraction(1, 2**50)
"""A few roundings of a double, as in 0.1 + 0.2."""
_LEAST_MARGIN = Fraction(1, 10**7)
"""Modellers make a row strict by a margin above the solvers' tolerance, however large its side."""
_CHANCE_OF_ACCIDENT = Fraction(1, 10**4)
"""That an arbitrary number lies as close to so simple a fraction."""


@dataclass(slots=True)
class Row:
    """`low <= weights · columns <= high`, where None is no limit. A column may repeat."""

    name: str | None
    place: int
    columns: list[int]
    weights: list[Number]
    low: Number | None = None
    high: Number | None = None
    condition: tuple[int, bool] | None = None
    """An indicator row holds only where this column has this value."""


@dataclass(slots=True)
class Variable:
    name: str
    place: int
    cost: Number = 0
    low: Number | None = 0
    high: Number | None = None
    is_integer: bool = False
    narrowed_by: list[Row] = field(default_factory=list)
    """The rows that have moved a bound."""

    @property
    def is_binary(self) -> bool:
        low, high = self.low, self.high
        return self.is_integer and low is not None and high is not None and low > -1 and high < 2

    def add_cost(self, cost: Number) -> None:
        self.cost = self.cost + cost if self.cost else cost  # fractions add slowly

    def narrow(self, low: Number | None, high: Number | None) -> None:
        if low is not None and (self.low is None or low > self.low):
            self.low = low
        if high is not None and (self.high is None or high < self.high):
            self.high = high


@dataclass
class Program:
    source: Source
    line_of: Callable[[int], int]
    """From a place, which is whatever the reader finds cheapest to keep."""
    variables: list[Variable] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)
    """Each variable's position from 1, which is also its literal if all are binary."""
    rows: list[Row] = field(default_factory=list)
    constant: Number = 0
    maximize: bool = False

    def column(self, name: str, place: int) -> int:
        """The variable is added if it is new."""
        if name not in self.columns:
            self.variables.append(Variable(name, place))
            self.columns[name] = len(self.variables)
        return self.columns[name]

    def variable(self, name: str, place: int) -> Variable:
        return self.variables[self.column(name, place) - 1]

    def error(self, place: int, cause: str) -> InputError:
        return self.source.error(self.line_of(place), cause)

    def warn(self, place: int, cause: str) -> None:
        self.source.warn(self.line_of(place), cause)


class NumberReader:
    def __init__(self, program: Program, restores_fractions: bool) -> None:
        self._program = program
        self._restores_fractions = restores_fractions
        self._has_warned = False
        # Files repeat a few numbers very often.
        self._decimals: dict[str, Number] = {}
        self._limits: dict[tuple[str, int], Number | None] = {}
        self._known: dict[str, Number] = {}

    def _literal(self, text: str, place: int) -> Number:
        if len(text) < _ROUNDED_FROM_DIGITS and text.isdigit() and text.isascii():
            return int(text)
        if not _SIGNED_NUMBER.fullmatch(text):
            raise self._program.error(place, f"expected a number, not {text!r:.40}")
        try:
            digits, places = exact(text)
        except InputError as error:
            raise self._program.error(place, error.cause) from None
        return Fraction(digits, 10**places) if places else digits

    def decimal(self, text: str, place: int) -> Number:
        if text not in self._decimals:
            meant = shortest_decimal(text) if self._restores_fractions else text
            self._decimals[text] = self._literal(meant, place)
        return self._decimals[text]

    def in_row(self, text: str, place: int) -> Number:
        """Taken to the letter, three times 0.333333333333 would miss the 1 that was meant."""
        if text not in self._known:
            value = self._literal(text, place)
            meant = _unrounded(text, value) if self._restores_fractions else value
            if meant == value:
                value = self.decimal(text, place)
            else:
                if not self._has_warned:
                    cause = f"{text:.40} is read as {meant}, and other rounded fractions likewise"
                    self._program.warn(place, f"{cause}; --set fractions=off reads them literally")
                value, self._has_warned = meant, True
            self._known[text] = value
        return self._known[text]

    def limit(self, text: str, place: int, sign: int) -> Number | None:
        """An upper limit for the sign 1, or a lower one for -1. None if it is infinite."""
        if (text, sign) not in self._limits:
            self._limits[text, sign] = self._limit(text, place, sign)
        return self._limits[text, sign]

    def _limit(self, text: str, place: int, sign: int) -> Number | None:
        if text.lower().lstrip("+-") in ("inf", "infinity"):
            if (text[0] == "-") != (sign < 0):
                raise self._program.error(place, f"nothing can meet the limit {text}")
            return None
        value = self.in_row(text, place)
        is_written_out = text.lstrip("+-").isdigit()
        return None if value * sign >= _INFINITE_FROM and not is_written_out else value


def _unrounded(text: str, value: Number) -> Number:
    """The simple fraction of which the text is a rounding, or else its value."""
    if isinstance(value, int) or len(text) < _ROUNDED_FROM_DIGITS:
        return value
    digits, places = exact(text)
    # MPS writers pad with zeros, and a rounded fraction may end in one or two by itself.
    padding = min(len(found[1]), 2) if (found := re.search(r"(0*)(?:[eE]|$)", text)) else 0
    if len(str(abs(digits))) + padding < _ROUNDED_FROM_DIGITS:
        return value
    error = max(Fraction(1, 10**places), abs(value) * _FLOAT_NOISE)
    largest_denominator = math.isqrt(int(_CHANCE_OF_ACCIDENT / error))
    simple = value.limit_denominator(max(largest_denominator, 1))
    if not largest_denominator or not simple or abs(simple - value) > error:
        return value
    # Printing leaves a short decimal as it is, so a difference from one is noise or is meant.
    is_short = (simple * 10**places).denominator == 1
    if is_short and abs(simple - value) > min(abs(value) * _FLOAT_NOISE, _LEAST_MARGIN):
        return value
    return simple.numerator if simple.denominator == 1 else simple
