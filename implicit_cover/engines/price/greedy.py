"""Covers without an LP: take the best column for the open rows, again and again."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from implicit_cover.base.search import Search
from implicit_cover.engines.price.prices import MOST_WORTH, UNITS, Floats, Integers, Pricer, padded
from implicit_cover.engines.price.problem import Choice, Column, Problem

_LEAST_PRICE = 1e-6
"""Every open row must be worth something, or no column would be taken for it."""
_TOLL_SHARES = (1, 0.25, 0)
"""Where no column is worth what its variables cost, those costs count for less."""


class Greedy:
    """Completes the chosen columns of a branch."""

    def __init__(self, pricer: Pricer, prices: Floats) -> None:
        self._pricer, self._problem = pricer, pricer.problem
        self._need, self._room = pricer.need.copy(), pricer.room.copy()
        prices = np.maximum(padded(prices, len(self._need)), _LEAST_PRICE)
        # So that even a fine for each row and variable stays in range.
        top = max(MOST_WORTH // (4 * pricer.height**2), 1)
        unit = min(UNITS, top / max(prices.max(initial=0), 1))
        self._prices = np.maximum(prices * unit, 1).astype(np.int64)
        self._prices[[row for rows in self._problem.zeros.values() for row in rows]] = 0
        self._tolls = pricer.tolls * (unit / UNITS)
        self._fine = top * pricer.height
        self._rows, self._digits = np.array(self._problem.digits, np.int64).reshape(-1, 2).T

    def take(self, column: Column) -> int:
        """As often as all its entries are needed, and at least once. Returns how often."""
        need, room, entries = self._need, self._room, self._problem.entries(column).items()
        times = min((need[row] // at for row, at in entries if at > 0 < need[row]), default=1)
        times = min(max(times, 1), *(room[row] // at for row, at in entries if at > 0))
        for row, entry in entries:
            need[row] -= entry * times
            room[row] -= entry * times if room[row] < MOST_WORTH else 0
        return int(times)

    def columns(self) -> Iterator[tuple[Column, int]]:
        """Each with how often it is taken, until no row is open or no column helps."""
        while (column := self._best()) and (times := self.take(column)) > 0:
            yield column, times

    def _best(self) -> Column | None:
        need = self._need
        prices = np.where(self._room > 0, self._prices * (need > 0), -self._fine)
        if prices.max(initial=0) <= 0:
            return None
        is_spare = self._digits > need[self._rows]
        while column := self._best_without(prices, is_spare):
            # Digits that each fit may still add up to too much, unless they are those of the need.
            over = [row for row, at in self._problem.entries(column).items() if at > need[row] > 0]
            wider = is_spare | (np.isin(self._rows, over) & ~need[self._rows] & self._digits > 0)
            if not over or (wider == is_spare).all():
                break
            is_spare = wider
        return column

    def _best_without(self, prices: Integers, is_spare: Any) -> Column | None:
        """The spare variables earn nothing, and are fined where their rows have no room."""
        rows, problem = self._rows, self._problem
        spared = is_spare * (np.maximum(prices[rows], 0) * self._digits + 1)
        spared += self._fine * (is_spare & (self._digits > self._room[rows]))
        for share in _TOLL_SHARES if problem.extras else [0]:
            tolls = spared + (share * self._tolls).astype(np.int64) if share else spared
            offers = [
                (problem.cost_of(column) / worth, column)
                for _, column, _, _ in self._pricer.best_of_each_cost(
                    prices, tolls, -self._fine // 2
                )
                if column and (worth := self._worth(column, prices)) > 0
            ]
            if offers:
                return min(offers)[1]
        return None

    def _worth(self, column: Column, prices: Integers) -> int:
        entries = self._problem.entries(column).items()
        return sum(int(prices[row]) * min(at, max(int(self._need[row]), 1)) for row, at in entries)


def counted(taken: Iterable[tuple[Column, int]]) -> Counter[Column]:
    chosen = Counter[Column]()
    for column, times in taken:
        chosen[column] += times
    return chosen


def offer_if_better(problem: Problem, chosen: Choice, search: Search[Any]) -> None:
    """Drop the columns that the others make needless, and offer the rest if they are a cover."""
    totals, kept = problem.totals(chosen), dict(chosen)
    spare = {row: totals[row] - least for row, (least, _) in problem.ranges.items()}
    if min(spare.values(), default=0) < 0:
        return
    for column in sorted(kept, key=problem.cost_of, reverse=True):
        entries = [(row, at) for row, at in problem.entries(column).items() if row in spare]
        needless = int(min([kept[column], *(spare[row] // at for row, at in entries if at > 0)]))
        kept[column] -= needless
        for row, entry in entries:
            spare[row] -= entry * needless
    if problem.total_cost(kept) < search.upper and not problem.is_exceeded(kept):
        problem.offer(kept, search)
