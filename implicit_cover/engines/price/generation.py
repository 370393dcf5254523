"""Column generation: solve the LP of one branch, pricing new columns until none pays."""

import math
from itertools import islice
from typing import Any, NamedTuple

from implicit_cover.base.search import Bound, Search
from implicit_cover.engines.price.greedy import Greedy, counted, offer_if_better
from implicit_cover.engines.price.master import Master, Solution
from implicit_cover.engines.price.prices import (
    FIRST_STEPS,
    Branch,
    Certificate,
    Floats,
    Pricer,
    padded,
)
from implicit_cover.engines.price.problem import Column, Problem

_SMOOTHING = (0.8, 0.5, 0.0)
"""The LP's prices jump about, so columns are sought this far from them towards the prices with the
best bound (Wentges). Where that finds none that pays, the next value is tried."""
_PAYS = -1e-9
_NODES_PER_ROUND = 5_000_000
"""Each further column of a round takes a pass over the diagrams. So many take an LP's time."""
_MOST_STEPS = 5_000_000
"""Beyond this, branching on a weaker bound is quicker than searching the family to its end."""


class Priced(NamedTuple):
    bound: Bound
    solution: Solution
    certificate: Certificate
    prices: Floats
    """Those behind the certificate."""


class Generator:
    def __init__(self, problem: Problem, search: Search[Any]) -> None:
        self.problem, self.search = problem, search
        self.master = Master(problem, search)

    def solve(
        self,
        branch: Branch,
        start: Floats,
        known: Bound,
        *,
        to_the_end: bool = False,
        rounds: float = math.inf,
    ) -> Priced:
        """Price until the bound cannot reach the next whole cost, or `to_the_end`."""
        problem, search = self.problem, self.search
        pricer = self.entered(branch)
        best, centre = pricer.certify(start)[0], start
        while True:
            rows, solution = len(problem.rows), self.master.solve()
            self._offer_if_whole(solution)
            reach = problem.unit * math.ceil(
                solution.cost * (problem.dearest // problem.unit) * (1 - 1e-9) - 1e-6
            )
            added, rounds = 0, rounds - 1
            pricer.was_exact = True
            for share in _SMOOTHING:
                if len(problem.rows) > rows:
                    break
                prices = (1 - share) * solution.prices + share * padded(centre, rows)
                certificate, columns = pricer.certify(prices)
                if certificate.value > best.value:
                    best, centre = certificate, prices
                bound = max(pricer.bound_of(best), known)
                pricer.prove(best)
                if bound >= search.upper or rounds < 0 or (bound >= reach and not to_the_end):
                    return Priced(bound, solution, best, centre)
                if added := self._add(pricer, prices, solution.prices, columns):
                    break
            if len(problem.rows) > rows:
                pricer = self.entered(branch)
                best = pricer.certify(centre)[0]
            elif added:
                pricer.steps = FIRST_STEPS
            elif pricer.was_exact or pricer.steps >= _MOST_STEPS or rounds < math.inf:
                return Priced(bound, solution, best, centre)
            else:
                pricer.steps *= 8

    def entered(self, branch: Branch) -> Pricer:
        self.master.enter(pricer := Pricer(self.problem, branch, self.search))
        return pricer

    def _add(self, pricer: Pricer, prices: Floats, actual: Floats, best: list[Column]) -> int:
        """The best columns, and more for the other rows, so that the LP can combine them."""
        problem, master = self.problem, self.master
        paying = [column for column in best if master.reduced_cost(column, actual) < _PAYS]
        if not (added := master.add(paying)):
            return 0
        greedy = Greedy(pricer, prices)
        first = min(paying, key=lambda at: master.reduced_cost(at, actual))
        start = [*pricer.branch.chosen.items(), (first, max(greedy.take(first), 0))]
        nodes = sum(family.nodes for family in problem.families.values())
        more = list(islice(greedy.columns(), 3 + _NODES_PER_ROUND // nodes))
        added += master.add(at for at, _ in more if master.reduced_cost(at, actual) < _PAYS)
        offer_if_better(problem, counted([*start, *more]), self.search)
        return added

    def _offer_if_whole(self, solution: Solution) -> None:
        if not solution.leaves_rows_open:
            most = self.problem.most_times
            likely = {at: min(round(own), most) for at, own in solution.shares.items() if own > 0.5}
            offer_if_better(self.problem, likely, self.search)
