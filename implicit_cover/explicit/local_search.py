"""Good covers early, from compiled row-weighting local search. It proves nothing."""

import math
from dataclasses import replace
from itertools import count

from implicit_cover._native import covering
from implicit_cover.explicit.reduction import reduce_table
from implicit_cover.model.options import Options
from implicit_cover.model.search import Event, Found, Search
from implicit_cover.model.table import Cover, Table

_GREEDY_WORK_PER_ENTRY = 2e-7
_WARM_UP_WORK_PER_ENTRY = 2e-6
_LONGEST_WARM_UP = 0.04
_SHORTEST_STINT = 0.05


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
    first_stint = _SHORTEST_STINT + _WARM_UP_WORK_PER_ENTRY * len(table.literals)
    for stint in count():
        seeded, work = replace(options, seed=options.seed + stint + 1), first_stint * 1.5**stint
        if search.upper < math.inf:
            # A bold target leaves few columns, and a modest one is more likely to be met.
            gap = int(search.upper - search.lower)
            _aim_below(
                int(search.lower) + max(gap // (4, 2, 1)[stint % 3], 1), table, seeded, search, work
            )
        with search.attempt(work=work) as attempt:
            improve(table, seeded, attempt)
        search.spend(0)  # leaves once the search is closed


def _aim_below(
    target: int, table: Table, options: Options, search: Search[Cover], work: float
) -> None:
    core = reduce_table(table, options, target, search.spend)
    if core.infeasible or core.offset >= target:
        search.prove(target)
        return

    def lift(event: Event) -> None:
        if isinstance(event, Found):
            search.offer(event.cost + core.offset, core.lift(event.answer))

    # Not a part of the search, as this core may have lost the optimum.
    apart: Search[Cover] = Search(listener=lift, pause=search.spend)
    with apart.attempt(work=work) as attempt:
        improve(core.table, options, attempt)
