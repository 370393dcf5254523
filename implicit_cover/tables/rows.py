"""Rows as users state them: by the names of columns, and in exact numbers."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from implicit_cover.base.costs import Cost, exact
from implicit_cover.base.errors import InputError, described
from implicit_cover.tables.inequality import Inequality, at_least

Number = int | Fraction
Terms = Iterable[Hashable] | Mapping[Any, Cost]
"""Names, each with the coefficient 1, or a dict from name to coefficient."""


@dataclass(frozen=True, repr=False)
class Row:
    """A condition on the chosen columns: `any_of`, `at_least`, `at_most` or `exactly` makes one.

    Numbers are exact: the float 0.1 means one tenth, and a `Fraction` is itself.

    >>> Row.any_of(["tea", "coffee"], zeros=["cake"])
    <Row: 'tea' + 'coffee' - 'cake' >= 0>
    >>> Row.at_most(1.5, {"tea": 1, "cake": 0.75})
    <Row: 'tea' + 3/4 'cake' <= 3/2>
    """

    terms: tuple[tuple[Hashable, Number], ...]
    least: Number | None
    most: Number | None

    @staticmethod
    def any_of(ones: Iterable[Hashable], zeros: Iterable[Hashable] = ()) -> Row:
        """Some column of `ones` is chosen, or some column of `zeros` is not."""
        chosen, left_out = _counted(ones), _counted(zeros)
        terms = (*((name, 1) for name in chosen), *((name, -1) for name in left_out))
        return Row(terms, 1 - len(left_out), None)

    @staticmethod
    def at_least(bound: Cost, terms: Terms) -> Row:
        """The coefficients of the chosen columns add up to `bound` or more.

        `terms` is a dict from column to coefficient, or a list of columns that count 1 each.
        """
        return Row(_terms(terms), _number(bound), None)

    @staticmethod
    def at_most(bound: Cost, terms: Terms) -> Row:
        """Like `at_least`: the chosen `terms` add up to `bound` or less."""
        return Row(_terms(terms), None, _number(bound))

    @staticmethod
    def exactly(bound: Cost, terms: Terms) -> Row:
        """Like `at_least`: the chosen `terms` add up to just `bound`."""
        return Row(_terms(terms), _number(bound), _number(bound))

    def inequalities(
        self, literal_of: Callable[[Hashable], int], name: Hashable = None
    ) -> list[Inequality]:
        """In whole numbers. A side that always holds is left out."""
        scale = math.lcm(*(weight.denominator for _, weight in self.terms))
        terms = [(int(weight * scale), literal_of(column)) for column, weight in self.terms]
        sides = (
            at_least(
                ((sign * weight, at) for weight, at in terms), math.ceil(sign * limit * scale), name
            )
            for sign, limit in ((1, self.least), (-1, self.most))
            if limit is not None
        )
        return [side for side in sides if side]

    def __repr__(self) -> str:
        terms = (
            f"{'+-'[weight < 0]} {f'{abs(weight)} ' * (abs(weight) != 1)}{name!r}"
            for name, weight in self.terms
        )
        sign = "<=" if self.least is None else ">=" if self.most is None else "="
        limit = self.most if self.least is None else self.least
        return f"<Row: {' '.join(terms).removeprefix('+ ') or 0} {sign} {limit}>"


def named_rows(rows: object) -> Iterator[tuple[Hashable, Row]]:
    """From one row, a list of them or a dict. Those of a list are named by their index."""
    rows = [rows] if isinstance(rows, Row) else rows
    if not isinstance(rows, Iterable):
        raise InputError(f"the rows must be a list or a dict of Rows, not {described(rows)}")
    for name, row in rows.items() if isinstance(rows, Mapping) else enumerate(rows):
        if not isinstance(row, Row):
            raise InputError(f"{row!r:.40} is no Row; make one with Row.any_of or Row.at_least")
        yield name, row


def _counted(names: Iterable[Hashable]) -> Counter[Hashable]:
    try:
        # The order of a set of strings changes from run to run, and the cover must not.
        return Counter(
            sorted(names, key=repr) if isinstance(names, set | frozenset) else iter(names)
        )
    except TypeError as error:
        raise InputError(f"a row needs a collection of hashable names: {error}") from None


def _terms(terms: Terms) -> tuple[tuple[Hashable, Number], ...]:
    pairs = terms.items() if hasattr(terms, "items") else _counted(terms).items()
    return tuple((name, _number(weight)) for name, weight in pairs)


def _number(number: Cost) -> Number:
    if isinstance(number, Fraction):
        return number
    digits, places = exact(number)
    return Fraction(digits, 10**places) if places else digits
