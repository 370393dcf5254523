"""Good covers early, from row-weighting local search and from diving."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Event, Found, Search
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.table import Cover, Table

_GREEDY_WORK_PER_ENTRY = 2e-7
_WARM_UP_WORK_PER_ENTRY = 2e-6
_LONGEST_WARM_UP = 0.04
_SHORTEST_STINT = 0.05
_DIVING_STINT = 4
"""Times as long as one of local search, since each starts with a thorough bound."""

_Heuristic = Callable[[Table, Options, Search[Cover]], None]


def local_search(table: Table, options: Options, search: Search[Cover]) -> None:
    """Swap columns in the best cover for as long as the search lets it."""
    covering.local_search(table, search.best or b"", options.seed, search)


def dive(table: Table, options: Options, search: Search[Cover]) -> None:
    """Follow the Lagrangian bound to cheaper covers for as long as the search lets it."""
    covering.dive(table, options.seed, search)


def warm_up(table: Table, options: Options, search: Search[Cover], effort: float = 1.0) -> None:
    """A short run, so that an exact engine starts with a bound to prune by."""
    if options.local_search:
        entries = len(table.literals)
        extra = effort * min(entries * _WARM_UP_WORK_PER_ENTRY, _LONGEST_WARM_UP)
        with search.attempt(work=entries * _GREEDY_WORK_PER_ENTRY + extra) as attempt:
            local_search(table, options, attempt)


def keep_searching(table: Table, options: Options, search: Search[Cover]) -> None:
    """Take turns on the columns that reduced costs leave in the running, and on the whole table."""
    for stint in _stints(table, options, search):
        if stint.target < math.inf:
            _aim(local_search, table, stint, search)
        with search.attempt(work=stint.work) as attempt:
            local_search(table, stint.options, attempt)


def keep_diving(table: Table, options: Options, search: Search[Cover]) -> None:
    for stint in _stints(table, options, search):
        _aim(dive, table, replace(stint, work=_DIVING_STINT * stint.work), search)


@dataclass(frozen=True)
class _Stint:
    options: Options
    work: float
    target: Bound
    """The cost to get below."""


def _stints(table: Table, options: Options, search: Search[Cover]) -> Iterator[_Stint]:
    """Ever longer ones, until the search is closed."""
    shortest = _SHORTEST_STINT + _WARM_UP_WORK_PER_ENTRY * len(table.literals)
    for number in count():
        search.spend(0)
        target = search.upper
        if target < math.inf:
            # A bold target leaves few columns, and a modest one is more likely to be met.
            target = search.lower + max((target - search.lower) // (4, 2, 1)[number % 3], 1)
        seeded = replace(options, seed=options.seed + number + 1)
        yield _Stint(seeded, shortest * 1.5 ** min(number, 50), target)


def _aim(heuristic: _Heuristic, table: Table, stint: _Stint, search: Search[Cover]) -> None:
    """Run on the columns that a cover below the target may need."""
    core = reduce_table(table, stint.options, stint.target, search.spend)
    if core.infeasible or core.offset >= stint.target:
        search.prove(stint.target)
        return

    def lift(event: Event) -> None:
        if isinstance(event, Found):
            search.offer(event.cost + core.offset, core.lift(event.answer))

    # Not a part of the search, as this core may have lost the optimum.
    apart: Search[Cover] = Search(listener=lift, pause=search.spend)
    apart.upper = search.upper - core.offset
    with apart.attempt(work=stint.work) as attempt:
        heuristic(core.table, stint.options, attempt)
    search.prove(min(apart.lower + core.offset, stint.target))
