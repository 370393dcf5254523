"""The semi-implicit form (Villa §6): a variable for each column, and a BDD for each constraint."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import partial

from implicit_cover.base.costs import Cost
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import (
    Manager,
    Set,
    declare,
    in_order,
    manager,
    substitute,
)
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.ordering import column_order
from implicit_cover.implicit.thresholds import at_least
from implicit_cover.implicit.validation import check_function, checked_variables, scaled_costs
from implicit_cover.tables.table import Cover, Inequality, Table


class Constraints(Displayable):
    """BDDs that must all hold, and what each variable costs when it is true. Costs default to 1.

    >>> import implicit_cover as ic
    >>> bdd = ic.bdd.manager()
    >>> bdd.declare("a", "b", "c")
    >>> problem = Constraints(bdd, [bdd.add_expr("a ^ b"), bdd.add_expr("a => c")], {"b": 3})
    >>> ic.solve(problem, engine="product").selected
    ['a', 'c']
    """

    def __init__(
        self, bdd: Manager, constraints: Iterable[Set], costs: Mapping[str, Cost] | None = None
    ) -> None:
        if not isinstance(costs := {} if costs is None else costs, Mapping):
            raise InputError("costs must be a dict from variable to cost")
        if not isinstance(constraints, Iterable):
            raise InputError("the constraints come as a list of BDDs")
        checked_variables(bdd, costs)
        self.bdd = bdd
        self.constraints = list(constraints)
        for number, constraint in enumerate(self.constraints, 1):
            check_function(bdd, constraint, f"constraint {number}")
        names = in_order(bdd, set(costs).union(*(each.support for each in self.constraints)))
        scaled, self.scale = scaled_costs([costs.get(name, 1) for name in names])
        self.costs = dict(zip(names, scaled, strict=True))
        """What each variable costs when it is true, in units of `1 / scale`."""

    def without_negative_costs(self) -> Constraints:
        """Negate each variable with a negative cost, and that cost."""
        negated = {name: ~self.bdd.var(name) for name, cost in self.costs.items() if cost < 0}
        flipped = copy(self)
        flipped.constraints = [substitute(each, negated) for each in self.constraints]
        flipped.costs = {name: abs(cost) for name, cost in self.costs.items()}
        return flipped

    def __copy__(self) -> Constraints:
        twin = object.__new__(Constraints)
        vars(twin).update(vars(self))
        return twin

    def __getstate__(self) -> tuple[list[Diagram], dict[str, int], int]:
        """A manager cannot be pickled, so the copy has one of its own."""
        return [Diagram(each, each.support) for each in self.constraints], self.costs, self.scale

    def __setstate__(self, state: tuple[list[Diagram], dict[str, int], int]) -> None:
        diagrams, self.costs, self.scale = state
        self.bdd = manager()
        declare(self.bdd, self.costs)
        self.constraints = [diagram.function_in(self.bdd) for diagram in diagrams]


def constraints_of(table: Table, max_nodes: int) -> Constraints:
    """A constraint for each row and inequality. A variable's name is its column's index."""
    rows = [*table.rows(), *(inequality.literals for inequality in table.inequalities)]
    order = column_order(table.column_count, [[abs(at) - 1 for at in row] for row in rows])
    bdd = manager()
    declare(bdd, map(str, order))
    functions, levels = {}, {}
    for level, column in enumerate(order):
        variable = bdd.var(str(column))
        functions[column + 1], functions[-column - 1] = variable, ~variable
        levels[column + 1] = levels[-column - 1] = level

    def clause(row: Iterable[int]) -> Set:
        function = bdd.false
        for literal in sorted(row, key=levels.__getitem__, reverse=True):
            function |= functions[literal]
        return function

    def threshold(inequality: Inequality) -> Set:
        weight = dict(zip(inequality.literals, inequality.weights, strict=True))
        terms = [(weight[at], functions[at]) for at in sorted(weight, key=levels.__getitem__)]
        return at_least(bdd, terms, inequality.bound, max_nodes)

    # dd takes time in all variables to find one support, so these bypass the constructor's checks.
    problem = Constraints(bdd, [])
    problem.constraints = [*map(clause, table.rows()), *map(threshold, table.inequalities)]
    problem.costs = {str(column): table.costs[column] for column in order}
    return problem


def cover_of(table: Table, true: Iterable[str]) -> Cover:
    """The cover for an assignment to `constraints_of(table)`."""
    cover = bytearray(table.column_count)
    for name in true:
        cover[int(name)] = 1
    return bytes(cover)


def search_as_constraints(
    engine: Callable[[Constraints, Options, Search[list[str]]], None],
    table: Table,
    options: Options,
    search: Search[Cover],
) -> None:
    with search.part(partial(cover_of, table)) as part:
        engine(constraints_of(table, options.node_budget), options, part)
