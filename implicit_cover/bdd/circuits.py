"""BDDs as clauses."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from implicit_cover.bdd.backend import Set
from implicit_cover.bdd.diagram import FALSE, TRUE, Diagram


class Sink(Protocol):
    """A SAT solver, or a list of clauses."""

    def new_variable(self) -> int: ...
    def add(self, clause: Sequence[int], /) -> None: ...


class Circuits:
    """Evaluates functions of the column variables `names` on the SAT variables of a label."""

    def __init__(self, solver: Sink, names: Sequence[str], true: int) -> None:
        self._solver, self._names, self._true = solver, names, true
        self._diagrams: dict[Set, Diagram] = {}

    def holds(
        self, function: Set, bits: Sequence[int], key: Mapping[str, int] | None = None
    ) -> int:
        """A literal that is true only if the function is, with a variable for each of its nodes."""
        if function not in self._diagrams:
            self._diagrams[function] = Diagram(function, function.support)
        diagram, solver = self._diagrams[function], self._solver
        variables = dict(zip(self._names, bits, strict=True), **key or {})
        literals = {FALSE: -self._true, TRUE: self._true}
        for node in reversed(diagram.inner):
            tested = variables[diagram.names[diagram.depth[node]]]
            low, high = diagram.low[node], diagram.high[node]
            if {low, high} == {FALSE, TRUE}:
                literals[node] = tested if high == TRUE else -tested
                continue
            own = literals[node] = solver.new_variable()
            solver.add([-own, tested, literals[low]])
            solver.add([-own, -tested, literals[high]])
            solver.add([-own, literals[low], literals[high]])  # implied, but it propagates
        return literals[diagram.root]
