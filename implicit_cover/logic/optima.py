"""All optimal covers of a table of cubes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from implicit_cover.base.options import Options
from implicit_cover.logic.core import CubeTable, without_essential_columns


def optimal_cubes(table: CubeTable, engine: str, options: Options) -> Iterator[list[str]]:
    """Call it inside a worker. Column dominance would lose optima, so it is left out."""
    from implicit_cover.engines.api.enumeration import all_optima, one_optimum

    table = without_essential_columns(table)
    useful = {
        cost: table.diagrams.around(layer, table.rows) if cost else layer
        for cost, layer in table.layers.items()
    }
    core, columns = replace(table, layers=useful).listed()
    for cover in all_optima(core, one_optimum(core, engine, options), options):
        yield [cube for _, cube in (*table.chosen, *compress(columns, cover))]
