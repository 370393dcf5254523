"""Good covers early, from compiled row-weighting local search. It proves nothing."""

from implicit_cover._native import covering
from implicit_cover.model.options import Options
from implicit_cover.model.search import Search
from implicit_cover.model.table import Cover, Table

_WARM_UP_WORK_PER_ENTRY = 3e-6
_LONGEST_WARM_UP = 0.3


def improve(table: Table, options: Options, search: Search[Cover]) -> None:
    """Look for cheaper covers for as long as the search lets it."""
    covering.local_search(table, search.best or b"", options.seed, search)


def warm_up(table: Table, options: Options, search: Search[Cover]) -> None:
    """A short run, so that an exact engine starts with a bound to prune by."""
    if options.local_search:
        entries = len(table.literals)
        work = min(entries * _WARM_UP_WORK_PER_ENTRY, _LONGEST_WARM_UP + entries * 1e-7)
        with search.attempt(work=work) as attempt:
            improve(table, options, attempt)
