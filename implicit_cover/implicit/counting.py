"""Counts the optimal covers of a table that is too large to list.

A cover of k columns is k labels in rising order, so all such covers form one BDD over k copies of
the column variables.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from implicit_cover.base.errors import TooLarge
from implicit_cover.bdd.backend import (
    NodeBudget,
    Outgrown,
    Set,
    and_exists,
    declare,
    in_order,
    is_empty,
    manager,
    substitute,
)
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.table import ImplicitTable

_MAX_COVER = 24


def count_covers(table: ImplicitTable, cost: int, node_budget: int) -> int:
    """The number of covers with exactly this cost. No column's cost is negative."""
    cheapest = min(table.cost_classes, default=1)
    most = min(cost // cheapest, table.column_count) if cheapest else table.column_count
    try:
        if most > _MAX_COVER:
            raise Outgrown
        return sum(_Tuples(table, size).count(cost, node_budget) for size in range(most + 1))
    except Outgrown:
        raise TooLarge("the optimal covers are too large to be counted on BDDs") from None


class _Tuples:
    def __init__(self, table: ImplicitTable, size: int) -> None:
        self._table, self._bdd = table, manager()
        self._names = in_order(table.bdd, table.column_axis.names)
        self._copies = [{name: f"{name}#{copy}" for name in self._names} for copy in range(size)]
        for name in in_order(table.bdd, [*table.row_axis.names, *self._names]):
            declare(self._bdd, [name, *(copy[name] for copy in self._copies if name in copy)])

    def count(self, cost: int, node_budget: int) -> int:
        with NodeBudget(self._bdd, node_budget).enforced():
            covers = self._costing(cost)
            if is_empty(covers):
                return 0
            for first, second in pairwise(self._copies):
                covers &= self._compared(first, second)[0]
            covers &= ~and_exists(self._open_rows(), covers, self._table.row_axis.names)
        return Diagram(covers, [name for copy in self._copies for name in copy.values()]).count()

    def _costing(self, cost: int) -> Set:
        by_total = {0: self._bdd.true}
        for copy in self._copies:
            longer: dict[int, Set] = defaultdict(lambda: self._bdd.false)
            for price, members in self._table.cost_classes.items():
                priced = substitute(self._imported(members), copy)
                for total, tuples in by_total.items():
                    if total + price <= cost:
                        longer[total + price] |= tuples & priced
            by_total = longer
        return by_total.get(cost, self._bdd.false)

    def _open_rows(self) -> Set:
        table = self._table
        rows, spared, ones, zeros = map(
            self._imported, (table.rows, table.columns, table.ones, table.zeros)
        )
        for copy in self._copies:
            rows &= ~substitute(ones, copy)
            spared &= ~self._compared({name: name for name in copy}, copy)[1]
        return rows & ~and_exists(zeros, spared, self._names)

    def _compared(self, first: Mapping[str, str], second: Mapping[str, str]) -> tuple[Set, Set]:
        """The relations "first < second" and "first = second"."""
        less, equal = self._bdd.false, self._bdd.true
        for name in reversed(self._names):
            left, right = self._bdd.var(first[name]), self._bdd.var(second[name])
            less, equal = self._bdd.ite(left.equiv(right), less, right), left.equiv(right) & equal
        return less, equal

    def _imported(self, function: Set) -> Set:
        return Diagram(function, function.support).function_in(self._bdd)
