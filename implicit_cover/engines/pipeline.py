"""The way of a listed table: make it plain, reduce it, search its core, and lift the cover."""

from dataclasses import replace

from implicit_cover.base.options import Options, options_read_by
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import REGISTRY, Takes, engine_function, start_engine, takes
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.subproblems.values import Divisible
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.inequality import fits_the_core
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Cover, Table


def search_table(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    """Close the search on any table whose covers cost 0 or more. Call it inside a job."""
    plain, lift = without_negative_costs(table)
    # What reductions alone solve is credited to `branch`, whose root node they are.
    with search.part(lift, plain.offset, "branch" if engine == "auto" else engine) as part:
        if plain.offset:
            plain = replace(plain, offset=0)
        if not plain.inequalities:
            _search_rows(plain, engine, options, part)
        elif takes(engine, Takes.INEQUALITIES):
            run_engine(engine, plain, options, part)
        else:
            search_as_clauses(plain, engine, options, part)


def run_engine(engine: str, table: Table, options: Options, search: Search[Cover]) -> None:
    """On a table that the engine takes as it is."""
    splits = REGISTRY[engine].splits
    if engine == "auto":
        engine_function(engine)(table, options, search)
        return

    def divided() -> Divisible[Cover]:
        from implicit_cover.engines.heuristics import warm_up
        from implicit_cover.engines.splitting import DivisibleTable

        warm_up(table, options, search)
        return DivisibleTable(table, {engine: (engine, {})}, options.alone())

    schedule = [
        Role(engine, engine_function(engine), patience=1, strategy=engine, spreads=not splits)
    ]
    divides = splits and all(map(fits_the_core, table.inequalities))
    run_schedule(schedule, table, engine, options, search, divided=divided if divides else None)


def search_as_clauses(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    move_to_worker()
    from implicit_cover.tables.linear import as_clauses

    part: Search[Cover]
    with search.part(lambda cover: cover[: table.column_count]) as part:
        _search_rows(as_clauses(table), engine, options, part)


def _search_rows(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    search.reads(options_read_by("tables"))
    if not takes(engine, Takes.ROWS):
        _search_as_implicit(table, engine, options, search)
    elif options.reduce:
        _search_core(table, engine, options, search)
    else:
        run_engine(engine, table, options, search)


def _search_core(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    search.note(phase="reduce")
    search.reads(options_read_by("listed rules"))
    core = reduce_table(table, options, spend=search.spend)
    search.note(
        phase="search", core_rows=core.table.row_count, core_columns=core.table.column_count
    )
    if core.table.row_count == 0:
        search.offer(core.offset, core.lift(bytes(core.table.column_count)))
        search.close()
        return
    with search.part(core.lift, core.offset) as part:
        run_engine(engine, core.table, options, part)


def _search_as_implicit(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    start_engine(engine, search)
    with loading_libraries():
        from implicit_cover.implicit.table import ImplicitTable

    def lift(labels: list[int]) -> Cover:
        chosen = set(labels)
        return bytes(column in chosen for column in range(table.column_count))

    with search.part(lift) as part:
        engine_function(engine, "search_implicit")(ImplicitTable.from_table(table), options, part)
