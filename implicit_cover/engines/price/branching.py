"""Splits a branch whose LP has not settled it.

Ryan and Foster's rule, "two rows share a column or never do", loses covers where a row is met
twice and columns cannot shrink. "Some column meets both rows, or none does" holds for any table.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from implicit_cover.base.search import Search
from implicit_cover.engines.price.master import Solution
from implicit_cover.engines.price.prices import Branch, Pricer
from implicit_cover.engines.price.problem import Column, Problem

_WHOLE = 1e-4
_ROWS_PER_COLUMN = 4
"""Pairs are sought among the dearest rows of each column."""


def children(
    problem: Problem, branch: Branch, solution: Solution, search: Search[Any]
) -> list[Branch]:
    """Branches that hold all its covers between them. The more promising comes first."""
    return (
        (len(problem.families) > 1 and _by_count(branch, solution))
        or _by_pair(problem, branch, solution)
        or _by_column(problem, branch, solution, search)
    )


def _doubt(share: float) -> float:
    return abs(share - round(share))


def _by_count(branch: Branch, solution: Solution) -> list[Branch]:
    """By how many columns have one cost, which moves the bound most."""
    counts: dict[int, float] = defaultdict(float)
    for column, share in solution.shares.items():
        counts[column.cost] += share
    for cost, count in sorted(counts.items(), reverse=True):
        fewest, most = branch.counts.get(cost, (0, math.inf))
        if _doubt(count) > _WHOLE and fewest < count < most:
            sides = [(math.ceil(count), most), (fewest, math.floor(count))]
            return [replace(branch, counts={**branch.counts, cost: side}) for side in sides]
    return []


def _by_pair(problem: Problem, branch: Branch, solution: Solution) -> list[Branch]:
    if solution.leaves_rows_open:
        return []
    prices, required = solution.prices.of_rows, set(problem.required)
    together: dict[tuple[int, int], float] = defaultdict(float)
    for column in solution.shares:
        rows = [
            at
            for at in problem.rows_met(column)
            if at in required and at < len(prices) and prices[at] > 0
        ]
        dearest = sorted(rows, key=lambda row: -prices[row])[:_ROWS_PER_COLUMN]
        for pair in combinations(sorted(dearest), 2):
            together[pair] = 0
    for column, share in solution.shares.items():
        met = set(problem.rows_met(column))
        for pair in together:
            together[pair] += share * (pair[0] in met and pair[1] in met)
    doubtful = [pair for pair, share in together.items() if _WHOLE < share < 1 - _WHOLE]
    if not doubtful:
        return []
    pair = max(doubtful, key=lambda at: _doubt(together[at]) * (prices[at[0]] + prices[at[1]]))
    row = problem.row_of_both(pair)
    return [
        replace(branch, demanded=(*branch.demanded, row)),
        replace(branch, banned=(*branch.banned, row)),
    ]


def _by_column(
    problem: Problem, branch: Branch, solution: Solution, search: Search[Any]
) -> list[Branch]:
    """This needs no LP to be right, so the search is complete however badly that is solved."""
    while not (rows := problem.open_rows(branch.chosen)):
        if problem.offer(branch.chosen, search):
            return []  # No other cover of the branch costs less.
    free = [at for at in solution.shares if at not in branch.chosen and at not in branch.rejected]
    if free and not solution.leaves_rows_open:
        column: Column | None = max(free, key=lambda at: _doubt(solution.shares[at]))
    else:
        column = _column_for(problem, branch, rows[0], search)
    if column is None:
        return []
    return [
        replace(branch, chosen=branch.chosen | {column}),
        replace(branch, rejected=branch.rejected | {column}),
    ]


def _column_for(problem: Problem, branch: Branch, row: int, search: Search[Any]) -> Column | None:
    """Any column that the branch leaves free and that meets the row."""
    for column in sorted(problem.columns_with_zeros() - branch.chosen - branch.rejected):
        if row in problem.rows_met(column):
            return column
    pricer = Pricer(problem, branch, search)
    pricer.steps = 2**62
    prices = pricer.whole(1.0 * (np.arange(len(problem.rows)) == row))
    return next((column for _, column, _, _ in pricer.best_of_each_cost(prices) if column), None)
