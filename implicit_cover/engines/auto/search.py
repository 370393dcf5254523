"""The `auto` engine. Each form of problem has a module here, which loads only if it is needed."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.auto import listed, tuning
from implicit_cover.engines.pipeline import run_engine, search_as_clauses
from implicit_cover.engines.registry import REGISTRY, load_engine
from implicit_cover.runtime.race import Racer, race
from implicit_cover.tables.table import Cover, Table

if TYPE_CHECKING:
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.table import ImplicitTable


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    if not table.inequalities:
        listed.search(table, options, search)
    elif options.mip and REGISTRY["mip"].is_exact_on(table):
        _race_both_forms(table, options, search)
    else:
        search_as_clauses(table, "auto", options, search)


def search_implicit(table: ImplicitTable, options: Options, search: Search[list[int]]) -> None:
    from implicit_cover.engines.auto import implicit

    implicit.search(table, options, search)


def search_constraints(problem: Constraints, options: Options, search: Search[list[str]]) -> None:
    try:
        with search.attempt("path") as attempt:
            load_engine("path", "search_constraints")(problem, options, attempt)
    except TooLarge:
        search.remark("one BDD outgrew the node budget, so product took over from path")
        with search.attempt("product") as attempt:
            load_engine("product", "search_constraints")(problem, options, attempt)


def _race_both_forms(table: Table, options: Options, search: Search[Cover]) -> None:
    """As clauses, inequalities lose their LP bound, so `mip` gets them as they are."""
    size = sum(len(each.weights) * each.bound for each in table.inequalities)
    without_mip = replace(options, mip=False)
    clauses = Racer("branch", partial(search_as_clauses, table, "auto", without_mip))
    program = Racer("mip", partial(run_engine, "mip", table, options), tuning.PROGRAM_SHARE)
    if size <= tuning.CHEAP_AS_CLAUSES:
        racers = [clauses, replace(program, delay=tuning.PROGRAM_DELAY)]
    else:
        racers = [program, replace(clauses, delay=tuning.CLAUSES_DELAY)]
    race(racers, search, options.threads)
