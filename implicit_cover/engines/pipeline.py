"""The way of a listed table: make it plain, reduce it, search its core, and lift the cover."""

from dataclasses import replace
from functools import partial

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import FOR_IMPLICIT_TABLES, load_engine
from implicit_cover.engines.shape import fits_floats
from implicit_cover.runtime.race import Racer, race
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Cover, Table

_TAKE_INEQUALITIES = ("path", "product", "mip")
_CHEAP_AS_CLAUSES = 100_000
"""BDD nodes, at most."""


def search_table(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    """Close the search on any table whose covers cost 0 or more. Call it inside a worker."""
    plain, lift = without_negative_costs(table)
    # What reductions alone solve is credited to `branch`, whose root node they are.
    with search.part(lift, plain.offset, "branch" if engine == "auto" else engine) as part:
        plain = replace(plain, offset=0)
        if not plain.inequalities:
            _search_rows(plain, engine, options, part)
        elif engine in _TAKE_INEQUALITIES:
            load_engine(engine)(plain, options, part)
        elif engine == "auto" and options.mip and fits_floats(plain):
            _race_both_forms(plain, options, part)
        else:
            _search_as_clauses(plain, engine, options, part)


def _race_both_forms(table: Table, options: Options, search: Search[Cover]) -> None:
    """As clauses, inequalities lose their LP bound, so `mip` gets them as they are."""
    size = sum(len(each.weights) * each.bound for each in table.inequalities)
    clauses = Racer(
        "branch", partial(_search_as_clauses, table, "auto", replace(options, mip=False))
    )
    program: Racer[Cover] = Racer(
        "mip", lambda own: load_engine("mip")(table, options, own), share=2
    )
    if size <= _CHEAP_AS_CLAUSES:
        race([clauses, replace(program, delay=0.1)], search, options.threads)
    else:
        race([program, replace(clauses, delay=2)], search, options.threads)


def _search_as_clauses(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    from implicit_cover.tables.linear import as_clauses

    part: Search[Cover]
    with search.part(lambda cover: cover[: table.column_count]) as part:
        _search_rows(as_clauses(table), engine, options, part)


def _search_rows(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    if engine in FOR_IMPLICIT_TABLES:
        from implicit_cover.engines.implicit_engines import search_as_implicit

        search_as_implicit(table, engine, options, search)
    elif options.reduce:
        _search_core(table, engine, options, search)
    else:
        load_engine(engine)(table, options, search)


def _search_core(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    search.note(phase="reduce")
    core = reduce_table(table, options, spend=search.spend)
    search.note(
        phase="search", core_rows=core.table.row_count, core_columns=core.table.column_count
    )
    with search.part(core.lift, core.offset) as part:
        load_engine(engine)(core.table, options, part)
