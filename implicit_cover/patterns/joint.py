"""Asks SAT for one pattern that detects several faults."""

import random
from collections.abc import Sequence
from typing import Any

from implicit_cover.base.search import Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.patterns.encoding import Encoding
from implicit_cover.patterns.simulation import Vector
from implicit_cover.patterns.stuck_at import Fault


class JointDetection:
    def __init__(self, netlist: Netlist, search: Search[Any]) -> None:
        self._netlist = netlist
        self._encoding = Encoding(netlist)
        self._solver = Solver(search, lucky=0, inprocessing=0)
        self._literals: dict[Fault, int] = {}

    def is_possible(self, faults: Sequence[Fault], conflicts: int | None = None) -> bool | None:
        """Whether a pattern detects them all. None once the conflicts are used up."""
        encoding = self._encoding
        for fault in faults:
            if fault not in self._literals:
                self._literals[fault] = encoding.detection_of(fault)
        for clause in encoding.clauses:
            self._solver.add(clause)
        encoding.clauses.clear()
        return self._solver.solve([self._literals[fault] for fault in faults], conflicts)

    def vector(self, chance: random.Random) -> Vector:
        """The pattern that was just found, with its open inputs filled at random."""
        model, vector = self._solver.model(self._encoding.variables), {}
        for net in self._netlist.inputs:
            rails = self._encoding.good.get(net, ())
            given = [value for value, rail in enumerate(rails) if model[rail - 1]]
            vector[net] = given[0] if given else chance.getrandbits(1)
        return vector
