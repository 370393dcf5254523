"""Branch and price: covers first, then the LP's bound, then whatever closes the gap."""

import heapq
import math
import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines.price import branching, listing
from implicit_cover.engines.price.generation import Generator, Priced
from implicit_cover.engines.price.greedy import Greedy, counted, offer_if_better
from implicit_cover.engines.price.prices import Branch, Floats, Pricer, padded
from implicit_cover.engines.price.problem import Column, Problem

_MOST_LISTED = 60_000
"""Columns. The engines for listed tables settle so many faster than branching does."""
_LISTED_PER_NODE = 500
"""The first nodes often find the cover that closes the gap, so a long list waits for them."""
_ROUNDS_PER_DIVE_STEP = 8
_NEARLY_WHOLE = 0.99
_NODES_PER_DIVE, _NODES_PER_NEIGHBOURHOOD = 10, 7
_FIRST_LISTING_WORK = 1.0
_WORK_PER_NODE = 0.02


def branch_and_price(
    problem: Problem, options: Options, search: Search[Any], known: Iterable[Column] = ()
) -> None:
    """Close the search. The `known` columns, such as those of a good cover, start the LP."""
    search.note(phase="first cover")
    prices = np.full(len(problem.rows), 0.5)
    first = counted(Greedy(Pricer(problem, Branch(), search), prices).columns())
    offer_if_better(problem, first, search)
    search.spend(0)
    search.note(phase="prices")
    generator = Generator(problem, search)
    generator.entered(Branch())
    generator.master.add([*known, *first])
    _Tree(generator, options).run(prices)
    search.close()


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
            if number % _NODES_PER_DIVE == 1:
                self._search_rest(root, _FIRST_LISTING_WORK + 5 * number * _WORK_PER_NODE)
            if tried_at != search.upper or number * _WORK_PER_NODE > listing_work:
                tried_at = search.upper
                listing_work = max(listing_work, 3 * number * _WORK_PER_NODE)
                most = min(_MOST_LISTED, _LISTED_PER_NODE * (number + 5))
                self._search_listed(root, listing_work, most)
                search.spend(0)
            bound, _, branch, prices = heapq.heappop(waiting)
            node = self._generator.solve(branch, prices, bound)
            search.note(nodes=number)
            if node.bound < search.upper and (number % _NODES_PER_DIVE == 0 or node.bound > bound):
                self._dive(branch, node)
            if number % _NODES_PER_NEIGHBOURHOOD == 0:
                self._search_nearby(root)
            if node.bound < search.upper:
                children = branching.children(self._problem, branch, node.solution, search)
                for child in reversed(children):
                    heapq.heappush(waiting, (node.bound, next(age), child, node.prices))

    def _search_rest(self, root: Priced, work: float) -> None:
        """Round the LP down and solve what is left, so the work does not grow with the demands.

        Unlike a dive, that has no use for sets with more copies than are left.
        """
        problem, shares = self._problem, root.solution.shares
        kept = {at: int(own - self._random.random() ** 8) for at, own in shares.items() if own > 1}
        if problem.rest and sum(kept.values()) > len(shares) and not problem.is_exceeded(kept):
            options = replace(self._options, seed=self._random.getrandbits(30))
            rest: Search[Any]
            with self._search.restriction(list, problem.total_cost(kept), work) as rest:
                branch_and_price(problem.rest(+Counter(kept), rest), options, rest)
            self._search.spend(0)

    def _search_listed(self, root: Priced, work: float, most: int) -> None:
        """If few columns are cheap enough for a better cover, search those."""
        problem, search = self._problem, self._search
        pricer = Pricer(problem, Branch(), search)
        certificate, _ = pricer.certify(root.prices)
        columns = pricer.columns_within(certificate, search.upper, most)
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

    def _search_nearby(self, root: Priced) -> None:
        """Local search: give up the best cover's wasteful columns and some others, and dive."""
        problem, master, chance = self._problem, self._generator.master, self._random
        if not self._options.local_search or not problem.best:
            return
        prices = padded(root.prices, len(problem.rows))
        waste = {at: master.reduced_cost(at, prices) for at in problem.best}
        share, worst = chance.uniform(0.1, 0.6), max(*waste.values(), 1e-6)
        kept = {}
        for column, times in problem.best.items():
            is_wasteful = waste[column] > worst * chance.random() ** 2
            if left := 0 if is_wasteful else times - (chance.random() < share):
                kept[column] = left, 1 if problem.zeros else math.inf
        branch, lower = Branch(kept), self._search.lower
        self._dive(branch, self._generator.solve(branch, root.prices, lower))
