"""`reduce` for a listed table: the compiled rules, told in the user's own names and signs."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.step import Step
from implicit_cover.tables.core import Core, Removal, reduce_table
from implicit_cover.tables.linear import as_clauses
from implicit_cover.tables.reduction import Reduction
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Table, numbered_table

_REASONS = {
    "essential": "its 1 is the only entry of {row}",
    "unacceptable": "its 0 is the only entry of {row}",
    "unnecessary": "it has no 1",
    "row dominance": "it contains {row}",
    "alpha dominance": "{column} costs no more, and has all its 1s and no other 0",
    "beta dominance": "{column} costs no more, has all its 1s and demands no more",
    "mutual dominance": "{column} serves as well",
    "consensus": "consensus with {row} spares its entry in {own}",
    "trial": "the other value leaves {row} empty",
    "gimpel": "it or {column} is needed, so their rows are merged",
}


@dataclass(frozen=True)
class _Outcome:
    core: Table
    offset: int
    infeasible: bool
    removed: list[tuple[str, int, int]]
    fixed: list[Hashable] | None


class ListedReduction(Reduction):
    """The compiled record cannot leave the worker, so `steps` and Gimpel's lift reduce again."""

    def __init__(self, table: Table, options: Options, budget: Budget) -> None:
        super().__init__()
        self.table = table
        # Gimpel's step would copy a slack column into several rows.
        has_slack = table.column_count > len(table.names)
        self._options = replace(options, gimpel=options.gimpel and not has_slack)
        self.stats.update(rows=table.row_count + len(table.inequalities))
        self.stats.update(columns=table.column_count)
        self._take(_Outcome(replace(table, offset=0), table.offset, False, [], []))
        self._is_reduced = False
        if options.reduce:
            self._run(budget)

    @property
    def core(self) -> Table:
        return self._outcome.core

    def to_table(self) -> Table:
        return replace(self.core, offset=self._outcome.offset)

    def fixed_names(self) -> list[Any] | None:
        return self._outcome.fixed

    def lift(self, selected: Iterable[Hashable]) -> list[Hashable]:
        chosen = set(self.core.columns_in(selected))
        for name in chosen.difference(self.core.names):
            raise InputError(f"the core has no column {name!r}")
        if self._outcome.fixed is not None:
            chosen.update(self._outcome.fixed)
            return self.table.names_in(bytes(name in chosen for name in self.table.names))
        names, costs = self._clauses.names, self._clauses.costs
        cover = bytes((names[at] in chosen) != (costs[at] < 0) for at in self._plain_core.columns)
        lifted = zip(self.table.names, self._plain_core.lift(cover), costs, strict=False)
        return self.table.names_in(bytes(value != (cost < 0) for _, value, cost in lifted))

    @cached_property
    def steps(self) -> list[Step]:
        steps = []
        for removal, rows in _with_their_rows(
            self._plain_core.removals if self._is_reduced else []
        ):
            is_column = removal.row is None and removal.column is not None
            own = None if removal.column is None else self._clauses.column_name(removal.column)
            witness = removal.witness or 0
            reason = _REASONS.get(removal.rule, removal.rule)
            reason = reason.format(
                row=f"row {self.table.row_name(witness)}",
                column=f"column {self._clauses.column_name(witness)}"
                if "{column}" in reason
                else "",
                own=f"column {own}",
            )
            chosen = is_column and self._is_chosen(removal)
            steps.append(Step(removal.rule, reason, rows, (own,) if is_column else (), chosen))
        return steps

    def _work(self) -> Iterator[_Outcome]:
        core = self._plain_core
        removed: dict[str, tuple[int, int]] = {}
        fixed = []
        for removal, rows in _with_their_rows(core.removals):
            before = removed.get(removal.rule, (0, 0))
            removed[removal.rule] = before[0] + len(rows), before[1] + (removal.row is None)
            if removal.row is None and self._is_chosen(removal):
                fixed.append(removal.column or 0)
        names, costs = self.table.names, self._clauses.costs
        gains = sum(min(cost, 0) for cost in costs) - sum(min(costs[at], 0) for at in core.columns)
        yield _Outcome(
            self._in_own_terms(core),
            self.table.offset + core.offset + gains,
            core.infeasible,
            [(rule, *sizes) for rule, sizes in removed.items()],
            None if "gimpel" in removed else [names[at] for at in sorted(fixed) if at < len(names)],
        )

    def _take(self, message: _Outcome) -> None:
        self._outcome, self._is_reduced = message, True
        core = message.core
        self.stats.update(core_rows=core.row_count + len(core.inequalities))
        self.stats.update(core_columns=core.column_count)
        self.fixed_cost = self.table.objective_value(message.offset)
        self.infeasible = message.infeasible
        for totals in message.removed:
            self._count(*totals)

    @cached_property
    def _clauses(self) -> Table:
        """The columns that stand for inequalities need names, since they are no row's slack."""
        if not self.table.inequalities:
            return self.table
        table, taken = as_clauses(self.table), set(self.table.names)
        numbered = all(isinstance(name, int) for name in taken)
        fresh = (number if numbered else f"x{number}" for number in count(1))
        unused = (name for name in fresh if name not in taken)
        helpers = (next(unused) for _ in range(table.column_count - len(table.names)))
        return replace(table, names=(*table.names, *helpers))

    @cached_property
    def _plain_core(self) -> Core:
        return reduce_table(without_negative_costs(self._clauses)[0], self._options)

    def _in_own_terms(self, core: Core) -> Table:
        """With the original signs and names. A slack column still comes last in its row."""
        table, columns = self._clauses, sorted(core.columns)
        number = {column: at for at, column in enumerate(columns, 1)}
        image = [0, *(-number[c] if table.costs[c] < 0 else number[c] for c in core.columns)]
        rows = (
            sorted((image[at] if at > 0 else -image[-at] for at in row), key=abs)
            for row in core.table.rows()
        )
        return replace(
            numbered_table(rows, (table.costs[column] for column in columns)),
            names=tuple(table.names[column] for column in columns if column < len(table.names)),
            scale=table.scale,
            maximize=table.maximize,
            row_names=tuple(table.row_name(row) for row in core.rows) if table.row_names else None,
        )

    def _is_chosen(self, removal: Removal) -> bool:
        return removal.chosen != (self._clauses.costs[removal.column or 0] < 0)


def _with_their_rows(removals: Iterable[Removal]) -> list[tuple[Removal, list[int]]]:
    """Each removal, with the rows that it drops or that its column's value satisfies."""
    grouped: list[tuple[Removal, list[int]]] = []
    merged: list[int] = []  # Gimpel's step drops its rows before it names its column
    for removal in removals:
        if removal.rule == "gimpel" and removal.row is not None:
            merged.append(removal.row)
            continue
        if removal.rule != "satisfied":
            grouped.append((removal, merged))
            merged = []
        if removal.row is not None and (removal.column is None or removal.rule == "satisfied"):
            grouped[-1][1].append(removal.row)
    return grouped
