"""Checks a cover against the user's own BDDs with plain dd calls, and none of the engines' code."""

from collections.abc import Collection, Sequence
from typing import Any

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.implicit.constraints import Constraints
from implicit_cover.implicit.table import ImplicitTable


def checked_cost(table: ImplicitTable, selected: Sequence[Any]) -> int:
    """What the columns cost. Raises `WrongAnswer` unless they are a cover."""
    bdd, chosen, total = table.bdd, table.bdd.false, 0
    for label in map(table.column_axis.values, map(table.label_of, selected)):
        column = bdd.cube(label)
        if column & table.columns & ~chosen == bdd.false:
            raise WrongAnswer(f"{label} is no column, or is chosen twice")
        total += next(c for c, members in table.costs.items() if column & members != bdd.false)
        chosen |= column
    names = table.column_axis.names
    open_rows = table.rows & ~bdd.exist(names, table.ones & chosen)
    open_rows &= ~bdd.exist(names, table.zeros & table.columns & ~chosen)
    if open_rows != bdd.false:
        raise WrongAnswer(f"row {bdd.pick(open_rows, set(table.row_axis.names))} is not satisfied")
    return total


def checked_assignment_cost(problem: Constraints, true: Collection[str]) -> int:
    """What the true variables cost. Raises `WrongAnswer` if they break a constraint."""
    bdd = problem.bdd
    assignment = bdd.cube(dict.fromkeys(problem.costs, False) | dict.fromkeys(true, True))
    for number, constraint in enumerate(problem.constraints, 1):
        if constraint & assignment == bdd.false:
            raise WrongAnswer(f"constraint {number} is not satisfied")
    return sum(problem.costs[name] for name in true)
