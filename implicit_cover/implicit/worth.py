"""The two steps of pricing, to be tried by hand: the longest path, and Lmax with weights."""

import math
from array import array
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.errors import InputError, TooLarge, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import Set, fixed_order, is_empty
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.pricing import PricedTable, ones_of
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.implicit.validation import check_function

_LARGEST_TOTAL = 2**59
_MOST_ROWS = 1_000_000


def longest_path(function: Set, weights: Mapping[str, Any]) -> tuple[list[str], Fraction]:
    """The true variables of the heaviest assignment that satisfies a BDD, and their weight.

    >>> from implicit_cover.bdd import manager
    >>> bdd = manager()
    >>> bdd.declare("a", "b", "c")
    >>> longest_path(bdd.add_expr("~(a & b) & ~(b & c)"), {"a": 2, "b": 3, "c": 2})
    (['a', 'c'], Fraction(4, 1))
    """
    check_function(getattr(function, "bdd", None), function, "the function")
    for name in weights.keys() - function.bdd.vars:
        raise InputError(f"{name!r} has a weight, but is no variable")
    if is_empty(function):
        raise InputError("no assignment satisfies the function")
    diagram = Diagram(function, function.support | weights.keys())
    family = Family.of_bdd(diagram, range(len(diagram.names)))
    variables, weight = heaviest_member(family, [weights.get(name, 0) for name in diagram.names])
    return [diagram.names[at] for at in variables], weight


def heaviest_member(family: Family, weights: Sequence[Any]) -> tuple[list[int], Fraction]:
    """Each variable has a weight."""
    rows = Rows(len(weights))
    for variable in range(len(weights)):
        rows.add_sum({variable: 1})
    return _heaviest(family, rows, list(map(_exact, weights)))


def weighted_lmax(
    table: ImplicitTable, prices: Mapping[Hashable, Any], among: Set | None = None
) -> tuple[Set, Fraction]:
    """The set of one column whose 1s lie in the dearest rows, and what those are worth together.

    `prices` maps the names of rows to what they are worth, by default 0. Only the columns `among`
    take part.

    >>> import implicit_cover as ic
    >>> table = ic.ImplicitTable.from_table(ic.Table.from_clauses([[1, 2], [2, 3], [3]]))
    >>> column, worth = weighted_lmax(table, {1: 0.5, 2: 1, 3: 2})
    >>> table.names_of(column), worth
    ([3], Fraction(3, 1))
    """
    require_kind(table, ImplicitTable)
    if table.row_count > _MOST_ROWS:
        raise TooLarge(f"rows are found by name only in a table with at most {_MOST_ROWS:,}")
    labels = {table.row_name(row): row for row in table.row_axis.members(table.rows)}
    for name in prices.keys() - labels.keys():
        raise InputError(f"the table has no row {name!r}")
    if among is not None:
        check_function(table.bdd, among, "among")
        table = table.part(table.rows, table.columns & among)
    if is_empty(table.columns):
        raise InputError("there is no column to choose from")
    with fixed_order(table.bdd):
        priced = PricedTable(
            table, ones_of(table, map(labels.__getitem__, prices)), Options.node_budget, Search()
        )
    exact = list(map(_exact, prices.values()))
    winners = (_heaviest(family, priced.rows, exact) for family in priced.families.values())
    variables, worth = max(winners, key=lambda winner: winner[1])
    return table.column_axis.only(priced.label_of(variables)), worth


def _exact(weight: Any) -> Fraction:
    try:
        return Fraction(str(weight))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{weight!r:.40} is not a finite number") from None


def _heaviest(
    family: Family, rows: Rows, weights: Sequence[Fraction]
) -> tuple[list[int], Fraction]:
    """Weights that need over 59 bits in a common unit are compared to that precision."""
    total = sum(map(abs, weights))
    scale: Fraction | int = math.lcm(*(weight.denominator for weight in weights))
    if total * scale > _LARGEST_TOTAL:
        scale = Fraction(_LARGEST_TOTAL) / total
    prices = array("q", [round(weight * scale) for weight in weights])
    variables, *_ = family.best(rows, prices, -2 * _LARGEST_TOTAL, 2**62)
    assert variables is not None
    return variables, sum((weights[row] for row in rows.met_by(variables)), Fraction())
