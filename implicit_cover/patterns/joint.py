"""Patterns as columns that SAT finds, and faults as the rows that they meet."""

import random
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.sampling.space import Rows
from implicit_cover.patterns.encoding import Encoding
from implicit_cover.patterns.simulation import Simulation, Vector
from implicit_cover.patterns.stuck_at import Fault

_SECONDS_PER_GATE, _SECONDS_PER_FAULT, _SECONDS_PER_CLAUSE = 2e-6, 1e-5, 3e-6


class Detection:
    """A `Space`, in which a sample is a list of vectors."""

    cost = 1

    def __init__(self, netlist: Netlist, faults: Sequence[Fault], seed: int = 0) -> None:
        self.netlist, self.faults, self.chance = netlist, faults, random.Random(seed)
        self.known: list[Vector] = []
        self._last: tuple[list[Vector], Simulation] | None = None

    @property
    def row_count(self) -> int:
        return len(self.faults)

    def new_solver(self, search: Search[Any]) -> Solver:
        return Solver(search, 1, lucky=0, inprocessing=0)  # Encodings share the variable "true".

    def slot(self, solver: Solver, search: Search[Any]) -> "_Slot":
        return _Slot(self, solver, search)

    def met(self, columns: list[Vector], rows: Rows, search: Search[Any]) -> NDArray[np.bool_]:
        if not self._last or self._last[0] != columns:
            self._last = columns[:], Simulation(self.netlist, columns)
            search.spend(_SECONDS_PER_GATE * len(self.netlist.gates))
        search.spend(_SECONDS_PER_FAULT * len(rows))
        masks, size = (
            (self._last[1].detecting(self.faults[at]) for at in rows),
            len(columns) // 8 + 1,
        )
        packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
        return np.unpackbits(packed.reshape(-1, size), 1, len(columns), "little").view(bool)

    def offer(self, columns: list[Vector], search: Search[list[Vector]]) -> None:
        search.offer(len(columns), columns)

    def troubles(self, options: Options, search: Search[Any]) -> Rows:
        return np.zeros(self.row_count, int)


class _Slot:
    """Only the cones of the faults that it is asked about are encoded."""

    bits: Sequence[int] = ()

    def __init__(self, space: Detection, solver: Solver, search: Search[Any]) -> None:
        self._space, self._solver, self._encoding = space, solver, Encoding(space.netlist)
        self._search, self._literals = search, dict[int, int]()

    def meeting(self, row: int) -> list[int]:
        if row not in self._literals:
            encoding, solver = self._encoding, self._solver
            encoding.variables = solver.variables
            self._literals[row] = encoding.detection_of(self._space.faults[row])
            solver.variables = encoding.variables
            for clause in encoding.clauses:
                solver.add(clause)
            self._search.spend(_SECONDS_PER_CLAUSE * len(encoding.clauses))
            encoding.clauses.clear()
        return [self._literals[row]]

    def column(self, model: bytes) -> Vector:
        """Its open inputs are filled at random."""
        vector = {}
        for net in self._space.netlist.inputs:
            rails = self._encoding.good.get(net, ())
            given = [value for value, rail in enumerate(rails) if model[rail - 1]]
            vector[net] = given[0] if given else self._space.chance.getrandbits(1)
        return vector
