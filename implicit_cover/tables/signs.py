"""Negative costs, which no engine and no rule has to know of."""

from array import array
from collections.abc import Callable
from dataclasses import replace

from implicit_cover.tables.table import Cover, Inequality, Table


def without_negative_costs(table: Table) -> tuple[Table, Callable[[Cover], Cover]]:
    """Swap the 1s and 0s of each column with a negative cost. The function leads both ways."""
    count = table.column_count
    if min(table.costs, default=0) >= 0:
        return table, lambda cover: cover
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
        offset=table.floor,
    )
    mask = int.from_bytes(bytes(cost < 0 for cost in table.costs))
    return flipped, lambda cover: (int.from_bytes(cover) ^ mask).to_bytes(count)
