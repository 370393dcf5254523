"""One rule or one bound at a time, on a listed or an implicit table."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from implicit_cover.base.costs import unscale
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.search import Search
from implicit_cover.base.step import Step
from implicit_cover.bdd.backend import fixed_order, is_empty
from implicit_cover.implicit import bound, reduction
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables.table import Table

_RULES = {rule.name: rule for rule in reduction.ALL_RULES}


@dataclass(frozen=True)
class AppliedRule(Step, Displayable):
    """What one rule did. The optimum of `before` is `fixed_cost` plus that of `table`."""

    fixed_cost: int | Decimal
    before: Any = field(repr=False)
    table: Any
    """What is left, of the same kind as `before`."""


def apply_rule(table: Table | ImplicitTable, rule: str) -> AppliedRule:
    """Apply one rule once, wherever it fits. No cost may be negative.

    `rule` is "essential", "unacceptable", "unnecessary", "free", "duplicate columns",
    "duplicate rows", "row dominance", "alpha dominance" or "beta dominance".

    >>> step = apply_rule(Table.from_clauses([[7], [-7, 8], [7, 9]]), "essential")
    >>> step.columns, step.rows, step.fixed_cost, step.table
    ([7], [0, 2], 1, <Table: 1 rows, 2 columns>)
    """
    if rule not in _RULES:
        raise InputError(f"there is no rule {rule!r}; the rules are {', '.join(_RULES)}")
    whole, found = _as_implicit(table), _RULES[rule]
    if not is_empty(whole.costing_less(0)):
        raise InputError("a single rule needs costs from 0; `reduce` takes any")
    with fixed_order(whole.bdd):
        step = reduction.apply(found, whole) or reduction.Effect(found, whole, whole.bdd.false)
    rows, columns = whole.rows & ~step.table.rows, whole.columns & ~step.table.columns
    cost, left = whole.cost_of(step.chosen), step.table
    chosen = found.action == "choose"
    if isinstance(table, ImplicitTable):
        fixed = unscale(cost, table.scale)
        return AppliedRule(rule, found.reason, rows, columns, chosen, fixed, table, left)
    rest = replace(left.with_names(), offset=table.offset, maximize=table.maximize)
    gone = whole.row_axis.sorted_members(rows), whole.names_of(columns)
    return AppliedRule(rule, found.reason, *gone, chosen, table.objective_value(cost), table, rest)


def lower_bound(table: Table | ImplicitTable) -> int | Decimal:
    """No cover costs less; or if the table maximizes, none is worth more.

    It is the better of two bounds: by rows that share no column, and by the longest column.

    >>> lower_bound(Table.from_clauses([[1, 2], [2, 3], [3, 1]]))
    2
    """
    whole = _as_implicit(table)
    with fixed_order(whole.bdd):
        least = bound.lower_bound(whole, Search())
    if isinstance(table, Table):
        return table.objective_value(table.offset + least)
    return unscale(least, table.scale)


def _as_implicit(table: Table | ImplicitTable) -> ImplicitTable:
    require_kind(table, Table, ImplicitTable)
    return ImplicitTable.from_table(table) if isinstance(table, Table) else table
