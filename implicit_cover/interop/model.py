"""An integer program that a library states in memory, read as an LP file would be."""

import logging
import math
from collections.abc import Iterable, Mapping
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.result import Result
from implicit_cover.engines.api.solve import solve
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.program import Number, NumberReader, Program, Row
from implicit_cover.tables.formats.program_table import table_of

Terms = Iterable[tuple[str, Any]]
"""Each a variable's name and its coefficient."""


class Model(Program):
    """It has no file and no lines."""

    def __init__(self, maximize: bool) -> None:
        super().__init__(Source("<model>", b""), int, maximize=maximize)
        self._numbers = NumberReader(self, restores_fractions=True)

    def error(self, place: int, cause: str) -> InputError:
        return InputError(cause)

    def warn(self, place: int, cause: str) -> None:
        logging.getLogger("implicit_cover").info("%s", cause)

    def declare(self, name: str, low: Any, high: Any, is_integer: bool) -> None:
        variable = self.variable(name, 0)
        variable.low, variable.high = self._limit(low), self._limit(high)
        variable.is_integer = is_integer

    def set_objective(self, terms: Terms, constant: Any) -> None:
        for name, cost in terms:
            self.variable(name, 0).add_cost(self._numbers.decimal(str(cost), 0))
        self.constant = self._numbers.decimal(str(constant), 0)

    def require(self, terms: Terms, low: Any, high: Any, name: str | None = None) -> None:
        pairs = [(self.columns[own], self._numbers.in_row(str(weight), 0)) for own, weight in terms]
        columns, weights = [at for at, _ in pairs], [weight for _, weight in pairs]
        self.rows.append(Row(name, 0, columns, weights, self._limit(low), self._limit(high)))

    def solve(self, hints: Mapping[str, int], **keywords: Any) -> tuple[Result, dict[str, int]]:
        """The result, and the value of each variable that is an integer, if there is a cover."""
        table = table_of(self)
        if hints:
            integers = {integer.name: integer for integer in table.integers}
            columns = set(table.names)
            start = [name for name, value in hints.items() if value and name in columns]
            keywords["start"] = start + [
                integers[name].entry(value) for name, value in hints.items() if name in integers
            ]
        result = solve(table, **keywords)
        if result.selected is None:
            return result, {}
        chosen = set(result.selected[: len(result.selected) - len(table.integers)])
        values = {own.name: int(own.name in chosen) for own in self.variables if own.is_integer}
        return result, values | dict(result.values)

    def _limit(self, limit: Any) -> Number | None:
        is_none = limit is None or abs(limit) == math.inf
        return None if is_none else self._numbers.in_row(str(limit), 0)
