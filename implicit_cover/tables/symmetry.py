"""Rows that keep, of all the mirror images of a cover, the first in a dictionary's order."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from implicit_cover._native import covering
from implicit_cover.tables.table import Table, numbered_table

_WORK, _WORK_PER_ENTRY = 0.1, 4e-6
_LONGEST_COMPARISON = 30
"""Pairs of columns. The later ones seldom decide, and each costs a column."""


def without_mirror_images(
    table: Table, ones_first: bool, spend: Callable[[float], None]
) -> Table | None:
    """The same optimum, with free columns added at the end. None if no symmetry is found.

    The rows say most if the rarer value of a good cover comes first. The table has no inequalities.
    """
    work = _WORK + _WORK_PER_ENTRY * len(table.literals)
    orbits, symmetries = covering.symmetries(table, work, spend)
    if not symmetries:
        return None
    sign = 1 if ones_first else -1
    places = {orbit[0]: place - len(orbits) for place, orbit in enumerate(orbits)}
    rows = [[sign * (first + 1), -sign * (at + 1)] for first, *others in orbits for at in others]
    new_columns = count(table.column_count + 1)
    for moves in symmetries:
        pairs = sorted(
            zip(moves[::2], moves[1::2], strict=True), key=lambda at: places.get(at[0], at[0])
        )
        rows += _not_after([(sign * (a + 1), sign * (b + 1)) for a, b in pairs], new_columns)
    added = next(new_columns) - table.column_count - 1
    return numbered_table([*table.rows(), *rows], [*table.costs, *[0] * added])


def _not_after(pairs: Sequence[tuple[int, int]], new_columns: Iterator[int]) -> Iterator[list[int]]:
    """In the first pair whose literals differ, the left one is true."""
    unless: list[int] = []
    compared: set[tuple[int, int]] = set()
    for left, right in pairs:
        if (right, left) in compared:
            continue
        compared.add((left, right))
        yield [*unless, left, -right]
        if len(compared) == _LONGEST_COMPARISON:
            return
        equal_so_far = next(new_columns)
        yield from ([*unless, left, equal_so_far], [*unless, -right, equal_so_far])
        unless = [-equal_so_far]
