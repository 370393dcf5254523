"""The `local search` engine: good covers early, by row weighting."""

from dataclasses import replace
from itertools import count

from implicit_cover._native import covering
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.tables.inequality import fits_the_core
from implicit_cover.tables.table import Cover, Table

_GREEDY_WORK_PER_ENTRY = 2e-7
_WARM_UP_WORK_PER_ENTRY = 2e-6
_LONGEST_WARM_UP = 0.04
_SHORTEST_RUN = 0.05


def local_search(table: Table, options: Options, search: Search[Cover]) -> None:
    """Swap columns in the best cover for as long as the search lets it."""
    covering.local_search(table, search.best or b"", options.seed, search)


def has_hopeless_row(table: Table) -> bool:
    """Local search then ends at once, and spends none of the work that would end a loop on it."""
    return not all(table.rows()) or any(sum(at.weights) < at.bound for at in table.inequalities)


def warm_up(table: Table, options: Options, search: Search[Cover], effort: float = 1.0) -> None:
    """A short run, so that an exact engine starts with a bound to prune by."""
    if options.local_search:
        entries = len(table.literals) + sum(len(each.literals) for each in table.inequalities)
        extra = effort * min(entries * _WARM_UP_WORK_PER_ENTRY, _LONGEST_WARM_UP)
        with search.attempt("local search", entries * _GREEDY_WORK_PER_ENTRY + extra) as attempt:
            local_search(table, options, attempt)


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    """Ever longer runs, each from the best cover, until the search is closed."""
    if not all(map(fits_the_core, table.inequalities)):
        raise TooLarge("the weights are too large for local search; auto takes any")
    if has_hopeless_row(table):
        search.close()
        return
    shortest = _SHORTEST_RUN + _WARM_UP_WORK_PER_ENTRY * len(table.literals)
    for number in count():
        search.spend(0)
        with search.attempt(work=shortest * 1.5 ** min(number, 50)) as attempt:
            local_search(table, replace(options, seed=options.seed + number + 1), attempt)
