"""Branch and price: covers first, then the LP's bound, then whatever closes the gap."""

import heapq
import math
import random
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines.price import branching, listing
from implicit_cover.engines.price.generation import Generator, Priced
from implicit_cover.engines.price.greedy import ValueCorrection
from implicit_cover.engines.price.prices import Branch, Floats, Pricer
from implicit_cover.engines.price.problem import Column, Problem

_CORRECTION_ROUNDS = 30
_CORRECTION_WORK = 0.2
"""By then HiGHS would have loaded and done better."""
_MOST_LISTED = 60_000
"""Columns. The engines for listed tables settle so many faster than branching does."""
_ROUNDS_PER_DIVE_STEP = 8
_NEARLY_WHOLE = 0.99
_NODES_PER_DIVE = 10
_FIRST_LISTING_WORK = 1.0
_WORK_PER_NODE = 0.02
_LOCAL_SEARCH_WORK = 0.1


def branch_and_price(
    problem: Problem, options: Options, search: Search[Any], known: Iterable[Column] = ()
) -> None:
    """Close the search. The `known` columns, such as those of a good cover, start the LP."""
    search.note(phase="first covers")
    columns, prices = _first_covers(problem, options.seed, search)
    search.spend(0)
    search.note(phase="prices")
    generator = Generator(problem, search)
    generator.entered(Branch())
    generator.master.add([*known, *columns])
    _Tree(generator, options).run(prices)
    search.close()


def _first_covers(problem: Problem, seed: int, search: Search[Any]) -> tuple[list[Column], Floats]:
    """Returns the columns of some greedy covers, and the prices that gave the best bound."""
    correction = ValueCorrection(problem, seed)
    columns = correction.round(Pricer(problem, Branch(), search), search)
    best, centre = Fraction(-1), correction.prices.copy()
    with search.attempt(work=_CORRECTION_WORK) as attempt:
        for _ in range(_CORRECTION_ROUNDS):
            pricer, prices = Pricer(problem, Branch(), attempt), correction.prices.copy()
            certificate, _ = pricer.certify(prices)
            if certificate.value > best:
                best, centre = certificate.value, prices
                pricer.prove(certificate)
            columns += correction.round(pricer, attempt)
    return columns, centre


class _Tree:
    def __init__(self, generator: Generator, options: Options) -> None:
        self._generator, self._options = generator, options
        self._problem, self._search = generator.problem, generator.search
        self._random = random.Random(options.seed)

    def run(self, prices: Floats) -> None:
        search = self._search
        root = self._generator.solve(Branch(), prices, search.lower)
        search.spend(0)
        search.note(phase="dive")
        self._dive(Branch(), root)
        self._search_nearby(root)
        root = self._generator.solve(Branch(), root.prices, search.lower, to_the_end=True)
        search.note(phase="branch and price")
        # Best bound first, and among equals the latest, which keeps the LP's basis useful.
        age = count(0, -1)
        waiting: list[tuple[Bound, int, Branch, Floats]] = [(root.bound, 0, Branch(), root.prices)]
        tried_at: Bound | None = None
        listing_work = _FIRST_LISTING_WORK
        for number in count(1):
            if not waiting or waiting[0][0] >= search.upper:
                return
            search.prove(waiting[0][0])
            if tried_at != search.upper or number * _WORK_PER_NODE > listing_work:
                tried_at, listing_work = (
                    search.upper,
                    max(listing_work, 3 * number * _WORK_PER_NODE),
                )
                self._search_listed(root, listing_work)
                search.spend(0)
            bound, _, branch, prices = heapq.heappop(waiting)
            node = self._generator.solve(branch, prices, bound)
            search.note(nodes=number)
            if node.bound < search.upper and (number % _NODES_PER_DIVE == 0 or node.bound > bound):
                self._dive(branch, node)
            if node.bound < search.upper:
                for child in reversed(
                    branching.children(self._problem, branch, node.solution, search)
                ):
                    heapq.heappush(waiting, (node.bound, next(age), child, node.prices))

    def _search_listed(self, root: Priced, work: float) -> None:
        """Drop the columns that are too dear for a better cover. If few are left, search those."""
        problem, search = self._problem, self._search
        pricer = Pricer(problem, Branch(), search)
        certificate, _ = pricer.certify(root.prices)
        pricer.drop_dear_columns(certificate, search.upper)
        columns = pricer.columns_within(certificate, search.upper, _MOST_LISTED)
        if columns is not None:
            search.note(phase="listed columns", listed_columns=len(columns))
            # With several costs, only branching on their counts may close the gap, so the two take
            # turns. With one, the listed engines are the stronger, and are not interrupted.
            has_one_cost = len(problem.families) == 1 and problem.most_columns == math.inf
            with search.attempt(work=math.inf if has_one_cost else work) as attempt:
                listing.search_all(self._problem, columns, "auto", self._options, attempt)

    def _dive(self, branch: Branch, node: Priced) -> None:
        """Choose the LP's favourite columns and price again, until a cover or a bound ends it."""
        while node.bound < self._search.upper and not node.solution.leaves_rows_open:
            chosen, shares = branch.chosen, node.solution.shares
            more = {at: own - chosen.get(at, 0) for at, own in shares.items()}
            more = {at: own for at, own in more.items() if own > 1 - _NEARLY_WHOLE}
            if not more:
                return
            times = {at: int(own + 1 - _NEARLY_WHOLE) for at, own in more.items()}
            if self._problem.most_times == 1 or not any(times.values()):
                times[max(more, key=lambda at: more[at] * self._random.uniform(0.9, 1))] = 1
            ranges = dict(branch.columns)
            for column in filter(times.get, times):
                least, most = ranges.get(column, (0, 1 if self._problem.zeros else math.inf))
                ranges[column] = min(least + times[column], most, self._problem.most_times), most
            if ranges == branch.columns:
                return
            branch = replace(branch, columns=ranges)
            node = self._generator.solve(
                branch, node.prices, node.bound, rounds=_ROUNDS_PER_DIVE_STEP
            )

    def _search_nearby(self, node: Priced) -> None:
        """Columns that the LP takes many times stay, so the work does not grow with the demands."""
        problem, search = self._problem, self._search
        if self._options.local_search and search.upper < math.inf:
            most = problem.most_times
            kept = {
                at: int(min(own, most)) - 1 for at, own in node.solution.shares.items() if own > 2
            }
            near = listing.Listing(problem, kept, self._generator.master.columns)
            seed = self._random.getrandbits(30)
            listing.search_nearby(problem, near, seed, _LOCAL_SEARCH_WORK, search)
