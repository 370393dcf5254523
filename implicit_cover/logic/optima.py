"""All optimal covers of a table of cubes."""

from collections.abc import Iterator
from dataclasses import replace

from implicit_cover.logic.core import CubeTable, without_essential_columns
from implicit_cover.model.budget import Settings


def optimal_cubes(table: CubeTable, engine: str, settings: Settings) -> Iterator[list[str]]:
    """Call it inside a worker. Column dominance would lose optima, so it is left out."""
    from implicit_cover.solving.optima import optimal_covers

    table = without_essential_columns(table)
    useful = {
        cost: table.diagrams.around(layer, table.rows) if cost else layer
        for cost, layer in table.layers.items()
    }
    core, columns = replace(table, layers=useful).listed()
    for numbers in optimal_covers(core, engine, **settings):
        yield [cube for _, cube in (*table.chosen, *(columns[at - 1] for at in numbers))]
