"""Applies the rules until only the cyclic core is left (Villa, Figure 7)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set, is_empty
from implicit_cover.implicit.rules.column_dominance import (
    alpha_dominated_columns,
    beta_dominated_columns,
)
from implicit_cover.implicit.rules.duplicates import duplicate_columns, duplicate_rows
from implicit_cover.implicit.rules.essential import essential_columns
from implicit_cover.implicit.rules.free import free_columns
from implicit_cover.implicit.rules.row_dominance import dominated_rows
from implicit_cover.implicit.rules.unacceptable import unacceptable_columns
from implicit_cover.implicit.rules.unnecessary import unnecessary_columns
from implicit_cover.implicit.table import ImplicitTable

_STEPS_PER_NODE = 20
"""A conjunction may take this many steps for each node of the budget."""
_NODES_WHILE_SOLVING = 2_000_000
_SECONDS_PER_NODE = 2e-6
_SECONDS_PER_RULE = 2e-4


@dataclass(frozen=True)
class Rule:
    name: str
    find: Callable[[ImplicitTable], Set]
    action: Literal["choose", "reject", "drop rows"]
    reason: str
    pairwise: bool = False
    """It compares every two rows or columns, which costs far more than the other rules."""


UNACCEPTABLE = Rule("unacceptable", unacceptable_columns, "reject", "its 0 is a row's only entry")
ESSENTIAL = Rule("essential", essential_columns, "choose", "its 1 is a row's only entry")
UNNECESSARY = Rule("unnecessary", unnecessary_columns, "reject", "it has no 1")
FREE = Rule("free", free_columns, "choose", "it costs nothing and has no 0")
DUPLICATE_COLUMNS = Rule(
    "duplicate columns", duplicate_columns, "reject", "an equal column costs no more", True
)
DUPLICATE_ROWS = Rule("duplicate rows", duplicate_rows, "drop rows", "an equal row stays", True)
ROW_DOMINANCE = Rule("row dominance", dominated_rows, "drop rows", "it contains another row", True)
ALPHA = Rule(
    "alpha dominance",
    alpha_dominated_columns,
    "reject",
    "a column that costs no more has all its 1s and no other 0",
    True,
)
BETA = Rule(
    "beta dominance",
    beta_dominated_columns,
    "reject",
    "a column that costs no more has all its 1s and demands no more",
    True,
)
SIMPLE_RULES = (UNACCEPTABLE, ESSENTIAL, UNNECESSARY, FREE)
ALL_RULES = (*SIMPLE_RULES, DUPLICATE_COLUMNS, DUPLICATE_ROWS, ROW_DOMINANCE, ALPHA, BETA)


def rules_for(options: Options) -> list[Rule]:
    """Cheap rules first. Dominance removes duplicates too, so their rules stand in for it."""
    if not options.reduce:
        return []
    columns = {"none": [DUPLICATE_COLUMNS], "alpha": [ALPHA], "beta": [ALPHA, BETA]}
    first, *later = columns[options.dominance]
    return [
        *SIMPLE_RULES,
        first,
        ROW_DOMINANCE if options.row_dominance else DUPLICATE_ROWS,
        *later,
    ]


def budget_while_solving(table: ImplicitTable, options: Options) -> NodeBudget:
    """A search can do without any reduction, so it gives up on one sooner than `reduce` does."""
    return NodeBudget(table.bdd, min(options.node_budget, _NODES_WHILE_SOLVING))


@dataclass(frozen=True)
class Effect:
    """One rule that removed something."""

    rule: Rule
    table: ImplicitTable
    """What is left."""
    chosen: Set
    """The columns that it put into the cover."""


def has_empty_row(table: ImplicitTable) -> bool:
    return not is_empty(table.unate_rows & ~table.one_entries.rows_of(table.columns))


def steps(
    table: ImplicitTable, rules: Sequence[Rule], budget: NodeBudget, search: Search[Any]
) -> Iterator[Effect]:
    """Reduce until no rule applies or a row is empty. A rule that outgrows the budget is skipped.

    Before each pairwise rule, the others run until they find nothing.
    """
    untried, skipped = list(rules), set()
    while untried and not has_empty_row(table):
        rule = untried.pop(0)
        # If their common first step is too large, no pairwise rule has a chance.
        at_stake = [rule, *(other for other in untried if other.pairwise and rule.pairwise)]
        try:
            with budget.enforced():
                search.spend(_work(rule, table, budget))
                at_stake = [rule]
                step = apply(rule, table)
        except Outgrown:
            for other in at_stake:
                search.remark(f"skipped the rule {other.name!r}, which outgrew the node budget")
            skipped.update(at_stake)
            untried = [other for other in untried if other not in skipped]
            continue
        if step:
            yield step
            table = step.table
            simple = [other for other in rules if not other.pairwise]
            pairwise = [other for other in (*untried, *rules) if other.pairwise]
            untried = [other for other in dict.fromkeys(simple + pairwise) if other not in skipped]


def apply(rule: Rule, table: ImplicitTable) -> Effect | None:
    found, nothing = rule.find(table), table.bdd.false
    if is_empty(found):
        return None
    if rule.action == "choose":
        return Effect(rule, table.choose(found), found)
    if rule.action == "reject":
        return Effect(rule, table.reject(found), nothing)
    return Effect(rule, table.part(table.rows & ~found, table.columns), nothing)


def _work(rule: Rule, table: ImplicitTable, budget: NodeBudget) -> float:
    """Rough seconds. A conjunction may run long on few nodes, so its steps are bounded first."""
    nodes = table.rows.dag_size + table.columns.dag_size
    if rule.pairwise:
        ones = table.one_entries.within(table.rows, table.columns).dag_size
        if ones * table.ones.dag_size > _STEPS_PER_NODE * budget.nodes:
            raise Outgrown
        nodes = 10 * (nodes + ones)
    return float(_SECONDS_PER_RULE + _SECONDS_PER_NODE * nodes)


@dataclass(frozen=True)
class Core:
    table: ImplicitTable
    chosen: Set
    cost: int
    """What the chosen columns cost together."""


def reduced(
    table: ImplicitTable,
    rules: Sequence[Rule],
    budget: NodeBudget,
    search: Search[Any],
    small_enough: Callable[[ImplicitTable], bool] = lambda table: False,
) -> Core:
    chosen = table.bdd.false
    for step in steps(table, rules, budget, search):
        table, chosen = step.table, chosen | step.chosen
        if small_enough(table):
            break
    return Core(table, chosen, table.cost_of(chosen))
