"""An equation is stored as two constraints. An LP wants it as one row."""

from collections.abc import Iterable, Sequence
from operator import neg

from implicit_cover.tables.table import Table


def paired_constraints(table: Table) -> list[tuple[int, int]]:
    """Each constraint's number, with that of the other half of its equation or -1.

    Rows are numbered first, and then inequalities. An equation is listed once.
    """
    unpaired: dict[object, int] = {}
    opposites = dict.fromkeys(range(table.row_count + len(table.inequalities)), -1)
    for number, each in enumerate(table.inequalities, table.row_count):
        if (other := unpaired.pop(_key(each.weights, each.literals, each.bound), None)) is None:
            negated = map(neg, each.literals)
            unpaired[_key(each.weights, negated, sum(each.weights) - each.bound)] = number
        else:
            opposites[other] = number
            del opposites[number]
    for number, row in enumerate(table.rows() if unpaired else ()):
        if (other := unpaired.pop(_key((1,) * len(row), row, 1), None)) is not None:
            opposites[number] = other
            del opposites[other]
    return list(opposites.items())


def _key(weights: Sequence[int], literals: Iterable[int], bound: int) -> object:
    """Equal for equal constraints. Long ones mostly have one weight, and then need no pairs."""
    if len(set(weights)) == 1:
        return weights[0], frozenset(literals), bound
    return frozenset(zip(weights, literals, strict=True)), bound
