"""A reduction step by step: which rule removed each row and column, and why."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, islice

from implicit_cover.base.step import Step
from implicit_cover.drawing import grid
from implicit_cover.drawing.grid import Grid, Heading, draw_grid
from implicit_cover.drawing.picture import (
    Picture,
    counted,
    flowed,
    number,
    paragraph,
    size,
    stacked,
    tabulated,
    titled,
)
from implicit_cover.implicit.parts import AppliedRule
from implicit_cover.implicit.pictures import sampled
from implicit_cover.implicit.reduced_table import ImplicitReduction
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables import pictures as listed
from implicit_cover.tables.reduced_table import ListedReduction
from implicit_cover.tables.reduction import Reduction
from implicit_cover.tables.table import Table

_MAX_STEPS, _SAMPLE_STEPS = 64, 12
_MAX_ENTRIES = 200_000
"""The steps of a listed table take a second reduction, so a larger one shows only its totals."""
LEGEND = "A circled number is the step that removed a line. Blue columns went into the cover."


def draw_reduction(reduction: Reduction) -> Picture:
    stats = reduction.stats
    notes = [
        *stats.get("remarks", ()),
        f"Stopped: {reduction.stopped}." if reduction.stopped else "",
    ]
    if "rows" not in stats:
        return titled("No table was built", paragraph(*notes))
    verdict = (
        f"The fixed columns cost {number(reduction.fixed_cost)}." if reduction.fixed_cost else ""
    )
    if reduction.infeasible:
        verdict = "A row became empty, so there is no cover."
    whole, core = (
        size(stats["rows"], stats["columns"]),
        size(stats["core_rows"], stats["core_columns"]),
    )
    table, steps = _table_and_steps(reduction)
    if table is not None and _fits(table):
        panels = [
            titled(f"Table: {whole}", draw_grid(marked_grid(table, steps)), LEGEND if steps else "")
        ]
        rest = _whole_grid(reduction.core) if _fits(reduction.core) else Grid([], [], {})
        panels.append(titled(f"Core: {core}", draw_grid(rest), verdict, *notes))
        return stacked(flowed(*panels), step_listing(table, steps, _MAX_STEPS))
    totals = titled(f"From {whole} to {core}", _leftovers(reduction), verdict, *notes)
    return totals if table is None else stacked(totals, step_listing(table, steps, _SAMPLE_STEPS))


def draw_applied_rule(step: AppliedRule) -> Picture:
    before, after = step.before, step.table
    sizes = [size(table.row_count, table.column_count) for table in (before, after)]
    if sizes[0] == sizes[1]:
        return titled(f"{step.rule.capitalize()}: nothing to remove from {sizes[0]}", Picture())
    body = draw_grid(marked_grid(before, [step])) if _fits(before) else Picture()
    title = f"{step.rule.capitalize()}: from {sizes[0]} to {sizes[1]}"
    return titled(title, stacked(body, step_listing(before, [step], 1), gap=14))


def _table_and_steps(reduction: Reduction) -> tuple[Table | ImplicitTable | None, list[Step]]:
    if isinstance(reduction, ListedReduction) and len(reduction.table.literals) <= _MAX_ENTRIES:
        return reduction.table, reduction.steps
    if isinstance(reduction, ImplicitReduction) and not reduction.stopped:
        return reduction.table, reduction.steps
    return None, []


def _fits(table: Table | ImplicitTable) -> bool:
    plain = isinstance(table, ImplicitTable) or not table.inequalities
    return plain and grid.fits(table.row_count, table.column_count)


def _whole_grid(table: Table | ImplicitTable) -> Grid:
    if isinstance(table, Table):
        return listed.grid_of(table, range(table.row_count), range(table.column_count))
    return sampled.grid_of(table, *sampled.sample(table))


def marked_grid(table: Table | ImplicitTable, steps: Sequence[Step]) -> Grid:
    whole = _whole_grid(table)
    rows, columns = list(whole.rows), list(whole.columns)
    for count, step in enumerate(steps, 1):
        gone_rows, gone_columns = _positions(table, step)
        for at in gone_rows:
            rows[at] = Heading(rows[at].name, removed_by=str(count))
        for at in gone_columns:
            columns[at] = replace(
                columns[at], chosen=step.chosen and step.rule != "gimpel", removed_by=str(count)
            )
    return replace(whole, rows=rows, columns=columns)


def _positions(table: Table | ImplicitTable, step: Step) -> tuple[list[int], list[int]]:
    """Where the rows and columns that a step removed stand in the whole grid."""
    if isinstance(table, Table):
        every = range(table.column_count)
        columns = [at for at in every if table.column_name(at) in step.columns]
        return [row for row in step.rows if row < table.row_count], columns
    rows, columns = sampled.sample(table)
    return (
        list(map(rows.index, table.row_axis.members(step.rows))),
        list(map(columns.index, table.column_axis.members(step.columns))),
    )


def step_listing(table: Table | ImplicitTable, steps: Sequence[Step], most: int) -> Picture:
    if not steps:
        return paragraph("No rule applies.")
    lines = [
        (count, step.rule, deeds(table, step), step.reason)
        for count, step in enumerate(steps[:most], 1)
    ]
    more = paragraph(f"And {counted(len(steps) - most, 'more step')}." if len(steps) > most else "")
    return stacked(tabulated(["", "rule", "what it does", "because"], lines), more, gap=8)


def deeds(table: Table | ImplicitTable, step: Step) -> str:
    if isinstance(table, Table):
        rows = _few([table.row_name(row) for row in step.rows[:3]], len(step.rows), "row")
        columns = _few(step.columns[:3], len(step.columns), "column")
    else:
        few_rows = list(map(table.row_name, islice(table.row_axis.members(step.rows), 3)))
        rows = _few(few_rows, table.row_axis.count(step.rows), "row")
        count = table.column_axis.count(step.columns)
        columns = _few(table.names_of(step.columns) if count <= 3 else [], count, "column")
    verb = "pays for" if step.rule == "gimpel" else "chooses" if step.chosen else "rejects"
    told = [f"{verb} {columns}"] if columns else []
    told += [f"drops {rows}"] if rows else []
    return "; ".join(told) or "clears an entry"


def _few(names: Sequence[object], count: int, noun: str) -> str:
    """By name if they are few and short, and else by number."""
    if not count:
        return ""
    text = ", ".join(map(str, names))
    return (
        f"{noun}{'s' * (count > 1)} {text}"
        if count <= 3 and len(text) < 28
        else counted(count, noun)
    )


def _leftovers(reduction: Reduction) -> Picture:
    """What each rule leaves, if its removals are taken together."""
    sides = []
    for side, noun in enumerate(["rows", "columns"]):
        gone = [-removed[side] for removed in reduction.removed.values()]
        # Inequalities and Gimpel's step add rows, which the rules then count as removed.
        floor = reduction.stats[f"core_{noun}"]
        *counts, _ = accumulate(gone, initial=reduction.stats[noun])
        sides.append([number(max(count, floor)) for count in (*counts, floor)])
    rules = ["table", *(f"after {rule}" for rule in reduction.removed)]
    return tabulated(["", "rows", "columns"], zip(rules, *sides, strict=True))
