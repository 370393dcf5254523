"""A listed table: as a grid, or by where its entries lie when it is large."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence

from implicit_cover.base.result import Result
from implicit_cover.drawing import grid
from implicit_cover.drawing.grid import Grid, Heading, draw_grid
from implicit_cover.drawing.marks import BLUE, INK, MUTED, ORANGE, Mark, Shape, Text, box
from implicit_cover.drawing.picture import Picture, number, size, titled
from implicit_cover.tables.table import Table

COVER_LEGEND = "Blue columns are the cover. A ring marks each entry that satisfies its row."

_EXACT_LINES, _BINS = 150, 100
_SHADES = 5
_MAX_ENTRIES = 4_000_000
"""More are sampled at even steps."""


def draw_table(table: Table, result: Result | None) -> Picture:
    selected = result.selected if result else None
    chosen = None if selected is None else _chosen_columns(table, table.columns_in(selected))
    notes = []
    if table.inequalities:
        notes.append(f"Inequalities are not drawn: {len(table.inequalities):,}.")
    if table.maximize:
        notes.append("The total is maximized.")
    if table.offset:
        notes.append(f"Every cover adds {number(table.objective_value(table.offset))}.")
    title = size(table.row_count, table.column_count)
    if grid.fits(table.row_count, table.column_count):
        body = draw_grid(grid_of(table, range(table.row_count), range(table.column_count), chosen))
        return titled(title, body, "" if chosen is None else COVER_LEGEND, *notes)
    legend = f"Entries: {len(table.literals):,}. A 1 is grey, and a 0 is orange."
    legend += " Blue ticks mark the cover." if chosen else ""
    return titled(title, _sparsity(table, chosen or set()), legend, *notes)


def grid_of(
    table: Table, rows: Sequence[int], columns: Sequence[int], chosen: set[int] | None = None
) -> Grid:
    position = {column: at for at, column in enumerate(columns)}
    headings = [
        Heading(
            str(table.column_name(column)),
            number(table.objective_value(table.costs[column])),
            column in (chosen or ()),
        )
        for column in columns
    ]
    cells = {
        (at, position[abs(literal) - 1]): literal > 0
        for at, row in enumerate(rows)
        for literal in table.row(row)
        if abs(literal) - 1 in position
    }
    return Grid(
        [Heading(str(table.row_name(row))) for row in rows], headings, cells, chosen is not None
    )


def _chosen_columns(table: Table, selected: Iterable[Hashable]) -> set[int]:
    """A result names no slack column. One is in the cover if nothing else satisfies its row."""
    names, named = set(selected), len(table.names)
    chosen = {column for column, name in enumerate(table.names) if name in names}
    for row in table.rows() if grid.fits(table.row_count, table.column_count) else ():
        if row and row[-1] > named and all((abs(at) - 1 in chosen) != (at > 0) for at in row[:-1]):
            chosen.add(row[-1] - 1)
    return chosen


def _sparsity(table: Table, chosen: set[int]) -> Picture:
    across, down = (
        max(count, 1) if count <= _EXACT_LINES else _BINS
        for count in (table.column_count, table.row_count)
    )
    wide, high = min(600 // across, 12), min(360 // down, 12)
    if (across, down) == (table.column_count, table.row_count) and min(across, down) > 30:
        wide = high = min(wide, high)
    right, bottom = across * wide, down * high
    marks: list[Mark] = [box(-2, -2, right + 4, bottom + 4, outline=0.4)]
    spots: dict[tuple[bool, int], list[Shape]] = {}
    for is_one, row, column, shade in _bins(table, down, across):
        spots.setdefault((is_one, shade), []).append(box(column * wide, row * high, wide, high))
    for (is_one, shade), boxes in sorted(spots.items(), reverse=True):
        strokes = tuple(stroke for spot in boxes for stroke in spot.strokes)
        marks.append(Shape(strokes, INK if is_one else ORANGE, 0, 0.12 + 0.6 * shade / _SHADES))
    for at in sorted({column * across // table.column_count for column in chosen}):
        marks.append(box(at * wide, bottom + 6, wide - 1, 8, colour=BLUE, outline=0, fill=1))
    marks += [
        Text(0, -13, "column 1", 11, opacity=MUTED),
        Text(max(right, 90), -13, number(table.column_count), 11, "end", opacity=MUTED),
        Text(-9, 5, "row 1", 11, "end", opacity=MUTED),
        Text(-9, max(bottom - 5, 20), number(table.row_count), 11, "end", opacity=MUTED),
    ]
    return Picture(marks)


def _bins(table: Table, down: int, across: int) -> Iterator[tuple[bool, int, int, int]]:
    """For each bin with entries: whether they are 1s, its row and column, and its shade from 1."""
    import numpy

    step = len(table.literals) // _MAX_ENTRIES + 1
    places = numpy.arange(0, len(table.literals), step)
    literals = numpy.asarray(table.literals)[places].astype(numpy.int64)
    rows = numpy.searchsorted(numpy.asarray(table.starts), places, side="right") - 1
    bins = rows * down // max(table.row_count, 1) * across
    bins += (abs(literals) - 1) * across // max(table.column_count, 1)
    counts = numpy.bincount(2 * bins + (literals > 0)).tolist()
    fullest = max(counts, default=0)
    for key, count in enumerate(counts):
        if count:
            yield bool(key % 2), *divmod(key // 2, across), math.ceil(_SHADES * count / fullest)
