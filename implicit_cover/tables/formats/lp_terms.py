"""The linear expressions of an LP file."""

import re
from collections.abc import Callable

from implicit_cover.tables.formats.program import NUMBER, Number, NumberReader, Program

_OPERATORS = r"\s+\-*^<>=:\[\]"
_INDEX = r"\[[^\s\[\]]*+(?:\[[^\s\[\]]*+\][^\s\[\]]*+)*+\]"
NAME = rf"[^{_OPERATORS}0-9.](?:[^{_OPERATORS}]++|{_INDEX})*+"
"""An index in brackets, as Gurobi writes it, may hold signs and colons."""

_TOKEN = re.compile(rf"([-+])|({NUMBER})|({NAME})|\S")

Expression = tuple[list[int], list[Number], Number]
"""Columns, their weights, and a constant."""


class Terms:
    def __init__(self, text: str, program: Program, numbers: NumberReader) -> None:
        self._text = text
        self._program = program
        self._numbers = numbers
        self._signed: dict[str, Number] = {"+": 1, "-": -1}
        """Words such as "+" and "-2.5" that rows have had so far."""

    def of_objective(self, start: int, end: int) -> Expression:
        return self._by_tokens(start, end, self._numbers.literal)

    def of_row(self, start: int, end: int) -> Expression:
        return self._by_words(start, end) or self._by_tokens(start, end, self._row_number)

    def _row_number(self, text: str, place: int) -> Number:
        value = self._numbers.in_row(text, place)
        self._signed[f"+{text}"], self._signed[f"-{text}"] = value, -value
        return value

    def _by_words(self, start: int, end: int) -> Expression | None:
        """The quick way, for terms with spaces between them and no name or number that is new."""
        words = self._text[start:end].split()
        column_of, signed, known = self._program.columns, self._signed, self._numbers.known
        if words and words[0] not in signed:
            words.insert(0, "+")
        try:
            if (
                len(words) % 2 == 0
                and words[-2:-1]
                and words[-2] in signed
                and words[1] in column_of
            ):
                columns = list(map(column_of.__getitem__, words[1::2]))
                return columns, list(map(signed.__getitem__, words[::2])), 0
        except KeyError:
            pass
        columns, weights = [], []
        rest = iter(words)
        try:
            for sign in rest:
                weight, word = signed[sign], next(rest)
                if word not in column_of and len(sign) == 1 and word[0] not in "+-":
                    weight, word = weight * known[word], next(rest)
                columns.append(column_of[word])
                weights.append(weight)
        except (KeyError, StopIteration):
            return None
        return columns, weights, 0

    def _by_tokens(
        self, start: int, end: int, value_of: Callable[[str, int], Number]
    ) -> Expression:
        program = self._program
        columns: list[int] = []
        weights: list[Number] = []
        constant: Number = 0
        sign: int | None = 1  # None after a term, until the next sign
        number: Number | None = None
        token = None
        for token in _TOKEN.finditer(self._text, start, end):
            kind, text = token.lastindex, token[0]
            if kind == 1:
                if number is not None:
                    constant, number, sign = constant + number, None, None
                sign = (sign or 1) * (-1 if text == "-" else 1)
            elif kind == 2 and sign and number is None:
                number = sign * value_of(text, token.start())
            elif kind == 3 and sign:
                columns.append(program.column(text, token.start()))
                weights.append(sign if number is None else number)
                sign = number = None
            elif text in "[^*":
                raise program.error(
                    token.start(), f"{text!r} makes a product; only linear terms are read"
                )
            else:
                wanted = "a variable" if sign else "a sign or a relation"
                raise program.error(token.start(), f"expected {wanted}, not {text!r:.40}")
        if token and token[1]:
            raise program.error(token.start(), f"nothing follows the sign {token[1]}")
        return columns, weights, constant + (number or 0)
