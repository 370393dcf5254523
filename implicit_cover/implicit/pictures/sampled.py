"""An implicit table: all of it if it is small, and else its exact size and a sample."""

from collections.abc import Sequence
from random import Random
from typing import Any

from implicit_cover.base.result import Result
from implicit_cover.bdd.axis import Axis, Label
from implicit_cover.bdd.backend import Set, children, is_empty
from implicit_cover.drawing import grid
from implicit_cover.drawing.grid import Grid, draw_grid
from implicit_cover.drawing.picture import Picture, counted, listing, number, size, some, titled
from implicit_cover.drawing.terminal import braced
from implicit_cover.implicit.naming import ByValues
from implicit_cover.implicit.sets.demands import DemandTable, Repeated
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables import pictures as listed


def draw_implicit_table(table: ImplicitTable, result: Result | None) -> Picture:
    selected = result.selected if result else None
    if isinstance(table, DemandTable):
        return _draw_demands(table, selected)
    chosen = None if selected is None else list(map(table.label_of, selected))
    rows, columns = sample(table, chosen or ())
    notes = [] if chosen is None else [listed.COVER_LEGEND]
    if (len(rows), len(columns)) != (table.row_count, table.column_count):
        nodes = sum(part.dag_size for part in (table.rows, table.columns, table.ones, table.zeros))
        shown = size(len(rows), len(columns))
        notes.insert(0, f"A sample of {shown}. The whole takes {counted(nodes, 'BDD node')}.")
    for side, naming in (("row", table.row_name), ("column", table.column_name)):
        if isinstance(naming, ByValues) and rows:
            notes.append(_key(side, naming))
    body = draw_grid(grid_of(table, rows, columns, chosen))
    return titled(size(table.row_count, table.column_count), body, *notes)


def _draw_demands(table: DemandTable, selected: Sequence[Any] | None) -> Picture:
    """No grid of 1s could show its terms, so this lists them, or else the sets of the cover."""
    if selected is not None:
        lines = [(number(times), braced(held)) for held, times in Repeated.runs(selected)]
        return listing(counted(len(selected), "set"), ["times", "set"], lines)
    title = f"{counted(table.row_count, 'row')}, with {table.features}"
    demands = [(table.row_name(row), number(at)) for row, at in table.terms.demands.items()]
    return listing(title, ["element", "demand"], demands)


def sample(table: ImplicitTable, chosen: Sequence[Label] = ()) -> tuple[list[Label], list[Label]]:
    """Rows and columns, always the same. Columns come from the rows, or most cells were empty."""
    random, axis = Random(0), table.column_axis
    if table.row_count <= grid.MAX_ROWS:
        rows = table.row_axis.sorted_members(table.rows)
    else:
        rows, left = [], table.rows
        for turn in range(grid.SAMPLE_ROWS):
            among = left & table.unate_rows if turn % 2 else left
            rows.append(_any_member(table.row_axis, left if is_empty(among) else among, random))
            left &= ~table.row_axis.only(rows[-1])
        rows.sort(key=lambda row: (not table.row_axis.only(row) <= table.unate_rows, row))
    if table.column_count <= grid.MAX_COLUMNS:
        return rows, axis.sorted_members(table.columns)
    columns = list(chosen[: grid.SAMPLE_COLUMNS])
    left = table.columns & ~axis.set_of(columns)
    for turn in range(grid.SAMPLE_COLUMNS - len(columns)):
        among = left
        if rows:
            row = rows[~turn % len(rows)]  # those with a 0 stand last
            among = left & table.row_axis.at(table.zeros, row)
            if turn >= len(rows) or is_empty(among):
                among = left & table.row_axis.at(table.ones, row)
        columns.append(_any_member(axis, left if is_empty(among) else among, random))
        left &= ~axis.only(columns[-1])
    return rows, columns


def grid_of(
    table: ImplicitTable,
    rows: Sequence[Label],
    columns: Sequence[Label],
    chosen: Sequence[Label] | None = None,
) -> Grid:
    part = table.part(table.row_axis.set_of(rows), table.column_axis.set_of(columns))
    row_at, column_at = sorted(rows).index, sorted(columns).index
    marked = None if chosen is None else {column_at(at) for at in columns if at in chosen}
    lines = list(map(row_at, rows)), list(map(column_at, columns))
    return listed.grid_of(part.with_names(), *lines, marked)


def _key(side: str, naming: ByValues) -> str:
    if naming.is_short:
        return f"A {side} is named by the values of {some(naming.names, len(naming.names), 8)}."
    return f"A {side} is named by its true variables."


def _any_member(axis: Axis, labels: Set, random: Random) -> Label:
    """By a random walk, which takes no time even where counting would."""
    label, false = random.getrandbits(len(axis.names)), axis.bdd.false
    while labels.var is not None:
        low, high = children(labels)
        bit = axis.bits[labels.var]
        if false in (low, high):
            label = label | bit if low == false else label & ~bit
        labels = high if label & bit else low
    return label
