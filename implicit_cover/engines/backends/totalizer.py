"""Counts true literals inside a SAT solver, only as far as it is asked to."""

from implicit_cover.engines.backends.cadical import Solver


class Totalizer:
    def __init__(self, solver: Solver, literals: list[int], most: int) -> None:
        from pysat.card import ITotalizer  # As the solver, it is loaded only when it is needed.

        self.literals = literals
        self._solver = solver
        self._tree = ITotalizer(literals, most, solver.variables)
        self._load(len(self._tree.cnf.clauses))

    def at_most(self, most: int) -> int:
        """A literal that lets only `most` be true, which must be fewer than all."""
        if most >= len(self._tree.rhs):
            self._tree.increase(most, self._solver.variables)
            self._load(self._tree.nof_new)
        more: int = self._tree.rhs[most]
        return -more

    def _load(self, new_clauses: int) -> None:
        clauses = self._tree.cnf.clauses
        self._solver.variables = max(self._solver.variables, self._tree.top_id)
        for clause in clauses[len(clauses) - new_clauses :]:
            self._solver.add(clause)
