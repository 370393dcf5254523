"""An implicit table in compiled form, on which the column that is worth most can be found.

That takes one longest path if each row's 1s are those of one column variable. So a row that is
such a variable in disguise is unmasked, and another row gets a variable of its own if the BDD of
the columns can afford it. Any row that is left makes pricing a search.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from implicit_cover._native.pricing import Family, Rows
from implicit_cover.bdd.axis import Axis, Label
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set, declare_below, in_order
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.table import ImplicitTable

_FEW_VARIABLES = 14
"""With no more, a search of all columns is as quick as anything cleverer."""
_MOST_NEW_NODES = 1_000_000
"""Copying more than these out of dd takes seconds."""


class PricedTable:
    def __init__(self, table: ImplicitTable, first_rows: Sequence[Label], node_budget: int) -> None:
        """The first rows get the numbers from 0."""
        self._table = table
        functions = [self._ones_of(row) for row in first_rows]
        classes, names = table.cost_classes, table.column_axis.names
        if len(names) > _FEW_VARIABLES:
            functions = [_unmasked(function, table) for function in functions]
            with suppress(Outgrown):
                budget = NodeBudget(table.bdd, min(node_budget, _MOST_NEW_NODES))
                classes, functions, more = _with_own_variables(classes, functions, budget)
                names = (*names, *more)
        self._names = in_order(table.bdd, names)
        self._numbers = {name: number for number, name in enumerate(self._names)}
        self._bits = [table.column_axis.bits.get(name, 0) for name in self._names]
        self.families = {}
        for cost, members in classes.items():
            is_copied = members == table.columns
            diagram = table.column_diagram if is_copied else Diagram(members, names)
            self.families[cost] = Family.of_bdd(diagram, range(len(names)))
        self.rows = Rows(len(names))
        for function in functions:
            self._add(function)

    def add_row(self, row: Label) -> int:
        return self._add(self._ones_of(row))

    def label_of(self, variables: Iterable[int]) -> Label:
        return sum(map(self._bits.__getitem__, variables))

    def _ones_of(self, row: Label) -> Set:
        return self._table.row_axis.at(self._table.ones, row)

    def _add(self, function: Set) -> int:
        diagram = Diagram(function, function.support)
        return self.rows.add(diagram, [self._numbers[name] for name in diagram.names])


def distinct_unate_rows(table: ImplicitTable) -> Set:
    """One of each group of rows without a 0 whose labels differ only where the 1s do not look."""
    unread = [name for name in table.row_axis.names if name not in table.one_entries.key_names]
    axis = Axis(table.bdd, unread)
    return table.unate_rows & ~axis.exists_twin(axis.twin(table.unate_rows), axis.twin_first)


def _is_literal(function: Set) -> bool:
    return len(function.support) == 1


def _unmasked(function: Set, table: ImplicitTable) -> Set:
    """The variable that equals the function on all columns, if there is one."""
    if len(function.support) <= _FEW_VARIABLES or (own := function & table.columns).var is None:
        return function
    axis = table.column_axis
    for name, value in axis.values(axis.pick(own)).items():
        variable = table.bdd.var(name)
        if value and own <= variable and own == variable & table.columns:
            return variable
    return function


def _with_own_variables(
    classes: dict[int, Set], functions: list[Set], budget: NodeBudget
) -> tuple[dict[int, Set], list[Set], list[str]]:
    """Each new variable stands below the last one that its function reads, and equals it."""
    wanted = [at for at in dict.fromkeys(functions) if at.var is not None and not _is_literal(at)]
    if not wanted:
        return classes, functions, []
    bdd, names = wanted[0].bdd, {}
    for function in wanted:
        names[function] = name = f"row#{len(bdd.vars)}"
        declare_below(bdd, {name: in_order(bdd, function.support)[-1]})
    classes = dict(classes)
    for function in sorted(wanted, key=lambda at: -bdd.level_of_var(names[at])):
        with budget.enforced():
            definition = bdd.var(names[function]).equiv(function)
            classes = {cost: members & definition for cost, members in classes.items()}
    literals = [bdd.var(names[at]) if at in names else at for at in functions]
    return classes, literals, list(names.values())
