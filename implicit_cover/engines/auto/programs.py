"""`auto` for a table with inequalities: presolve it, open it cheaply, then race the engines."""

from dataclasses import replace
from functools import partial

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.auto import tuning
from implicit_cover.engines.auto.roles import Entrant, run_race
from implicit_cover.engines.cdcl import search as cdcl
from implicit_cover.engines.pipeline import search_as_clauses, search_table
from implicit_cover.runtime.race import Racer
from implicit_cover.tables.equations import paired_constraints
from implicit_cover.tables.settling import FREE, rest_of
from implicit_cover.tables.table import Cover, Table


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    if not all(map(cdcl.fits_the_core, table.inequalities)):
        search_as_clauses(table, "auto", options, search)
        return
    learner = covering.Learner(table, options)
    if options.opening:
        with search.attempt("cdcl", tuning.OPENING_WORK) as attempt:
            cdcl.search_by("cores", learner, table, options, attempt)
        if search.closed:
            return
        with search.attempt("cdcl") as attempt:
            heuristics.warm_up(table, options, attempt)
    states = learner.settled()
    if options.reduce and states.count(FREE) < tuning.WORTH_REBUILDING * table.column_count:
        rest = rest_of(table, states)
        with search.part(rest.lift, rest.paid, "cdcl") as part:
            search_table(rest.table, "auto", options, part)
        return
    has_small_lp = len(paired_constraints(table)) <= cdcl.SMALL_LP
    schedule = tuning.SMALL_PROGRAM if has_small_lp else tuning.PROGRAM
    others = []
    if (
        sum(len(each.weights) * each.bound for each in table.inequalities)
        <= tuning.CHEAP_AS_CLAUSES
    ):
        as_clauses = partial(search_as_clauses, table, "auto", replace(options.alone(), mip=False))
        others.append(Racer("branch", as_clauses, *tuning.AS_CLAUSES))
    run_race(schedule, Entrant(table, options, learner), search, others)
