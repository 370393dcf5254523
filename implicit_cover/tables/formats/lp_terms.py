"""The linear expressions of an LP file."""

import re
from collections.abc import Callable

from implicit_cover.tables.formats.program import NUMBER, Number, Program

_OPERATORS = r"\s+\-*^<>=:\[\]"
_INDEX = r"\[[^\s\[\]]*+(?:\[[^\s\[\]]*+\][^\s\[\]]*+)*+\]"
NAME = rf"[^{_OPERATORS}0-9.](?:[^{_OPERATORS}]++|{_INDEX})*+"
"""An index in brackets, as Gurobi writes it, may hold signs and colons."""

_TOKEN = re.compile(rf"([-+])|({NUMBER})|({NAME})|\S")
_PLAIN_TERM = re.compile(rf"((?:[-+]|^)\s*+(?:{NUMBER})?+)\s*+({NAME})\s*+")

Expression = tuple[list[int], list[Number], Number]
"""Columns, their weights, and a constant."""


class TermReader:
    def __init__(self, program: Program, text: str, value_of: Callable[[str, int], Number]) -> None:
        self._program, self._text, self._value_of = program, text, value_of
        self._weights: dict[str, Number] = {}
        """By the sign and the number that stand before a name."""

    def __call__(self, start: int, end: int) -> Expression:
        """Most rows have only names and numbers that are known, and need no look at each token."""
        parts = _PLAIN_TERM.split(self._text[start:end].lstrip())
        is_plain, factors, names = not any(parts[::3]), parts[1::3], parts[2::3]
        columns = list(map(self._program.columns.get, names))
        weights = list(map(self._weights.get, factors))
        if is_plain and None not in columns and None not in weights:
            return columns, weights, 0  # type: ignore[return-value]
        terms = _token_by_token(self._program, self._text, (start, end), self._value_of)
        if is_plain:
            self._weights.update(zip(factors, terms[1], strict=True))
        return terms


def _token_by_token(
    program: Program, text: str, span: tuple[int, int], value_of: Callable[[str, int], Number]
) -> Expression:
    columns: list[int] = []
    weights: list[Number] = []
    constant: Number = 0
    sign: int | None = 1  # None after a term, until the next sign
    number: Number | None = None
    token = None
    for token in _TOKEN.finditer(text, *span):
        kind, word = token.lastindex, token[0]
        if kind == 1:
            if number is not None:
                constant, number, sign = constant + number, None, None
            sign = (sign or 1) * (-1 if word == "-" else 1)
        elif kind == 2 and sign and number is None:
            number = value_of(word, token.start())
            number = number if sign > 0 else -number
        elif kind == 3 and sign:
            columns.append(program.column(word, token.start()))
            weights.append(sign if number is None else number)
            sign = number = None
        elif word in "[^*":
            raise program.error(
                token.start(), f"{word!r} makes a product; only linear terms are read"
            )
        else:
            wanted = "a variable" if sign else "a sign or a relation"
            raise program.error(token.start(), f"expected {wanted}, not {word!r:.40}")
    if token and token[1]:
        raise program.error(token.start(), f"nothing follows the sign {token[1]}")
    return columns, weights, constant + (number or 0)
