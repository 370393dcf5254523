"""Core-guided search (OLL).

Assume that no costly column is chosen. Each set of assumptions that cannot all hold raises the
bound by its least weight, and gives way to one new assumption: that only one of them fails.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from pysat.card import ITotalizer

from implicit_cover._native import covering
from implicit_cover.explicit.cadical import Solver
from implicit_cover.model.search import Search
from implicit_cover.model.table import Cover, Table

_SEED_STRIDE = 7919
_FIRST_WINDOW = 400
_WINDOW_GROWTH = 5
_WINDOW_CONFLICTS = 20
_SHRINK_CONFLICTS = 100
_LARGEST_CORE_TO_SHRINK = 300
_EXHAUST_CONFLICTS = 500


class CoreGuided:
    def __init__(
        self,
        table: Table,
        solver: Solver,
        search: Search[Cover],
        offer_model: Callable[[], None],
        seed: int,
    ) -> None:
        self._table = table
        self._solver = solver
        self._search = search
        self._offer_model = offer_model
        # Cores among neighbouring columns are small, and overlap in simple ways.
        order = covering.depth_first_order(table, seed * _SEED_STRIDE % 2**31)
        self._weights = {
            -column - 1: table.costs[column] for column in order if table.costs[column]
        }
        """What it costs, on top of the bound, if an assumption fails."""
        self._counts: dict[int, tuple[ITotalizer, int]] = {}
        """For assumptions that at most so many of a core fail."""
        self._lower = 0

    def run(self, stratify: bool) -> None:
        """Returns once no cover is cheaper than the search's best."""
        self._group_pairs()
        level = max(self._weights.values(), default=0) // 2 if stratify else 0
        while not self._search.closed:
            # Counting waits until the cores run out, so that they stay small and disjoint.
            cores = list(self._local_cores(self._heavier_than(level)))
            while not self._solver.solve(self._heavier_than(level)):
                core = self._shrunk(self._solver.core())
                if not core:
                    return
                cores.append((core, self._pay_for(core)))
            self._offer_model()
            if not cores and level == 0:
                return
            if not cores:
                level = (
                    max((cost for cost in self._weights.values() if cost <= level), default=0) // 2
                )
            for core, weight in cores:
                self._relax(core, weight)
            self._harden()

    def _heavier_than(self, level: int) -> list[int]:
        if level == 0:
            return list(self._weights)
        return [at for at, weight in self._weights.items() if weight > level]

    def _local_cores(self, assumptions: list[int]) -> Iterator[tuple[list[int], int]]:
        """A call pays for all its assumptions, so thousands of them are first tried in windows."""
        size = _FIRST_WINDOW
        while 2 * size < len(assumptions):
            for start in range(0, len(assumptions), size):
                window = [at for at in assumptions[start : start + size] if at in self._weights]
                while self._solver.solve(window, _WINDOW_CONFLICTS) is False:
                    if not (core := self._shrunk(self._solver.core())):
                        return
                    yield core, self._pay_for(core)
                    window = [at for at in window if at in self._weights]
            size *= _WINDOW_GROWTH

    def _group_pairs(self) -> None:
        """Of columns that pairwise share a row of two 1s, at most one is left out."""
        partners = defaultdict(set)
        for row in self._table.rows():
            if len(row) == 2 and -row[0] in self._weights and -row[1] in self._weights:
                partners[-row[0]].add(-row[1])
                partners[-row[1]].add(-row[0])
        for first in sorted(filter(partners.get, self._weights), key=lambda at: len(partners[at])):
            clique = [first]
            for other in sorted(partners[first], key=lambda at: len(partners[at])):
                if other in self._weights and partners[other].issuperset(clique):
                    clique.append(other)
            if len(clique) > 1 and first in self._weights:
                weight = self._pay_for(clique, failures=len(clique) - 1)
                one_holds = self._solver.new_variable()
                self._solver.add([-one_holds, *clique])
                self._weights[one_holds] = weight

    def _shrunk(self, core: list[int]) -> list[int]:
        if len(core) > _LARGEST_CORE_TO_SHRINK:
            return core
        needed: list[int] = []
        untried = sorted(core, key=self._weights.__getitem__, reverse=True)
        while untried and len(needed) + len(untried) > 1:
            candidate = untried.pop()
            if self._solver.solve(needed + untried, _SHRINK_CONFLICTS) is False:
                smaller = set(self._solver.core())
                untried = [at for at in untried if at in smaller]
            else:
                needed.append(candidate)
        return needed + untried

    def _pay_for(self, assumptions: list[int], failures: int = 1) -> int:
        weight = min(map(self._weights.__getitem__, assumptions))
        for at in assumptions:
            self._weights[at] -= weight
            if not self._weights[at]:
                del self._weights[at]
        self._lower += weight * failures
        self._search.prove(self._lower)
        return weight

    def _relax(self, core: list[int], weight: int) -> None:
        for at in core:
            if at in self._counts:
                counter, most = self._counts[at]
                self._assume_at_most(counter, most + 1, weight)
        self._solver.add([-at for at in core])
        if len(core) == 1:
            return
        counter = ITotalizer([-at for at in core], 1, self._solver.variables)
        self._load(counter, len(counter.cnf.clauses))
        most = 1
        while assumption := self._assume_at_most(counter, most, weight):
            if self._solver.solve([assumption], _EXHAUST_CONFLICTS) is not False:
                return
            self._pay_for([assumption])
            self._solver.add([-assumption])
            most += 1

    def _assume_at_most(self, counter: ITotalizer, most: int, weight: int) -> int | None:
        if most >= len(counter.lits):
            return None
        if most >= len(counter.rhs):
            counter.increase(most, self._solver.variables)
            self._load(counter, counter.nof_new)
        assumption: int = -counter.rhs[most]
        self._counts[assumption] = counter, most
        self._weights[assumption] = self._weights.get(assumption, 0) + weight
        return assumption

    def _load(self, counter: ITotalizer, new_clauses: int) -> None:
        self._solver.variables = max(self._solver.variables, counter.top_id)
        for clause in counter.cnf.clauses[len(counter.cnf.clauses) - new_clauses :]:
            self._solver.add(clause)

    def _harden(self) -> None:
        """An assumption whose failure would cost the whole gap holds in every better cover."""
        gap = self._search.upper - self._lower
        for at in [at for at, weight in self._weights.items() if weight >= gap]:
            self._solver.add([at])
            del self._weights[at]
