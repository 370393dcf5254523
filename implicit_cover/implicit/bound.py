"""Lower bounds from rows that share no column (Villa §9.3), and what they rule out (§4.6)."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from implicit_cover.base.search import Bound, Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import Outgrown, Set, is_empty
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.selection import counting_work, most_ones, shortest_rows
from implicit_cover.implicit.table import ImplicitTable

_MAX_ROWS = 1000
"""A table may have more independent rows than can be listed."""


@dataclass(frozen=True)
class IndependentRow:
    label: Label
    columns: Set
    cost: int
    """What the cheapest of its columns costs."""


def independent_rows(table: ImplicitTable, search: Search[Any]) -> list[IndependentRow]:
    """Unate rows of which no two share a column, chosen greedily with the shortest first."""
    axis, ones = table.row_axis, table.one_entries
    left = table.unate_rows & ones.rows_of(table.columns)
    shortest, found = table.bdd.false, list[IndependentRow]()
    while not is_empty(left) and len(found) < _MAX_ROWS:
        if is_empty(shortest := shortest & left):
            search.spend(counting_work(table))
            shortest = shortest_rows(table, left)
        label = axis.pick(shortest)
        columns = axis.at(table.ones, label) & table.columns
        found.append(IndependentRow(label, columns, table.cheapest(columns)))
        left &= ~ones.rows_of(columns)
    return found


def capacities(table: ImplicitTable) -> tuple[int, dict[int, int]]:
    """How many distinct unate rows there are, and the most that a column of each cost meets."""
    ones = table.one_entries
    demand = Diagram(ones.keys(table.unate_rows), ones.key_names).count()
    capacity = dict.fromkeys(table.cost_classes, demand)
    with suppress(Outgrown):
        for cost, members in table.cost_classes.items():
            capacity[cost] = most_ones(table, members)[1]
    return demand, capacity


def bulk_bound(demand: int, capacity: Mapping[int, int]) -> int:
    """No row comes cheaper than at the best column's cost per row."""
    return min((-(-demand * cost // most) for cost, most in capacity.items() if most), default=0)


def lower_bound(table: ImplicitTable, search: Search[Any]) -> int:
    """No cover costs less. This is the better of the independent-set bound and `bulk_bound`."""
    one_by_one = sum(max(row.cost, 0) for row in independent_rows(table, search))
    return table.least_cost + max(bulk_bound(*capacities(table)), one_by_one)


def beyond_the_limit(table: ImplicitTable, rows: list[IndependentRow], slack: Bound) -> Set:
    """Columns that no cover has if it exceeds the rows' bound by less than `slack`.

    Theorem 4.4 gives those outside the rows. A column inside one pays only what it costs more than
    that row's cheapest.
    """
    affordable = table.costing_less(slack)
    for row in rows:
        affordable |= row.columns & table.costing_less(slack + row.cost)
    return table.columns & ~affordable
