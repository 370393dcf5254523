"""Integer inequalities `A x >= b` over 0/1 columns in arrays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from implicit_cover.tables.table import Table

Integers = NDArray[np.int64]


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

    def holds_in(self, cover: bytes) -> bool:
        left = np.zeros(len(self), dtype=np.int64)
        np.add.at(left, self.rows, self.coefficients * np.frombuffer(cover, np.uint8)[self.columns])
        return bool((left >= self.bounds).all())
