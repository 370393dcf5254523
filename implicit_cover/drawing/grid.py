"""Some rows and columns of a covering table, drawn cell by cell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from implicit_cover.drawing.lettering import shortened, told_apart, width_of
from implicit_cover.drawing.marks import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    Mark,
    Text,
    as_part,
    box,
    ellipse,
    line,
)
from implicit_cover.drawing.picture import Picture

MAX_ROWS, MAX_COLUMNS = 32, 32
SAMPLE_ROWS, SAMPLE_COLUMNS = 14, 24

_HEIGHT = 22
_WIDEST_LEVEL_NAME = 52
_LETTERS, _ROW_LETTERS = 34, 56


@dataclass(frozen=True)
class Heading:
    """What stands at the head of a row or a column."""

    name: str
    cost: str = ""
    chosen: bool = False
    removed_by: str = ""
    """The mark of the step that removed it."""


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Heading]
    columns: Sequence[Heading]
    cells: Mapping[tuple[int, int], bool]
    """By the positions of row and column: True for a 1, and False for a 0."""
    shows_cover: bool = False
    """Ring the entries that satisfy their row."""
    offers_choices: bool = False
    """Put two things to click below each column that is left."""


def fits(rows: int, columns: int) -> bool:
    return rows <= MAX_ROWS and columns <= MAX_COLUMNS


def draw_grid(grid: Grid) -> Picture:
    if not grid.rows and not grid.columns:
        return Picture()
    names = _names(grid.columns, _LETTERS)
    widest = max(map(width_of, names), default=0) * 1.08
    upwards = widest > _WIDEST_LEVEL_NAME or (widest + 8) * len(names) > 800
    costs = (width_of(shortened(column.cost, 9), 11) + 8 for column in grid.columns)
    pitch = max(24, 0 if upwards else widest + 8, *costs)
    return Picture([*_columns(grid, pitch, upwards), *_rows(grid, pitch), *_cells(grid, pitch)])


def _names(headings: Sequence[Heading], letters: int) -> list[str]:
    short = told_apart((heading.name for heading in headings), letters)
    return [short[heading.name] for heading in headings]


def _columns(grid: Grid, pitch: float, upwards: bool) -> Iterator[Mark]:
    bottom = _HEIGHT * len(grid.rows)
    names = _names(grid.columns, _LETTERS)
    for at, (column, name) in enumerate(zip(grid.columns, names, strict=True)):
        x, colour = (at + 0.5) * pitch, _colour(column)
        level = Text(x, -11, name, 12, "middle", colour, bold=column.chosen, hint=column.name)
        yield replace(level, y=-6, anchor="start", upwards=True) if upwards else level
        if column.cost:
            cost = shortened(column.cost, 9)
            yield Text(x, bottom + 12, cost, 11, "middle", opacity=MUTED, hint=column.cost)
        if colour != INK:
            yield box(at * pitch + 1, 0, pitch - 2, bottom, colour=colour, outline=0, fill=0.15)
        if column.removed_by:
            yield from _badge(x, bottom + (32 if column.cost else 13), column)
        elif grid.offers_choices:
            yield from _choices(x, bottom + 32, at, column.name)
    if grid.offers_choices:
        yield Text(-9, bottom + 32, "choose", 11, "end", opacity=MUTED)
        yield Text(-9, bottom + 54, "reject", 11, "end", opacity=MUTED)
    if any(column.cost for column in grid.columns):
        yield Text(-9, bottom + 12, "cost", 11, "end", opacity=MUTED)


def _rows(grid: Grid, pitch: float) -> Iterator[Mark]:
    right = pitch * len(grid.columns)
    yield line((0, 0), (right, 0), outline=0.6)
    for at, (row, name) in enumerate(zip(grid.rows, _names(grid.rows, _ROW_LETTERS), strict=True)):
        y, below = (at + 0.5) * _HEIGHT, (at + 1) * _HEIGHT
        yield Text(-9, y, name, 12, "end", _colour(row), hint=row.name)
        yield line((0, below), (right, below), outline=0.6 if at + 1 == len(grid.rows) else 0.13)
        if row.removed_by:
            yield line((-3, y), (right + 5, y), colour=ORANGE, outline=0.7)
            yield from _badge(right + 14, y, row)


def _cells(grid: Grid, pitch: float) -> Iterator[Mark]:
    for (row, at), is_one in grid.cells.items():
        column, x, y = grid.columns[at], (at + 0.5) * pitch, (row + 0.5) * _HEIGHT
        gone = column.removed_by or grid.rows[row].removed_by
        yield Text(x, y, "01"[is_one], 13, "middle", opacity=0.8 if gone else 1, bold=not gone)
        if grid.shows_cover and is_one == column.chosen:
            yield ellipse(x, y, 9, 9, colour=BLUE, width=1.4)


def _badge(x: float, y: float, heading: Heading) -> Iterator[Mark]:
    yield ellipse(x, y, 9, 9, colour=_colour(heading))
    yield Text(x, y, heading.removed_by, 10, "middle")


def _choices(x: float, y: float, position: int, name: str) -> Iterator[Mark]:
    tick = [line((-4, 0), (-1, 3), (4, -4), colour=BLUE, width=1.6)]
    cross = [line((-3, -down), (3, down), colour=ORANGE, width=1.6) for down in (-3, 3)]
    for verb, sign, top in (("choose", tick, y), ("reject", cross, y + 22)):
        button = [box(-9, -9, 18, 18, 3, outline=0.4, fill=0.04), *sign]
        marks = (mark.moved(x, top) for mark in button)
        yield from as_part(marks, f"{verb}:{position}", f"{verb} {name}")


def _colour(heading: Heading) -> str:
    return BLUE if heading.chosen else ORANGE if heading.removed_by else INK
