"""Integer inequalities `A x >= b` over 0/1 columns, and exact combinations of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from implicit_cover.tables.table import Table

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Inequalities:
    """The entries of `A`, ordered by row, and `b`."""

    rows: Integers
    columns: Integers
    coefficients: Integers
    bounds: Integers
    width: int

    @classmethod
    def of_table(cls, table: Table) -> Inequalities:
        """Its rows, then its inequalities. A 0 counts as 1 less its column."""
        more = table.inequalities
        literals = np.concatenate([table.literals, *(each.literals for each in more)]).astype(
            np.int64
        )
        weights = np.concatenate(
            [
                np.ones(len(table.literals), np.int64),
                *(np.array(each.weights, np.int64) for each in more),
            ]
        )
        sizes = np.append(
            np.diff(table.starts), np.array([len(each.literals) for each in more], np.int64)
        )
        rows = np.repeat(np.arange(len(sizes)), sizes)
        bounds = np.array([1] * table.row_count + [each.bound for each in more], np.int64)
        np.subtract.at(bounds, rows[literals < 0], weights[literals < 0])
        return cls(
            rows, np.abs(literals) - 1, np.sign(literals) * weights, bounds, table.column_count
        )

    def __len__(self) -> int:
        return len(self.bounds)

    @property
    def starts(self) -> NDArray[np.int32]:
        return np.searchsorted(self.rows, np.arange(len(self))).astype(np.int32)

    def combination(self, multipliers: Integers) -> tuple[Integers, int]:
        """Both sides of the sum of the inequalities, each times its multiplier."""
        left = np.zeros(self.width, dtype=np.int64)
        np.add.at(left, self.columns, self.coefficients * multipliers[self.rows])
        return left, int(multipliers @ self.bounds)

    def holds_in(self, cover: bytes) -> bool:
        left = np.zeros(len(self), dtype=np.int64)
        np.add.at(left, self.rows, self.coefficients * np.frombuffer(cover, np.uint8)[self.columns])
        return bool((left >= self.bounds).all())

    def magnitude(self, multipliers: Floats) -> float:
        """No sum in such a combination is larger, so this tells whether 64 bits are enough."""
        sizes = np.abs(multipliers)
        return float(sizes[self.rows] @ np.abs(self.coefficients) + sizes @ np.abs(self.bounds))

    def joined(self, more: Inequalities) -> Inequalities:
        return Inequalities(
            np.concatenate((self.rows, more.rows + len(self))),
            np.concatenate((self.columns, more.columns)),
            np.concatenate((self.coefficients, more.coefficients)),
            np.concatenate((self.bounds, more.bounds)),
            self.width,
        )

    def only(self, kept: NDArray[np.bool_]) -> Inequalities:
        entries = kept[self.rows]
        rows = (np.cumsum(kept) - 1)[self.rows[entries]]
        return Inequalities(
            rows, self.columns[entries], self.coefficients[entries], self.bounds[kept], self.width
        )
