"""`step_through`: a table's reductions one at a time, and the user's own choices among them."""

from collections.abc import Sequence
from dataclasses import replace

from implicit_cover.base.errors import InputError, described
from implicit_cover.base.step import Step
from implicit_cover.drawing.grid import draw_grid
from implicit_cover.drawing.picture import Picture, number, paragraph, size, stacked, titled
from implicit_cover.drawing.playable import Control, Playable
from implicit_cover.engines.api.solve import solve
from implicit_cover.implicit.pictures.reductions import LEGEND, deeds, marked_grid, step_listing
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.kinds.reducing import reduce
from implicit_cover.tables.table import Table, numbered_table

_MAX_LINES = 64
_ONLY_REMOVALS = {"consensus": False, "gimpel": False}
"""These two rules rewrite rows, which one grid cannot show."""


def step_through(table: Table | ImplicitTable) -> Playable:
    """A widget that steps through the reductions, and lets you choose or reject a column.

    >>> step_through(Table.from_clauses([[1], [1, 2], [2, 3]]))
    <Picture: After step 0: 3 rows × 3 columns are left>
    """
    if not isinstance(table, Table | ImplicitTable):
        raise InputError(f"this takes a table, not {described(table)}")
    if max(table.row_count, table.column_count) > _MAX_LINES:
        most, given = size(_MAX_LINES, _MAX_LINES), size(table.row_count, table.column_count)
        raise InputError(f"this takes a table of up to {most}, not {given}")
    if isinstance(table, ImplicitTable):
        named = table.with_names()  # Steps know a column by its name, so no two may be alike.
        is_distinct = len(set(named.names)) == named.column_count
        table = named if is_distinct else replace(named, names=table.to_table().names)
    if table.inequalities:
        raise InputError("this takes a table without inequalities")
    return _Stepper(table)


class _Stepper(Playable):
    def __init__(self, table: Table) -> None:
        self._table, self._optimum = table, solve(table).cost
        self._steps = _Rest(table, []).reductions()
        self._done = 0

    def controls(self) -> list[Control]:
        behind, ahead = self._done > 0, self._done < len(self._steps)
        return [
            Control("Start again", "start", behind),
            Control("Back", "back", behind),
            Control("Next", "next", ahead),
            Control("All steps", "end", ahead),
        ]

    def act(self, verb: str, argument: str = "") -> None:
        table, taken = self._table, self._steps[: self._done]
        if verb == "start":
            self._steps, self._done = _Rest(table, []).reductions(), 0
        elif verb in ("choose", "reject"):
            if (column := int(argument)) in (rest := _Rest(table, taken)).columns:
                taken.append(rest.decision(column, verb == "choose"))
                self._steps, self._done = taken + _Rest(table, taken).reductions(), len(taken)
        else:
            stride = {"back": -1, "next": 1, "end": len(self._steps)}[verb]
            self._done = min(max(self._done + stride, 0), len(self._steps))

    def picture(self) -> Picture:
        table, taken = self._table, self._steps[: self._done]
        rest = _Rest(table, taken)
        title = f"After step {self._done}: {size(len(rest.rows), len(rest.columns))} are left"
        grid = draw_grid(replace(marked_grid(table, taken), offers_choices=True))
        return stacked(
            titled(title, grid, LEGEND),
            paragraph(*self._outlook(rest), opacity=1),
            step_listing(table, taken, len(taken)) if taken else Picture(),
            gap=14,
        )

    def _outlook(self, rest: "_Rest") -> list[str]:
        table = self._table
        chosen = sum(table.costs[column] for column in rest.chosen)
        cost = number(table.objective_value(table.offset + chosen))
        if empty := [table.row_name(row) for row, entries in rest.rows.items() if not entries]:
            remedy = "The table has no cover." if self._optimum is None else "Go back."
            return [f"Nothing is left that satisfies row {empty[0]}. {remedy}"]
        if self._optimum is not None and not rest.rows and not rest.columns:
            return [f"This is a cover of cost {cost}. The optimum is {number(self._optimum)}."]
        if self._done == len(self._steps):
            coming = "No rule applies. Choose or reject a column."
        else:
            step = self._steps[self._done]
            coming = f"Next: {step.rule} {deeds(table, step)}, because {step.reason}."
        return [f"The cost so far is {cost}.", coming]


class _Rest:
    """What some steps leave of a table. Rows and columns keep their numbers in the whole."""

    def __init__(self, table: Table, steps: Sequence[Step]) -> None:
        self._table = table
        values = {name: step.chosen for step in steps for name in step.columns}
        names = list(map(table.column_name, range(table.column_count)))
        self.columns = {at: name for at, name in enumerate(names) if name not in values}
        self.chosen = [at for at, name in enumerate(names) if values.get(name)]
        dropped = {row for step in steps for row in step.rows}
        self.rows = {
            at: [literal for literal in row if abs(literal) - 1 in self.columns]
            for at, row in enumerate(table.rows())
            if at not in dropped
        }

    def decision(self, column: int, chosen: bool) -> Step:
        true = column + 1 if chosen else -column - 1
        satisfied = [at for at, row in self.rows.items() if true in row]
        return Step("your click", "you asked for it", satisfied, (self.columns[column],), chosen)

    def reductions(self) -> list[Step]:
        if not all(self.rows.values()):
            return []
        table, rows = self._table, list(self.rows)
        image = {
            sign * (column + 1): sign * at
            for at, column in enumerate(self.columns, 1)
            for sign in (1, -1)
        }
        clauses = ([image[literal] for literal in row] for row in self.rows.values())
        rest = replace(
            numbered_table(clauses, (table.costs[column] for column in self.columns)),
            names=tuple(self.columns.values()),
            row_names=tuple(map(table.row_name, rows)),
        )
        steps = reduce(rest, options=_ONLY_REMOVALS).steps
        return [replace(step, rows=[rows[at] for at in step.rows]) for step in steps]
