"""The way of a listed table: make it plain, reduce it, search its core, and lift the cover."""

from array import array
from collections.abc import Callable
from dataclasses import replace

from implicit_cover.explicit.reduction import reduce_table
from implicit_cover.model.options import Options
from implicit_cover.model.search import Search
from implicit_cover.model.table import Cover, Inequality, Table
from implicit_cover.solving.engines import FOR_IMPLICIT_TABLES, load_engine

_TAKE_INEQUALITIES = ("path", "product")


def search_table(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    """Close the search on any table whose covers cost 0 or more. Call it inside a worker."""
    plain, lift = without_negative_costs(table)
    # What reductions alone solve is credited to `branch`, whose root node they are.
    with search.part(lift, plain.offset, "branch" if engine == "auto" else engine) as part:
        plain = replace(plain, offset=0)
        if plain.inequalities and engine not in _TAKE_INEQUALITIES:
            from implicit_cover.implicit.linear import as_clauses

            plain = as_clauses(plain)
        if engine in FOR_IMPLICIT_TABLES:
            from implicit_cover.solving.implicit_pipeline import search_as_implicit

            search_as_implicit(plain, engine, options, part)
        elif plain.inequalities or not options.reduce:
            load_engine(engine)(plain, options, part)
        else:
            _search_core(plain, engine, options, part)


def _search_core(table: Table, engine: str, options: Options, search: Search[Cover]) -> None:
    search.note(phase="reduce")
    core = reduce_table(table, options, spend=search.spend)
    search.note(
        phase="search", core_rows=core.table.row_count, core_columns=core.table.column_count
    )
    with search.part(core.lift, core.offset) as part:
        load_engine(engine)(core.table, options, part)


def without_negative_costs(table: Table) -> tuple[Table, Callable[[Cover], Cover]]:
    """Swap the 1s and 0s of each column with a negative cost. The lift also drops added columns."""
    count = table.column_count
    if min(table.costs, default=0) >= 0:
        return table, lambda cover: cover[:count]
    images = [-at if cost < 0 else at for at, cost in enumerate(table.costs, 1)]
    image = [0, *images, *(-at for at in reversed(images))].__getitem__
    flipped = replace(
        table,
        literals=array("i", map(image, table.literals)),
        costs=tuple(map(abs, table.costs)),
        inequalities=tuple(
            Inequality(old.weights, tuple(map(image, old.literals)), old.bound)
            for old in table.inequalities
        ),
        offset=table.offset + sum(cost for cost in table.costs if cost < 0),
    )
    mask = int.from_bytes(bytes(cost < 0 for cost in table.costs))
    return flipped, lambda cover: (int.from_bytes(cover[:count]) ^ mask).to_bytes(count)
