"""One search that logs all its steps, from the best cover that a short race finds."""

from array import array
from collections.abc import Callable
from dataclasses import replace
from itertools import compress, count

from implicit_cover._native import covering
from implicit_cover.base.options import Options, options_read_by
from implicit_cover.base.search import Bound, Search
from implicit_cover.engines import cdcl
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.proofs.reduction import Steps, within
from implicit_cover.engines.registry import start_engine
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.proof_target import ProofTarget
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Cover, Table

Write = Callable[[bytes, int, Bound], None]
"""It takes whole steps, and the id and the value of any lower bound among them."""

_RACE = 1.0


def race_for_a_cover(table: Table, options: Options, search: Search[Cover]) -> None:
    if options.local_search:
        race: Search[Cover]
        with search.restriction(lambda cover: cover, work=_RACE) as race:
            search_table(table.from_its_floor(), "auto", options, race)


def search_with_proof(
    given: Table, target: ProofTarget, write: Write, options: Options, search: Search[Cover]
) -> None:
    """Costs count from the table's floor."""
    race_for_a_cover(given, options, search)
    table, flipped = without_negative_costs(given.from_its_floor())
    start_engine("cdcl", search)
    core = None
    if options.reduce and not table.inequalities:
        search.reads(options_read_by("listed rules"))
        # Gimpel's step cannot be logged cheaply.
        core = reduce_table(table, replace(options, gimpel=False))
    rest, offset = (core.table, core.offset) if core else (table, 0)
    steps = Steps(given, target)
    start = steps.to_core(table, core)
    write(steps.text().encode(), start.settled_costs, offset)

    def lift(cover: Cover) -> Cover:
        return flipped(core.lift(cover) if core else cover)

    def write_for_core(text: bytes, bound_id: int, lower: Bound) -> None:
        write(text, bound_id, lower + offset)

    best = chosen = None
    if search.best is not None:
        best = within(core, flipped(search.best)) if core else flipped(search.best)
        chosen = array("i", compress(count(), best))
        search.offer(rest.cost_of(best) + offset, lift(best))
    search.note(phase="prove", core_rows=rest.row_count, core_columns=rest.column_count)
    learner = covering.Learner(rest, options)
    learner.start_proof(start, chosen, write_for_core)
    with search.restriction(lift, offset) as own:
        own.learn(best=best)
        for bound, work in cdcl.turns(options):
            if own.closed:
                break
            with own.attempt("cdcl", work) as attempt:
                cdcl.search_by(bound, learner, attempt)
    learner.end_proof()
