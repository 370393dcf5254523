"""Many plain rows of a program in flat arrays, as an object for each would be slow."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, count

from implicit_cover._native.tables import NormalRows
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.table import Inequality

Number = int | Fraction

_NO_LIMIT = -(2**63)
_LARGEST_SUM = 2**62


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


@dataclass(frozen=True)
class RowBlock:
    starts: array[int]
    columns: array[int]
    weights: array[int]
    """Positions in `numbers`."""
    numbers: Sequence[Number]
    names: Sequence[str | None]
    places: Sequence[int]
    lows: list[Number | None]
    highs: list[Number | None]

    def rows(self) -> Iterator[Row]:
        return map(self._row, range(len(self.starts) - 1))

    def take_rows_with(self, columns: Set[int]) -> list[Row]:
        """The rows that hold any of the columns. In the block they lose their limits."""
        entries = compress(count(), map(columns.__contains__, self.columns))
        rows = []
        for at in dict.fromkeys(bisect_right(self.starts, entry) - 1 for entry in entries):
            rows.append(self._row(at))
            self.lows[at] = self.highs[at] = None
        return rows

    def _row(self, at: int) -> Row:
        start, end = self.starts[at], self.starts[at + 1]
        columns = self.columns[start:end].tolist()
        weights = list(map(self.numbers.__getitem__, self.weights[start:end]))
        return Row(self.names[at], self.places[at], columns, weights, self.lows[at], self.highs[at])

    def add_to(self, builder: TableBuilder, literal_of: Sequence[int]) -> bool:
        """For rows over binary columns. Adds nothing if their sums might not fit 64 bits."""
        numbers = {*self.numbers, *(at for at in {*self.lows, *self.highs} if at is not None)}
        scale = 1
        for number in numbers:
            if (scale := math.lcm(scale, number.denominator)) >= _LARGEST_SUM:
                return False
        scaled: dict[Number | None, int] = {number: int(number * scale) for number in numbers}
        if max(map(abs, scaled.values()), default=0) * (len(self.columns) + 1) >= _LARGEST_SUM:
            return False
        scaled[None] = _NO_LIMIT
        lows, highs, values = (
            array("q", map(scaled.__getitem__, each))
            for each in (self.lows, self.highs, self.numbers)
        )
        normal = NormalRows(self, array("i", literal_of), Inequality)
        builder.add_normal_rows(*normal.scaled(lows, highs, values, scale))
        return True
