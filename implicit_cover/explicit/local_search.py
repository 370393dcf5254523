"""Good covers early, from compiled row-weighting local search. It proves nothing."""

import math
from dataclasses import replace
from itertools import count

from implicit_cover._native import covering
from implicit_cover.explicit.reduction import tightened
from implicit_cover.model.options import Options
from implicit_cover.model.search import Search
from implicit_cover.model.table import Cover, Table

_GREEDY_WORK_PER_ENTRY = 1e-7
_WARM_UP_WORK_PER_ENTRY = 2e-6
_LONGEST_WARM_UP = 0.04
_FIRST_STINT = 0.05


def improve(table: Table, options: Options, search: Search[Cover]) -> None:
    """Look for cheaper covers for as long as the search lets it."""
    covering.local_search(table, search.best or b"", options.seed, search)


def warm_up(table: Table, options: Options, search: Search[Cover], effort: float = 1.0) -> None:
    """A short run, so that an exact engine starts with a bound to prune by."""
    if options.local_search:
        entries = len(table.literals)
        extra = effort * min(entries * _WARM_UP_WORK_PER_ENTRY, _LONGEST_WARM_UP)
        with search.attempt(work=entries * _GREEDY_WORK_PER_ENTRY + extra) as attempt:
            improve(table, options, attempt)


def keep_improving(table: Table, options: Options, search: Search[Cover]) -> None:
    """Take turns on the whole table and on the columns that reduced costs leave in the running."""
    work = _FIRST_STINT
    for seed in count(options.seed + 1):
        seeded = replace(options, seed=seed)
        if search.upper < math.inf:
            with (
                tightened(table, options, search) as (core, part),
                part.attempt(work=work) as stint,
            ):
                if not core.row_count:
                    stint.offer(0, bytes(core.column_count))
                if not core.literals:
                    stint.close()
                improve(core, seeded, stint)
        with search.attempt(work=work) as stint:
            improve(table, seeded, stint)
        search.spend(0)  # leaves once the search is closed
        work *= 2
