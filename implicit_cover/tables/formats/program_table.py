"""From an integer program to a table. A bounded integer becomes its binary digits."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from operator import neg
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_INTEGER_BITS
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.legend import with_legend
from implicit_cover.tables.formats.program import Number, Program, Row, Variable
from implicit_cover.tables.formats.program_bounds import settle_bounds
from implicit_cover.tables.table import Table
from implicit_cover.tables.variables import Integer

_Spelling = tuple[Number, Sequence[int]]
"""A variable's least value, and the literals of the places 1, 2, 4, ... that add to it."""


def table_of(program: Program) -> Table:
    # Bounds that only follow from the rows must not turn the user's integer into a yes or no.
    binary = [variable.is_binary for variable in program.variables]
    settle_bounds(program)
    expansion = _Expansion(program, all(binary))
    for variable, is_binary in zip(program.variables, binary, strict=True):
        expansion.add_variable(variable, is_binary)
    for row in program.rows:
        expansion.add_row(row)
    return with_legend(expansion.table(), program.source)


class _Expansion:
    def __init__(self, program: Program, are_binary: bool) -> None:
        self._program, self._are_binary = program, are_binary
        self._builder = TableBuilder(default_cost=0)
        self._spellings: list[_Spelling] = [(0, ())]  # by column from 1
        self._costs: list[Number] = []
        self._integers: list[Integer] = []
        self._constant = program.constant

    def add_variable(self, variable: Variable, is_binary: bool) -> None:
        builder, low, high = self._builder, variable.low, variable.high
        assert low is not None
        assert high is not None
        if is_binary:
            self._costs.append(variable.cost)
            literal = builder.literal(variable.name)
            self._spellings.append((0, (literal,)))
            if not low <= 0 <= high:
                builder.add_row([literal], f"the bounds of {variable.name}")
            if not low <= 1 <= high:
                builder.add_row([-literal], f"the bounds of {variable.name}")
            return
        digits = []
        if variable.is_integer:
            low, high = math.ceil(low), math.floor(high)
            digits = self._digits(variable, max(high - low, 0))
            line_of = self._program.line_of
            rows = tuple(row.name or f"line {line_of(row.place)}" for row in variable.narrowed_by)
            self._integers.append(Integer(variable.name, low, tuple(at - 1 for at in digits), rows))
        if low > high:
            builder.add_row([], f"the bounds of {variable.name}")
        self._spellings.append((low, digits))
        self._constant += variable.cost * low

    def _digits(self, variable: Variable, span: int) -> list[int]:
        if span.bit_length() > MAX_INTEGER_BITS:
            cause = f"{variable.name} has over 2^{MAX_INTEGER_BITS} values; give it tighter bounds"
            raise self._program.error(variable.place, cause)
        digits = []
        for place in range(span.bit_length()):
            name = f"{variable.name}#{1 << place}"
            while name in self._program.columns:
                name += "#"
            self._costs.append(variable.cost * (1 << place))
            digits.append(self._builder.literal(name))
        # A number is too large if it has a 1 for a 0 of the span, and all of the span's higher 1s.
        for place, digit in enumerate(digits):
            if not span >> place & 1:
                higher = (-digits[at] for at in range(place, len(digits)) if span >> at & 1)
                self._builder.add_row([-digit, *higher], f"the bounds of {variable.name}")
        return digits

    def add_row(self, row: Row) -> None:
        weights, literals, fixed = self._spelled(row)
        scale = 1
        if set(map(type, weights)) - {int}:
            scale = math.lcm(*{weight.denominator for weight in weights})
            weights = [weight.numerator * (scale // weight.denominator) for weight in weights]
        for sign, limit in ((1, row.low), (-1, row.high)):
            if limit is not None:
                signed = [*zip(weights if sign > 0 else map(neg, weights), literals, strict=True)]
                bound = math.ceil(sign * (limit - fixed) * scale)
                if row.condition:
                    self._builder.add_implied(self._condition(row), signed, bound, row.name)
                else:
                    self._builder.add_at_least(signed, bound, row.name)

    def _spelled(self, row: Row) -> tuple[list[Any], list[int], Number]:
        """The weights and the literals of the digits, and what the least values add."""
        if self._are_binary:
            return row.weights, row.columns, 0
        terms = zip(row.weights, map(self._spellings.__getitem__, row.columns), strict=True)
        weights, literals = list[Number](), list[int]()
        fixed: Number = 0
        for weight, (low, digits) in terms:
            weights += (weight * (1 << place) for place in range(len(digits)))
            literals += digits
            fixed += weight * low
        return weights, literals, fixed

    def _condition(self, row: Row) -> int:
        assert row.condition
        column, value = row.condition
        low, digits = self._spellings[column]
        if low != 0 or len(digits) != 1:
            name = self._program.variables[column - 1].name
            raise self._program.error(row.place, f"the indicator {name} is not a binary variable")
        return digits[0] if value else -digits[0]

    def table(self) -> Table:
        program, table = self._program, Table(**self._builder.fields())
        costs = [*self._costs, self._constant]
        denominator = math.lcm(*{cost.denominator for cost in costs})
        powers = (10**places for places in range(denominator.bit_length()))
        scale = next((power for power in powers if power % denominator == 0), None)
        dearest = partial(max, program.variables, key=lambda at: max(at.cost, -at.cost))
        if scale is None:
            cause = "a fixed variable makes the objective's constant a fraction with no decimal"
            raise program.error(dearest().place, cause)
        factor = -scale if program.maximize else scale
        *scaled, offset = (cost.numerator * (factor // cost.denominator) for cost in costs)
        try:
            return replace(
                table,
                costs=tuple(scaled),
                offset=offset,
                scale=scale,
                maximize=program.maximize,
                integers=tuple(self._integers),
            )
        except InputError as error:
            raise program.error(dearest().place, error.cause) from None
