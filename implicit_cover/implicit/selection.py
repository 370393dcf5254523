"""Picks long columns and short rows, by Lmax and Lmin (Villa §9.1 and §9.2).

These are only heuristics, so where the count is too costly any label will do.
"""

from fractions import Fraction

from implicit_cover.base.errors import require_kind
from implicit_cover.bdd.backend import Outgrown, Set
from implicit_cover.bdd.extremes import FEWEST, MOST, extreme
from implicit_cover.implicit.table import ImplicitTable

_COUNTING_STEPS, _SECONDS_PER_NODE = 200_000, 1e-5


def counting_work(table: ImplicitTable) -> float:
    nodes: int = table.ones.dag_size + table.rows.dag_size + table.columns.dag_size
    return _SECONDS_PER_NODE * min(nodes, _COUNTING_STEPS)


def longest_column(table: ImplicitTable, among: Set) -> Set:
    """One of the columns `among` with the most 1s in unate rows for its cost.

    >>> from implicit_cover import Table
    >>> table = ImplicitTable.from_table(Table.from_clauses([[1, 2], [2, 3]]))
    >>> table.column_axis.pick(longest_column(table, table.columns))
    1
    """
    require_kind(table, ImplicitTable)
    best, lowest_price = among, None
    for cost, members in table.cost_classes.items():
        try:
            columns, length = most_ones(table, members & among)
        except Outgrown:
            columns, length = members & among, 1
        if length and (lowest_price is None or Fraction(cost, length) < lowest_price):
            best, lowest_price = columns, Fraction(cost, length)
    return table.column_axis.only(table.column_axis.pick(best))


def most_ones(table: ImplicitTable, among: Set) -> tuple[Set, int]:
    """Those of some columns that meet the most keys of unate rows, and how many they meet."""
    ones = table.one_entries
    relation = ones.keys(table.unate_rows) & table.ones
    return extreme(MOST, relation, ones.key_names, among, _COUNTING_STEPS)


def shortest_rows(table: ImplicitTable, among: Set) -> Set:
    """Those of some rows that have the fewest 1s, but at least one."""
    ones = table.one_entries.keys(among) & table.ones
    if ones.dag_size * table.columns.dag_size > 10 * _COUNTING_STEPS:
        return among
    try:
        keys, _ = extreme(
            FEWEST, ones & table.columns, table.column_axis.names, None, _COUNTING_STEPS
        )
    except Outgrown:
        return among
    return among & keys
