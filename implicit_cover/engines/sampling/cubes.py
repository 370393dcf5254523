"""The search for columns that are models of a formula, and rows that are cubes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from implicit_cover._native.sampling import Walk
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.sampling import bound, covers
from implicit_cover.engines.sampling.space import Rows, Sample
from implicit_cover.engines.scheduler import Role, Schedule, run_schedule
from implicit_cover.implicit.formula import Posed

_TICKS, _SECONDS_PER_TICK = 1_000_000, 5e-9
_SECONDS_PER_CELL, _SECONDS_PER_ROW, _SECONDS_PER_CLAUSE = 2e-9, 2e-5, 2e-6


class _Slot:
    def __init__(self, posed: Posed, solver: Solver) -> None:
        self._cubes, self._shift = posed.cubes, solver.variables
        solver.variables = self._end = self._shift + posed.formula.variables
        self.bits: Sequence[int] = self._shifted(range(1, posed.formula.width + 1))
        for clause in posed.formula.clauses:
            solver.add(self._shifted(clause))

    def _shifted(self, literals: Sequence[int]) -> list[int]:
        return [at + self._shift if at > 0 else at - self._shift for at in literals]

    def meeting(self, row: int) -> list[int]:
        return self._shifted(self._cubes[row].tolist())

    def column(self, model: bytes) -> bytes:
        return b"\0" + model[self._shift : self._end]


class Models:
    def __init__(self, posed: Posed) -> None:
        self.posed, self.row_count, self.known = posed, len(posed.cubes), list(posed.known)
        self.cost, self._patience = posed.cost, min(_SECONDS_PER_ROW * self.row_count, 0.4)
        self._walk: Walk | None = None

    def new_solver(self, search: Search[Any]) -> Solver:
        return Solver(search, lucky=0)

    def slot(self, solver: Solver, search: Search[Any]) -> _Slot:
        search.spend(_SECONDS_PER_CLAUSE * len(self.posed.formula.clauses))
        return _Slot(self.posed, solver)

    def met(self, columns: Sample, rows: Rows, search: Search[Any]) -> NDArray[np.bool_]:
        cubes, width = self.posed.cubes[rows], self.posed.formula.variables + 1
        search.spend(2e-5 + _SECONDS_PER_CELL * cubes.size * (len(columns) + 8))
        values = np.frombuffer(b"".join(columns), bool).reshape(-1, width).T
        having = np.vstack([values, ~values[:0:-1]])  # A negative literal counts from the end.
        return np.asarray(np.logical_and.reduce(having.take(cubes.T, axis=0)))

    def offer(self, columns: Sample, search: Search[Sample]) -> None:
        if self.cost * len(columns) < search.upper:
            distinct = {column[: self.posed.formula.width + 1]: column for column in columns}
            search.offer(self.cost * len(distinct), list(distinct.values()))

    def walk(self, options: Options, search: Search[Sample]) -> None:
        """It goes on where it last stopped."""
        formula, cubes = self.posed.formula, self.posed.cubes
        if self._walk is None:
            self._walk = Walk(formula.clauses, cubes, cubes.shape[1], self.known, options.seed)
        while True:
            ticks = self._walk.run(_TICKS)
            self.offer(list(self._walk), search)
            search.prove(self.cost)
            search.spend(_SECONDS_PER_TICK * max(ticks, _TICKS))

    def troubles(self, options: Options, search: Search[Sample]) -> Rows:
        with search.attempt("local search", self._patience) as attempt:
            self.walk(options, attempt)
        self._patience *= 1.5
        assert self._walk
        return np.array(self._walk.troubles())


_SCHEDULE: Schedule[Models] = [
    Role("local search", Models.walk, 2, patience=3, opening=0.01, setup=1e-6),
    Role("sat", bound.prove, 2, opening=0.5),
    Role("sat", covers.shrink, 0.5, delay=1, patience=1),
]


def search_cubes(posed: Posed, engine: str, options: Options, search: Search[list[Label]]) -> None:
    search.note(phase="sample")
    space, hopeless = Models(posed), list[int]()

    def lift(columns: Sample) -> list[Label]:
        return sorted(map(posed.formula.label_of, columns))

    with search.part(lift) as part:
        if not space.known:
            space.known, hopeless = covers.first_fit(space, np.arange(space.row_count), 0, part)
        if hopeless:
            part.close()
        elif not space.row_count:
            part.offer(0, [])
        run_schedule(_SCHEDULE, space, engine, options, part, size=space.row_count)
