"""What the search needs to know of the columns. Each costs the same, which is above 0."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver

Rows = NDArray[np.intp]
Sample = list[Any]
"""Columns, in the form that their space gives them."""

_CELLS_AT_ONCE = 20_000_000


class Slot(Protocol):
    """The variables of one column in a solver, which may hold several."""

    bits: Sequence[int]
    """Those by which slots that could trade places are sorted."""

    def meeting(self, row: int) -> Sequence[int]:
        """Literals that can all be true just if the column meets the row."""

    def column(self, model: bytes) -> Any: ...


class Space(Protocol):
    cost: int
    known: Sample
    """A cover, however large."""

    @property
    def row_count(self) -> int: ...
    def new_solver(self, search: Search[Any]) -> Solver: ...
    def slot(self, solver: Solver, search: Search[Any]) -> Slot: ...
    def met(self, columns: Sample, rows: Rows, search: Search[Any]) -> NDArray[np.bool_]:
        """For each of the rows, which of the columns meet it."""

    def offer(self, columns: Sample, search: Search[Sample]) -> None: ...
    def troubles(self, options: Options, search: Search[Sample]) -> Rows:
        """For each row, how often it has stood in the way of a smaller cover."""


def counts(space: Space, columns: Sample, rows: Rows, search: Search[Any]) -> Rows:
    """How many of the columns meet each of the rows."""
    parts = np.array_split(rows, 1 + len(rows) * len(columns) // _CELLS_AT_ONCE)
    return np.concatenate([space.met(columns, part, search).sum(axis=1) for part in parts])


class Extender:
    """Asks for one column that meets several rows."""

    def __init__(self, space: Space, search: Search[Any]) -> None:
        self._solver = space.new_solver(search)
        self._slot = space.slot(self._solver, search)
        self._first_size = self._solver.variables

    @property
    def has_grown(self) -> bool:
        """Rows have brought clauses of their own, which slow down the questions about others."""
        return self._solver.variables > self._first_size

    def can_meet(self, rows: Sequence[int], conflicts: int | None = None) -> bool | None:
        """None once the conflicts are used up."""
        return self._solver.solve([at for row in rows for at in self._slot.meeting(row)], conflicts)

    def column(self) -> Any:
        """The one that was just found."""
        return self._slot.column(self._solver.model(self._solver.variables))
