"""The implicit table: its rows, columns and entries are BDDs (Villa §7.2)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from implicit_cover.base.costs import Cost
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import require_kind
from implicit_cover.bdd.axis import Axis, Label
from implicit_cover.bdd.backend import (
    Manager,
    Set,
    declare,
    fixed_order,
    in_order,
    is_empty,
    manager,
)
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit import listing, validation
from implicit_cover.implicit.entries import Entries
from implicit_cover.implicit.naming import ByValues, Naming
from implicit_cover.tables.table import Table


class ImplicitTable(Displayable):
    """A covering table whose rows and columns are labelled by assignments to BDD variables.

    `rows` and `columns` are the sets of labels. `ones` and `zeros` relate a row to the columns
    where it has that entry. `costs` maps each cost to its set of columns, and defaults to 1 for
    all. The manager gains one more variable right below each of ours. `row_vars` and `column_vars`
    name the variables of the labels.

    >>> from implicit_cover.bdd import manager
    >>> bdd = manager()
    >>> bdd.declare("r", "a", "b")
    >>> ones = bdd.add_expr("ite(r, a, b)")
    >>> ImplicitTable(bdd, ["r"], ["a", "b"], rows=bdd.true, columns=bdd.true, ones=ones)
    <ImplicitTable: 2 rows, 4 columns>
    """

    def __init__(
        self,
        bdd: Manager,
        row_vars: Iterable[str],
        column_vars: Iterable[str],
        rows: Set,
        columns: Set,
        ones: Set,
        zeros: Set | None = None,
        costs: Mapping[Cost, Set] | None = None,
    ) -> None:
        row_names, column_names = validation.checked_variables(bdd, row_vars, column_vars)
        self.bdd = bdd
        self.rows, self.columns = rows, columns
        self.ones, self.zeros = ones, bdd.false if zeros is None else zeros
        classes = {1: columns} if costs is None else costs
        with fixed_order(bdd):
            validation.check_support(bdd, rows, "rows", row_names, "row")
            validation.check_support(bdd, columns, "columns", column_names, "column")
            for role, entries in ("ones", self.ones), ("zeros", self.zeros):
                validation.check_support(
                    bdd, entries, role, row_names + column_names, "row or column"
                )
            self.row_axis, self.column_axis = Axis(bdd, row_names), Axis(bdd, column_names)
            validation.check_entries(
                self.row_axis, self.column_axis, ones & self.zeros & rows, columns
            )
            validation.check_costs(self.column_axis, columns, classes)
        self.row_name: Naming = ByValues(self.row_axis.names)
        self.column_name: Naming = ByValues(self.column_axis.names)
        """What pictures call a label, whose bit `i` is the value of variable `i`. Set your own."""
        self.selected_as: Callable[[Label], Any] = self.column_axis.values
        """A column as a result's `selected` lists it. `label_of` is the way back."""
        self.label_of: Callable[[Any], Label] = self.column_axis.label
        self.one_entries = Entries(self.ones, self.row_axis, self.column_axis)
        self.zero_entries = Entries(self.zeros, self.row_axis, self.column_axis)
        scaled, self.scale = validation.scaled_costs(list(classes))
        self.costs: dict[int, Set] = {}
        """From the cheapest up, in units of `1 / scale`. The sets may exceed `columns`."""
        for cost, members in sorted(zip(scaled, classes.values(), strict=True), key=lambda p: p[0]):
            self.costs[cost] = self.costs.get(cost, bdd.false) | members

    @staticmethod
    def from_table(table: Table) -> ImplicitTable:
        """The same table, with each row and column labelled by its index in binary.

        A constant cost stays behind, and gains to be maximized become negative costs.

        >>> ImplicitTable.from_table(Table.from_clauses([[1, 2], [-1, 3]]))
        <ImplicitTable: 2 rows, 3 columns>
        """
        encoded = ImplicitTable(**listing.encoding_of(require_kind(table, Table)))
        encoded.scale = table.scale
        encoded.row_name, encoded.column_name = table.row_name, table.column_name
        return encoded

    def to_table(self) -> Table:
        """The table listed. A column's name is its label as 0s and 1s, in the variables' order.

        >>> ImplicitTable.from_table(Table.from_clauses([[1, 2], [-1, 3]])).to_table().names
        ('00', '10', '01')
        """
        return listing.listed(self)[0]

    def with_names(self) -> Table:
        """The table listed, with its rows and columns named as in pictures."""
        table, labels = listing.listed(self)
        rows = tuple(map(self.row_name, self.row_axis.sorted_members(self.rows)))
        return replace(table, names=tuple(map(self.column_name, labels)), row_names=rows)

    def names_of(self, columns: Set) -> list[Hashable]:
        """The names of some of the columns. A table that was listed keeps its own.

        >>> table = ImplicitTable.from_table(Table.from_clauses([[7, 8], [-7, 9]]))
        >>> table.names_of(table.columns)
        [7, 8, 9]
        """
        labels = listing.labels_of_cover(self, columns & self.columns)
        return list(map(self.column_name, sorted(labels)))

    @cached_property
    def row_count(self) -> int:
        """Exact, however large."""
        return self.row_axis.count(self.rows)

    @cached_property
    def column_count(self) -> int:
        """Exact, however large."""
        return self.column_diagram.count()

    @cached_property
    def column_diagram(self) -> Diagram:
        return Diagram(self.columns, self.column_axis.names)

    @cached_property
    def unate_rows(self) -> Set:
        """The rows with no 0. All others are satisfied as long as nothing is chosen."""
        return self.rows & ~self.zero_entries.rows_of(self.columns)

    @cached_property
    def rows_with_several_zeros(self) -> Set:
        """Empty in Villa's second and third form."""
        return self.zero_entries.rows_with_several(self.rows, self.columns)

    @cached_property
    def cost_classes(self) -> dict[int, Set]:
        """`costs`, cut down to the table's columns."""
        classes = ((cost, members & self.columns) for cost, members in self.costs.items())
        return {cost: members for cost, members in classes if not is_empty(members)}

    @cached_property
    def least_cost(self) -> int:
        """What the columns of negative cost add up to."""
        return self.cost_of(self.costing_less(0))

    def costing_less(self, limit: float) -> Set:
        """The columns that cost less than `limit`."""
        cheap = self.bdd.false
        for cost, members in self.cost_classes.items():
            if cost < limit:
                cheap |= members
        return cheap

    def cheapest(self, columns: Set) -> int:
        """The least cost among some of the columns."""
        return next(cost for cost, members in self.costs.items() if not is_empty(members & columns))

    def cost_of(self, columns: Set) -> int:
        """The total cost of some of the columns."""
        parts = ((cost, members & columns) for cost, members in self.costs.items())
        return sum(c * self.column_axis.count(part) for c, part in parts if not is_empty(part))

    def rows_missed_by(self, chosen: Set) -> Set:
        rows = self.rows & ~self.one_entries.rows_of(chosen)
        if is_empty(self.zeros) or is_empty(rows):
            return rows
        return rows & ~self.zero_entries.rows_of(self.columns & ~chosen)

    def choose(self, columns: Set) -> ImplicitTable:
        """What is left once these columns are in the cover (Theorem 8.13)."""
        satisfied = self.one_entries.rows_of(columns & self.columns)
        return self.part(self.rows & ~satisfied, self.columns & ~columns)

    def reject(self, columns: Set) -> ImplicitTable:
        """What is left once these columns are kept out of the cover (Theorem 8.8)."""
        satisfied = self.zero_entries.rows_of(columns & self.columns)
        return self.part(self.rows & ~satisfied, self.columns & ~columns)

    def part(self, rows: Set, columns: Set) -> ImplicitTable:
        """The table of some of the rows and columns."""
        part = object.__new__(ImplicitTable)
        vars(part).update({name: getattr(self, name) for name in SHARED_BY_PARTS})
        part.rows, part.columns = rows, columns
        known = vars(self).get("rows_with_several_zeros")
        if known is not None and is_empty(known):
            part.rows_with_several_zeros = known
        return part

    def without_negative_costs(self) -> ImplicitTable:
        """Swap the 1s and 0s of each column with a negative cost, and negate that cost."""
        negative = self.costing_less(0)
        if is_empty(negative):
            return self
        costs: dict[Cost, Set] = {}
        for cost, members in self.cost_classes.items():
            costs[abs(cost)] = costs.get(abs(cost), self.bdd.false) | members
        flipped = ImplicitTable(
            self.bdd,
            self.row_axis.names,
            self.column_axis.names,
            self.rows,
            self.columns,
            ones=self.bdd.ite(negative, self.zeros, self.ones),
            zeros=self.bdd.ite(negative, self.ones, self.zeros),
            costs=costs,
        )
        flipped.scale = self.scale
        flipped.row_name, flipped.column_name = self.row_name, self.column_name
        return flipped

    def __reduce__(self) -> tuple[Any, ...]:
        """A manager cannot be pickled, so the copy has one of its own, and default names."""
        rows, columns = self.row_axis, self.column_axis
        names = rows.names + columns.names
        order = in_order(self.bdd, names + rows.twins + columns.twins)
        sets = [Diagram(each, names) for each in (self.rows, self.columns, self.ones, self.zeros)]
        costs = {cost: Diagram(members, names) for cost, members in self.costs.items()}
        return _unpickled, (order, rows.names, columns.names, sets, costs), {"scale": self.scale}

    def __copy__(self) -> ImplicitTable:
        return self.part(self.rows, self.columns)

    def __repr__(self) -> str:
        rows, columns = Decimal(self.row_count), Decimal(self.column_count)
        return f"<ImplicitTable: {rows:,} rows, {columns:,} columns>"


def _unpickled(
    order: list[str],
    row_vars: list[str],
    column_vars: list[str],
    sets: list[Diagram],
    costs: dict[Cost, Diagram],
) -> ImplicitTable:
    bdd = manager()
    declare(bdd, order)
    rows, columns, ones, zeros = (diagram.function_in(bdd) for diagram in sets)
    classes = {cost: diagram.function_in(bdd) for cost, diagram in costs.items()}
    return ImplicitTable(bdd, row_vars, column_vars, rows, columns, ones, zeros, classes)


SHARED_BY_PARTS = (
    *("bdd", "row_axis", "column_axis", "row_name", "column_name", "costs", "scale"),
    *("ones", "zeros", "one_entries", "zero_entries", "selected_as", "label_of"),
)
