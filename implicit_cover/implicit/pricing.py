"""An implicit table in compiled form, on which the column that is worth most can be found.

That takes one longest path if each row's 1s are those of one column variable. So a row that is
such a variable in disguise is unmasked, and another row gets a variable of its own if the BDD of
the columns can afford it. Any row that is left makes pricing a search.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Axis, Label
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set, declare_below, in_order
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.table import ImplicitTable

_FEW_VARIABLES = 14
"""With no more, a search of all columns is as quick as anything cleverer."""
_MOST_NEW_NODES = 1_000_000
"""Copying more than these out of dd takes seconds."""
_SECONDS_PER_NODE, _SECONDS_PER_VISIT, _SECONDS_PER_CALL = 2e-6, 2e-7, 5e-5


class PricedTable:
    def __init__(
        self, table: ImplicitTable, ones: Iterable[Set], node_budget: int, search: Search[Any]
    ) -> None:
        """The first rows, which get the numbers from 0, have their 1s in these sets of columns."""
        functions = [_paid_for(function, search) for function in ones]
        classes, names = table.cost_classes, table.column_axis.names
        if len(names) > _FEW_VARIABLES:
            functions = [_unmasked(function, table, search) for function in functions]
            with suppress(Outgrown):
                budget = NodeBudget(table.bdd, min(node_budget, _MOST_NEW_NODES))
                classes, functions, more = _with_own_variables(classes, functions, budget, search)
                names = (*names, *more)
        self._names = in_order(table.bdd, names)
        self.numbers = {name: number for number, name in enumerate(self._names)}
        self._bits = [table.column_axis.bits.get(name, 0) for name in self._names]
        self.families = {}
        for cost, members in classes.items():
            is_copied = members == table.columns and names == table.column_axis.names
            diagram = table.column_diagram if is_copied else Diagram(members, names)
            self.families[cost] = Family.of_bdd(diagram, range(len(names)))
            search.spend(_SECONDS_PER_NODE * len(diagram))
        self.rows = Rows(len(names))
        for function in functions:
            self.add_row(function)

    def label_of(self, variables: Iterable[int]) -> Label:
        return sum(map(self._bits.__getitem__, variables))

    def add_row(self, function: Set) -> int:
        diagram = Diagram(function, function.support)
        return self.rows.add(diagram, [self.numbers[name] for name in diagram.names])


def distinct_unate_rows(table: ImplicitTable) -> Set:
    """One of each group of rows without a 0 whose labels differ only where the 1s do not look."""
    unread = [name for name in table.row_axis.names if name not in table.one_entries.key_names]
    axis = Axis(table.bdd, unread)
    return table.unate_rows & ~axis.exists_twin(axis.twin(table.unate_rows), axis.twin_first)


def ones_of(table: ImplicitTable, rows: Iterable[Label]) -> Iterator[Set]:
    return (table.row_axis.at(table.ones, row) for row in rows)


def _paid_for(function: Set, search: Search[Any]) -> Set:
    search.spend(_SECONDS_PER_CALL + _SECONDS_PER_VISIT * function.dag_size)
    return function


def _is_literal(function: Set) -> bool:
    return len(function.support) == 1


def _unmasked(function: Set, table: ImplicitTable, search: Search[Any]) -> Set:
    """The variable that equals the function on all columns, if there is one."""
    if len(function.support) <= _FEW_VARIABLES or (own := function & table.columns).var is None:
        return function
    axis, own = table.column_axis, _paid_for(own, search)
    for name, value in axis.values(axis.pick(own)).items():
        variable = table.bdd.var(name)
        if value and own <= variable and own == variable & table.columns:
            return variable
    return function


def _with_own_variables(
    classes: dict[int, Set], functions: list[Set], budget: NodeBudget, search: Search[Any]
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
        search.spend(_SECONDS_PER_VISIT * sum(members.dag_size for members in classes.values()))
    literals = [bdd.var(names[at]) if at in names else at for at in functions]
    return classes, literals, list(names.values())
