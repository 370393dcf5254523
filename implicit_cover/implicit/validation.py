"""Refuses a malformed implicit table, and says what is wrong with it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from implicit_cover.base.costs import Cost, scale_costs
from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_TOTAL_COST
from implicit_cover.bdd.axis import Axis
from implicit_cover.bdd.backend import Manager, Set, is_empty, is_manager


def checked_variables(bdd: Manager, *groups: Iterable[str]) -> list[list[str]]:
    """Groups of declared variables that share none."""
    if not is_manager(bdd):
        raise InputError(f"a dd manager is needed, such as bdd.manager() gives, not {bdd!r:.40}")
    lists = []
    for group in groups:
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise InputError(f"variables come as a list of names, not as {group!r:.40}")
        lists.append(list(group))
        for name in lists[-1]:
            if not isinstance(name, str) or name not in bdd.vars:
                raise InputError(f"the manager has no variable {name!r:.40}")
    for name, times in Counter(name for names in lists for name in names).items():
        if times > 1:
            raise InputError(
                f"variable {name!r} is named twice; rows and columns each need their own"
            )
    return lists


def scaled_costs(costs: Sequence[Cost]) -> tuple[list[int], int]:
    scaled, scale = scale_costs(costs)
    if any(abs(cost) >= MAX_TOTAL_COST for cost in scaled):
        raise InputError("a cost is beyond the limit of 2^124")
    return scaled, scale


def check_function(bdd: Manager, function: Any, role: str) -> None:
    if getattr(function, "bdd", None) is not bdd:
        raise InputError(f"{role} must be a BDD of the given manager")


def check_support(
    bdd: Manager, function: Any, role: str, allowed: Collection[str], kind: str
) -> None:
    check_function(bdd, function, role)
    if stray := sorted(function.support.difference(allowed)):
        raise InputError(f"{role} depends on the stray variable {stray[0]!r}, no {kind} variable")


def check_entries(row_axis: Axis, column_axis: Axis, both: Set, columns: Set) -> None:
    """`both` relates each row to the labels where it has a 1 and a 0."""
    if not is_empty(rows := column_axis.exists(both, columns)):
        row = row_axis.only(row_axis.pick(rows))
        column = _one_of(column_axis, row_axis.exists(both, row) & columns)
        raise InputError(
            f"the entry of row {_one_of(row_axis, row)} and column {column} is both 0 and 1"
        )


def check_costs(axis: Axis, columns: Set, costs: Mapping[Any, Set]) -> None:
    if not isinstance(costs, Mapping):
        raise InputError("costs must be a dict from cost to set of columns")
    priced = axis.bdd.false
    for cost, members in costs.items():
        check_support(axis.bdd, members, f"the set of cost {cost}", axis.names, "column")
        if not is_empty(twice := priced & members):
            first = next(other for other in costs if not is_empty(costs[other] & twice))
            column = _one_of(axis, twice & costs[first])
            raise InputError(f"column {column} has two costs, {first} and {cost}")
        priced |= members & columns
    if not is_empty(unpriced := columns & ~priced):
        raise InputError(f"column {_one_of(axis, unpriced)} has no cost")


def _one_of(axis: Axis, labels: Set) -> str:
    """A label, as the set of its true variables."""
    values = axis.values(axis.pick(labels))
    return "{" + ", ".join(name for name, value in values.items() if value) + "}"
