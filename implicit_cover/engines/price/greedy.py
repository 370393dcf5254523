"""Covers without an LP: take the best column for the open rows, again and again.

Between two such covers, the rows of a column that was poor for its cost grow dearer, so that they
are served earlier the next time (sequential value correction, after Belov and Scheithauer). The
prices drift towards those of the LP, which then starts from them.
"""

import random
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from implicit_cover.base.search import Search
from implicit_cover.engines.price.prices import Floats, Pricer
from implicit_cover.engines.price.problem import Column, Problem, cost_of

_LEAST_PRICE = 1e-6
"""Every open row must be worth something, or no column would be taken for it."""
_MOST_EMPHASIS = 0.15
"""Prices are raised to a random power of up to 1 plus this. That serves dear rows first, and leaves
the cheap ones to fill the last columns."""


def greedy_columns(
    pricer: Pricer, prices: Floats, start: Iterable[Column] = ()
) -> Iterator[Column]:
    """Columns for the rows that `start` leaves open, until none is open or no column helps."""
    problem = pricer.problem
    whole = pricer.whole(np.maximum(prices, _LEAST_PRICE))
    whole[list(problem.zeros)] = 0
    taken = list(start)
    while True:
        met = [row for column in taken for row in problem.rows_met(column)]
        whole[met] = np.minimum(whole[met], 0)
        if whole.max(initial=0) <= 0:
            return
        offers = [
            (cost / worth, at) for cost, at, worth, _ in pricer.best_of_each_cost(whole) if at
        ]
        if not offers:
            return
        taken = [min(offers)[1]]
        yield taken[0]


def offer_if_better(problem: Problem, columns: Iterable[Column], search: Search[Any]) -> None:
    """Drop the columns that the others make needless, and offer the rest if they are a cover."""
    rows_of = {column: problem.rows_met(column) for column in columns}
    servers = np.bincount(list(chain(*rows_of.values())), minlength=len(problem.rows))
    is_required = np.zeros(len(servers), bool)
    is_required[problem.required] = True
    for column in sorted(rows_of, key=lambda at: -at.cost):
        own = rows_of[column]
        if not np.any(is_required[own] & (servers[own] == 1)):
            servers[rows_of.pop(column)] -= 1
    if cost_of(rows_of) < search.upper and not problem.open_rows(rows_of):
        problem.offer(rows_of, search)


class ValueCorrection:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem = problem
        self._random = random.Random(seed)
        self._rounds = 0
        self.prices: Floats = np.zeros(0)

    def round(self, pricer: Pricer, search: Search[Any]) -> list[Column]:
        """Build one cover, offer it, and correct the prices by it."""
        problem = self._problem
        missing = len(problem.rows) - len(self.prices)
        self.prices = np.append(self.prices, np.full(missing, self.prices.max(initial=0.5)))
        self.prices = np.maximum(self.prices, _LEAST_PRICE)
        emphasis = 1 + _MOST_EMPHASIS * self._random.random()
        columns = list(greedy_columns(pricer, self.prices**emphasis))
        offer_if_better(problem, columns, search)
        self._rounds += 1
        step = max(1 / self._rounds, self._random.uniform(0.05, 0.3))
        is_open = np.ones(len(self.prices), bool)
        for column in columns:
            rows = [row for row in problem.rows_met(column) if row < len(is_open) and is_open[row]]
            is_open[rows] = False
            own = self.prices[rows]
            fair = own * (column.cost / problem.dearest / max(own.sum(), _LEAST_PRICE))
            self.prices[rows] += step * (fair - own)
        return columns
