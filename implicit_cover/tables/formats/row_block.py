"""Many plain rows of a program in flat arrays, which never become an object each if all are 0/1."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from implicit_cover._native.tables import normalize_rows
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
    lows: Sequence[Number | None]
    highs: Sequence[Number | None]

    def rows(self) -> Iterator[Row]:
        for at, (start, end) in enumerate(pairwise(self.starts)):
            columns = self.columns[start:end].tolist()
            weights = list(map(self.numbers.__getitem__, self.weights[start:end]))
            yield Row(
                self.names[at], self.places[at], columns, weights, self.lows[at], self.highs[at]
            )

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
        ends, literals, origins, weights, members, bounds = normalize_rows(
            self.starts,
            self.columns,
            self.weights,
            lows,
            highs,
            values,
            array("i", literal_of),
            scale,
        )
        builder.add_normal_rows(
            ends,
            literals,
            map(self.names.__getitem__, origins),
            map(Inequality, weights, members, bounds),
        )
        return True
