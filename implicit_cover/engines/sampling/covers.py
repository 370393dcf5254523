"""Covers by SAT: one column after another, or several at once on copies of the formula."""

import random
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.sampling.space import Extender, Rows, Sample, Space, counts

_CONFLICTS = 300
"""For a question that may stay open: whether one more row fits a column."""
_ROWS_AT_ONCE = 30
_FIRST_WORK, _SECONDS_PER_SERVER = 0.1, 5e-6


def first_fit(
    space: Space, rows: Rows, patience: int, search: Search[Any]
) -> tuple[Sample, list[int]]:
    """Columns for the rows, and the rows that no column meets.

    Each is made for the first row that is left, and takes more until so many in a row have failed.
    """
    columns, hopeless, extender = [], [], Extender(space, search)
    while len(rows):
        extender, targets = Extender(space, search) if extender.has_grown else extender, [rows[0]]
        if not extender.can_meet(targets):
            hopeless.append(int(rows[0]))
            rows = rows[1:]
            continue
        column, failures = extender.column(), 0
        for at in range(1, len(rows)):
            if failures == patience:
                break
            if not space.met([column], rows[at : at + 1], search).any():
                failures += 1
                if extender.can_meet([*targets, rows[at]], _CONFLICTS):
                    column, failures = extender.column(), 0
                    targets.append(rows[at])
        columns.append(column)
        rows = rows[counts(space, [column], rows, search) == 0]
    return columns, hopeless


def cover_of_size(
    space: Space, size: int, rows: Rows, apart: Sequence[int], search: Search[Any]
) -> Sample | None:
    """So many columns that meet the rows, if there are any. The first missed rows join the formula.

    No column meets two of the rows `apart`, so each may be given its slot beforehand.
    """
    solver = space.new_solver(search)
    slots = [space.slot(solver, search) for _ in range(size)]
    for first, second in pairwise(slots[len(apart) :]):
        solver.add_order(first.bits, second.bits)
    for slot, row in zip(slots, apart, strict=False):
        for literal in slot.meeting(row):
            solver.add([literal])
    while solver.solve():
        model = solver.model(solver.variables)
        columns = [slot.column(model) for slot in slots]
        if not len(missed := rows[counts(space, columns, rows, search) == 0]):
            return columns
        for row in missed[:_ROWS_AT_ONCE]:
            servers = [solver.new_variable() for _ in slots]
            solver.add(servers)
            search.spend(_SECONDS_PER_SERVER * size)
            for server, slot in zip(servers, slots, strict=True):
                for literal in slot.meeting(row):
                    solver.add([-server, literal])
    return None


def shrink(space: Space, options: Options, search: Search[Sample]) -> None:
    """Drop a few columns and cover their rows with one fewer, for as long as the search lets it."""
    chance, every, dropped = random.Random(options.seed), np.arange(space.row_count), 2
    while len(columns := list(search.best or space.known)) > 1:
        chance.shuffle(columns)
        kept = columns[(dropped := min(dropped, len(columns))) :]
        rows, better = every[counts(space, kept, every, search) == 0], None
        dropped -= 1
        with search.attempt(work=_FIRST_WORK * dropped) as attempt:
            better = cover_of_size(space, dropped, rows, rows[:1].tolist(), attempt)
            dropped += 1 if better else 2  # A quick refusal calls for more freedom.
        dropped = max(dropped, 2)
        if better:
            space.offer(kept + better, search)
        search.spend(0)
