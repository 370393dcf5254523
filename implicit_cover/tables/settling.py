"""What is left of a table, inequalities included, once some columns have their values."""

from array import array
from collections.abc import Callable
from itertools import compress
from typing import NamedTuple

from implicit_cover.tables.table import Cover, Inequality, Table

FREE = 2


class Rest(NamedTuple):
    table: Table
    lift: Callable[[Cover], Cover]
    paid: int


def rest_of(table: Table, states: bytes) -> Rest:
    """`states` has 0, 1 or `FREE` for each column. An inequality that is a clause becomes a row."""
    free = [column for column, state in enumerate(states) if state == FREE]
    # Negative literals index from the end.
    images, is_true = [0] * (2 * len(states) + 1), bytearray(2 * len(states) + 1)
    for number, column in enumerate(free, 1):
        images[column + 1], images[-column - 1] = number, -number
    for literal, state in enumerate(states, 1):
        if state != FREE:
            is_true[literal if state else -literal] = True
    starts, literals, inequalities = array("q", [0]), array("i"), []
    for row in table.rows():
        if not any(map(is_true.__getitem__, row)):
            literals.extend(filter(None, map(images.__getitem__, row)))
            starts.append(len(literals))
    for each in table.inequalities:
        need = each.bound - sum(compress(each.weights, map(is_true.__getitem__, each.literals)))
        if need <= 0:
            continue
        open_literals = list(map(images.__getitem__, each.literals))
        weights = tuple(min(weight, need) for weight in compress(each.weights, open_literals))
        if min(weights, default=need) == need:
            literals.extend(filter(None, open_literals))
            starts.append(len(literals))
        else:
            inequalities.append(Inequality(weights, tuple(filter(None, open_literals)), need))

    def lift(cover: Cover) -> Cover:
        whole = bytearray(states)
        for column, chosen in zip(free, cover, strict=True):
            whole[column] = chosen
        return bytes(whole)

    costs = tuple(map(table.costs.__getitem__, free))
    paid = sum(cost for cost, state in zip(table.costs, states, strict=True) if state == 1)
    return Rest(
        Table(starts, literals, costs, range(1, len(free) + 1), tuple(inequalities)), lift, paid
    )
