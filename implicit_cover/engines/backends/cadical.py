"""CaDiCaL, solving in slices so that other engines get their turns."""

from collections.abc import Sequence
from typing import Any

from implicit_cover.base.search import Search
from implicit_cover.runtime.memory import loading_libraries

_SECONDS_PER_PROPAGATION = 1e-7
_SECONDS_PER_CONFLICT = 2e-5
_SECONDS_PER_LITERAL = 5e-8
_SECONDS_PER_CALL = 2e-5


class Solver:
    """An incremental SAT solver that reports its work to a search."""

    def __init__(self, search: Search[Any], variables: int = 0, **settings: int) -> None:
        with loading_libraries():
            from pysat.solvers import Cadical195  # It takes longer to load than a small job runs.

        self._search = search
        self._cadical = Cadical195()
        self._cadical.configure(settings)
        self._charged = 0.0
        self._loaded = 0
        self._slice = 500
        self.variables = variables

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, clause: Sequence[int]) -> None:
        self._loaded += len(clause) + 4
        self._cadical.add_clause(clause)

    def add_order(self, first: Sequence[int], second: Sequence[int]) -> None:
        """Read as binary numbers, the first variables are at least the second."""
        unless: list[int] = []
        for upper, lower in zip(first, second, strict=True):
            equal = self.new_variable()
            for clause in ([upper, -lower], [upper, equal], [-lower, equal]):
                self.add(unless + clause)
            unless = [-equal]

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether the clauses and assumptions can hold. None once `conflicts` are used up."""
        while True:
            allowed = self._slice if conflicts is None else min(self._slice, conflicts)
            self._cadical.conf_budget(allowed)
            answer: bool | None = self._cadical.solve_limited(assumptions)
            self._charge(len(assumptions))
            if answer is not None or allowed == conflicts:
                return answer
            if conflicts is not None:
                conflicts -= allowed
            # Each call restarts the solver's own schedules, so slices grow with the effort.
            self._slice = min(self._slice * 5 // 4, 20_000)

    def model(self, count: int) -> bytes:
        """The values of the first `count` variables."""
        literals = (self._cadical.get_model() or [])[:count]
        return bytes([literal > 0 for literal in literals]).ljust(count, b"\0")

    def core(self) -> list[int]:
        """Assumptions that cannot all hold."""
        return self._cadical.get_core() or []

    def _charge(self, assumptions: int) -> None:
        counts = self._cadical.accum_stats()
        self._loaded += assumptions
        total = (
            counts["propagations"] * _SECONDS_PER_PROPAGATION
            + counts["conflicts"] * _SECONDS_PER_CONFLICT
            + self._loaded * _SECONDS_PER_LITERAL
        )
        work, self._charged = total - self._charged, total
        self._search.spend(work + _SECONDS_PER_CALL)
