"""Core-guided search (OLL).

Assume that no costly column is chosen. Each set of assumptions that cannot all hold raises the
bound by its least weight, and gives way to one new assumption: that only one of them fails.

`cdcl` has the same search in C++, which is faster where the cores are many and easy. This one is on
CaDiCaL, which is faster where a few calls are hard, as in the proofs of encodeable GPIs.
"""

from collections.abc import Callable, Iterator

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.backends.totalizer import Totalizer
from implicit_cover.tables.table import Cover, Table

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
        options: Options,
        solver: Solver,
        search: Search[Cover],
        offer_model: Callable[[], None],
    ) -> None:
        self._options = options
        self._solver = solver
        self._search = search
        self._offer_model = offer_model
        order = covering.depth_first_order(table, options.seed)
        self._places = {-column - 1: place for place, column in enumerate(order)}
        """Assumptions are made in this order, and a new one stands where its core ended. Cores
        among neighbours are small, and overlap in simple ways."""
        self._weights = {-column: cost for column, cost in enumerate(table.costs, 1) if cost}
        """What it costs, on top of the bound, if an assumption fails."""
        self._counts: dict[int, tuple[Totalizer, int]] = {}
        """For assumptions that at most so many of a core fail."""
        self._lower = 0
        groups = (
            covering.exclusive_groups(table, options.seed, search.spend) if options.groups else ()
        )
        for group in groups:
            self._assume_one_of([-column - 1 for column in group])

    def run(self) -> None:
        """Returns once no cover is cheaper than the search's best."""
        level = max(self._weights.values(), default=0) // 2 if self._options.stratify else 0
        while not self._search.closed:
            # Unless the search is eager, counting waits until the cores run out, so that they stay
            # disjoint.
            waiting = []
            for core in self._cores(level):
                if not core:
                    return
                waiting.append((core, self._pay_for(core)))
                if self._options.search == "eager":
                    self._relax(*waiting.pop())
            self._offer_model()
            if not waiting and level == 0:
                return
            if not waiting:
                level = (
                    max((cost for cost in self._weights.values() if cost <= level), default=0) // 2
                )
            for core, weight in waiting:
                self._relax(core, weight)
            self._harden()

    def _heavier_than(self, level: int) -> list[int]:
        heavy = [at for at, weight in self._weights.items() if weight > level]
        return sorted(heavy, key=self._places.__getitem__)

    def _cores(self, level: int) -> Iterator[list[int]]:
        """Until the assumptions above the level hold. The caller pays for each core."""
        # A call pays for all its assumptions, so thousands of them are first tried in windows.
        assumptions, size = self._heavier_than(level), _FIRST_WINDOW
        while 2 * size < len(assumptions):
            for start in range(0, len(assumptions), size):
                window = [at for at in assumptions[start : start + size] if at in self._weights]
                while self._solver.solve(window, _WINDOW_CONFLICTS) is False:
                    yield self._shrunk(self._solver.core())
                    window = [at for at in window if at in self._weights]
            size *= _WINDOW_GROWTH
        while not self._solver.solve(self._heavier_than(level)):
            yield self._shrunk(self._solver.core())

    def _assume_one_of(self, group: list[int]) -> None:
        """For assumptions of which at most one can hold."""
        one_holds = self._solver.new_variable()
        self._solver.add([-one_holds, *group])
        self._places[one_holds] = max(map(self._places.__getitem__, group))
        self._weights[one_holds] = self._pay_for(group, failures=len(group) - 1)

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
        failures = [-at for at in sorted(core, key=self._places.__getitem__)]
        counter = Totalizer(self._solver, failures, 1)
        most = 1
        while assumption := self._assume_at_most(counter, most, weight):
            if self._solver.solve([assumption], _EXHAUST_CONFLICTS) is not False:
                return
            self._pay_for([assumption])
            self._solver.add([-assumption])
            most += 1

    def _assume_at_most(self, counter: Totalizer, most: int, weight: int) -> int | None:
        if most >= len(counter.literals):
            return None
        assumption = counter.at_most(most)
        self._counts[assumption] = counter, most
        self._places[assumption] = self._places[-counter.literals[-1]]
        self._weights[assumption] = self._weights.get(assumption, 0) + weight
        return assumption

    def _harden(self) -> None:
        """An assumption whose failure would cost the whole gap holds in every better cover."""
        gap = self._search.upper - self._lower
        for at in [at for at, weight in self._weights.items() if weight >= gap]:
            self._solver.add([at])
            del self._weights[at]
