"""Checks a cover against the table as the user gave it. Shares no code with the engines."""

from collections.abc import Hashable, Iterable

from implicit_cover._native.tables import unsatisfied_rows
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.tables.table import Cover, Table


def checked_cost(table: Table, cover: Cover) -> int:
    """What the cover's named columns really cost, with the soft rows that they leave open.

    Raises `WrongAnswer` if they break a hard row or an inequality.
    """
    named = cover[: len(table.names)]
    if len(named) != len(table.names):
        raise WrongAnswer(f"the cover has {len(cover)} of the {len(table.names)} columns")
    total = table.offset + sum(cost for cost, on in zip(table.costs, named, strict=False) if on)
    for index in unsatisfied_rows(table.starts, table.literals, named):
        row = table.row(index)
        if not row or row[-1] <= len(named):
            name = table.row_names[index] if table.row_names else None
            raise WrongAnswer(f"row {index + 1 if name is None else name} is not satisfied")
        total += table.costs[row[-1] - 1]
    for number, inequality in enumerate(table.inequalities, 1):
        terms = zip(inequality.weights, inequality.literals, strict=True)
        reached = sum(weight for weight, at in terms if bool(named[abs(at) - 1]) == (at > 0))
        if reached < inequality.bound:
            raise WrongAnswer(f"inequality {number} is short by {inequality.bound - reached}")
    return total


def cover_of(table: Table, selected: Iterable[Hashable]) -> Cover:
    """The cover that has these entries of a result's `selected`."""
    chosen = set(table.columns_in(selected))
    unknown = chosen.difference(table.names)
    if unknown:
        raise WrongAnswer(f"the table has no column {min(unknown, key=str)!r}")
    return bytes(name in chosen for name in table.names)
