"""The `cdcl` engine: compiled clause learning on rows and inequalities, with explained bounds."""

import math
from collections.abc import Iterator
from itertools import count

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.heuristics import warm_up
from implicit_cover.engines.pipeline import search_as_clauses
from implicit_cover.tables.inequality import fits_the_core
from implicit_cover.tables.symmetry import without_mirror_images
from implicit_cover.tables.table import Cover, Table

_FIRST_TURN = 0.02
_TURNS = {"cores": 1, "lp": 2, "lagrangian": 1}
"""Each bound's share. The turns double, and what one bound has learnt serves the others."""


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    if not all(map(fits_the_core, table.inequalities)):
        search_as_clauses(table, "cdcl", options, search)
        return
    warm_up(table, options, search)
    learner = covering.Learner(table, options)
    for bound, work in turns(options):
        with search.attempt(work=work) as attempt:
            search_by(bound, learner, attempt)
        search.note(conflicts=learner.conflicts, clause_deletions=learner.clause_deletions)
        if search.closed:
            return


def search_near_the_best(table: Table, options: Options, search: Search[Cover]) -> None:
    """Improve the best cover, for as long as the search lets it."""
    search_by("nearby", covering.Learner(table, options), search)


def search_without_mirror_images(table: Table, options: Options, whole: Search[Cover]) -> None:
    """By cores, which would otherwise learn each image of a core anew. It needs a symmetry."""
    ones_are_rare = whole.best is None or 2 * sum(whole.best) < table.column_count
    if asymmetric := without_mirror_images(table, ones_are_rare, whole.spend):
        part: Search[Cover]
        with whole.part(lambda cover: cover[: table.column_count]) as part:
            search_by("cores", covering.Learner(asymmetric, options), part)


def search_by(method: str, learner: covering.Learner, search: Search[Cover]) -> None:
    """Go on with what the learner knows of the table."""
    if learner.search_by(method, search):
        search.close()


def turns(options: Options) -> Iterator[tuple[str, float]]:
    """Bounds, each with its work."""
    if options.bound != "auto":
        yield options.bound, math.inf
    for turn in count():
        yield from ((bound, share * _FIRST_TURN * 2**turn) for bound, share in _TURNS.items())
