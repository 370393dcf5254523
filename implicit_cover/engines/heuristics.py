"""The `local search` engine: good covers early, by row weighting and by diving."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

from implicit_cover._native import covering
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.inequality import fits_the_core
from implicit_cover.tables.table import Cover, Table

_GREEDY_WORK_PER_ENTRY = 2e-7
_WARM_UP_WORK_PER_ENTRY = 2e-6
_LONGEST_WARM_UP = 0.04
_SHORTEST_RUN = 0.05
_DIVING_RUN = 4
"""Times as long as one of local search, since each starts with a thorough bound."""

_Heuristic = Callable[[Table, Options, Search[Cover]], None]


def local_search(table: Table, options: Options, search: Search[Cover]) -> None:
    """Swap columns in the best cover for as long as the search lets it."""
    covering.local_search(table, search.best or b"", options.seed, search)


def has_hopeless_row(table: Table) -> bool:
    """Local search then ends at once, and spends none of the work that would end a loop on it."""
    return not all(table.rows()) or any(sum(at.weights) < at.bound for at in table.inequalities)


def dive(table: Table, options: Options, search: Search[Cover]) -> None:
    """Follow the Lagrangian bound to cheaper covers for as long as the search lets it."""
    covering.dive(table, options.seed, search)


def warm_up(table: Table, options: Options, search: Search[Cover], effort: float = 1.0) -> None:
    """A short run, so that an exact engine starts with a bound to prune by."""
    if options.local_search:
        entries = len(table.literals) + sum(len(each.literals) for each in table.inequalities)
        extra = effort * min(entries * _WARM_UP_WORK_PER_ENTRY, _LONGEST_WARM_UP)
        with search.attempt("local search", entries * _GREEDY_WORK_PER_ENTRY + extra) as attempt:
            local_search(table, options, attempt)


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    """Take turns on the columns that reduced costs leave in the running, and on the whole table."""
    if not all(map(fits_the_core, table.inequalities)):
        raise TooLarge("the weights are too large for local search; auto takes any")
    if has_hopeless_row(table):
        search.close()
        return
    for run in _runs(table, options, search):
        if run.target < math.inf and not table.inequalities:
            _aim(local_search, table, run, search)
        with search.attempt(work=run.work) as attempt:
            local_search(table, run.options, attempt)


def keep_diving(table: Table, options: Options, search: Search[Cover]) -> None:
    for run in _runs(table, options, search):
        _aim(dive, table, replace(run, work=_DIVING_RUN * run.work), search)


@dataclass(frozen=True)
class _Run:
    options: Options
    work: float
    target: Bound
    """The cost to get below."""


def _runs(table: Table, options: Options, search: Search[Cover]) -> Iterator[_Run]:
    """Ever longer ones, until the search is closed."""
    shortest = _SHORTEST_RUN + _WARM_UP_WORK_PER_ENTRY * len(table.literals)
    for number in count():
        search.spend(0)
        target = search.upper
        if target < math.inf:
            # A bold target leaves few columns, and a modest one is more likely to be met.
            target = search.lower + max((target - search.lower) // (4, 2, 1)[number % 3], 1)
        seeded = replace(options, seed=options.seed + number + 1)
        yield _Run(seeded, shortest * 1.5 ** min(number, 50), target)


def _aim(heuristic: _Heuristic, table: Table, run: _Run, search: Search[Cover]) -> None:
    """Run on the columns that a cover below the target may need."""
    core = reduce_table(table, run.options, run.target, search.spend)
    if core.infeasible or core.offset >= run.target:
        search.prove(run.target)
        return

    with search.restriction(core.lift, core.offset, run.work) as apart:
        heuristic(core.table, run.options, apart)
    search.prove(min(apart.lower + core.offset, run.target))
