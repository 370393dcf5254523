"""Splits a branch whose LP has not settled it: by the columns of one cost, or by one column.

Branching on pairs of rows (Ryan and Foster) proves no more of BPPLIB or of the DIMACS graphs, since
a gap that needs a proof leaves few enough columns to be listed.
"""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from implicit_cover.base.search import Search
from implicit_cover.engines.price.master import Solution
from implicit_cover.engines.price.prices import Branch, Pricer
from implicit_cover.engines.price.problem import Column, Problem

_WHOLE = 1e-4


def children(
    problem: Problem, branch: Branch, solution: Solution, search: Search[Any]
) -> list[Branch]:
    """Branches that hold all its covers between them. The more promising comes first."""
    if problem.is_exceeded(branch.chosen):
        return []
    return _by_count(problem, branch, solution) or _by_column(problem, branch, solution, search)


def _doubt(share: float) -> float:
    return abs(share - round(share))


def _by_count(problem: Problem, branch: Branch, solution: Solution) -> list[Branch]:
    """By how many columns have one cost, which moves the bound most unless it is that count."""
    counts: dict[int, float] = defaultdict(float)
    for column, share in solution.shares.items():
        counts[column.cost] += share
    for cost in sorted(counts, reverse=True) if len(problem.families) > 1 or problem.extras else ():
        least, most = branch.rows.get(row := problem.counters[cost], (0, math.inf))
        is_within = least < (total := counts[cost]) < min(most, problem.most_columns)
        if is_within and _doubt(total) > _WHOLE:
            sides = [(math.ceil(total), most), (least, math.floor(total))]
            return [replace(branch, rows={**branch.rows, row: side}) for side in sides]
    return []


def _by_column(
    problem: Problem, branch: Branch, solution: Solution, search: Search[Any]
) -> list[Branch]:
    """This needs no LP to be right, so the search is complete however badly that is solved."""
    while not (rows := problem.open_rows(branch.chosen)):
        if problem.offer(branch.chosen, search):
            return []  # No other cover of the branch costs less.

    def range_of(column: Column) -> tuple[int, int]:
        least, most = branch.columns.get(column, (0, math.inf))
        return int(least), int(min(most, problem.most_times))

    shares = {at: share for at, share in solution.shares.items() if int.__lt__(*range_of(at))}
    if shares and not solution.leaves_rows_open:
        column: Column | None = max(shares, key=lambda at: _doubt(shares[at]))
    else:
        column = _column_for(Pricer(problem, branch, search), rows[0])
    if column is None:
        return []
    least, most = range_of(column)
    split = min(max(math.ceil(shares.get(column, 0) - _WHOLE), least + 1), most)
    sides = [(split, most), (least, split - 1)]
    return [replace(branch, columns={**branch.columns, column: side}) for side in sides]


def _column_for(pricer: Pricer, row: int) -> Column | None:
    """Any column that the branch leaves free and that meets the row."""
    for column, (least, most) in pricer.columns.items():
        if least < most and pricer.problem.entries(column).get(row, 0) > 0:
            return column
    pricer.steps = 2**62
    prices = (np.arange(len(pricer.need)) == row).astype(np.int64)
    offers = pricer.best_of_each_cost(prices, prices[:0])
    return next((column for _, column, _, _ in offers if column), None)
