import itertools
import math

import pytest
from hypothesis import given

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import NodeBudget
from implicit_cover.implicit import reduction
from implicit_cover.implicit.bound import beyond_the_limit, independent_rows
from implicit_cover.implicit.rules.column_dominance import beta_dominated_columns
from implicit_cover.implicit.rules.duplicates import duplicate_rows
from implicit_cover.implicit.rules.row_dominance import dominated_rows
from tests import referee
from tests.implicit.forms import general_tables, holds, implicit_tables, optimum, spelled_out

RULES = [rule for rule in vars(reduction).values() if isinstance(rule, reduction.Rule)]


def assert_each_rule_keeps_the_optimum(table):
    best = optimum(table)
    for rule in RULES:
        if step := reduction.apply(rule, table):
            assert optimum(step.table) + table.cost_of(step.chosen) == best, rule.name


@given(implicit_tables())
def test_each_rule_keeps_the_optimum(table):
    assert_each_rule_keeps_the_optimum(table)


@given(general_tables(costs=(-2, -1, 0, 1, 3)))
def test_the_rules_and_the_bound_allow_for_negative_costs(table):
    assert_each_rule_keeps_the_optimum(table)
    assert ic.implicit.lower_bound(table) <= optimum(table)


def beta_dominates(rows, costs, rival, column):
    """Villa's Definition 5.5."""
    both = {rival, -rival, column, -column}
    witnesses = [row - both for row in rows if -column in row and -rival not in row]
    return (
        costs[rival - 1] <= costs[column - 1]
        and all(rival in row for row in rows if column in row)
        and all(-column in r or any(w <= r for w in witnesses) for r in rows if -rival in r)
    )


@given(implicit_tables())
def test_beta_dominance_finds_what_its_definition_does(table):
    listed, labels = spelled_out(table)
    rows, numbers = list(map(set, listed.rows())), range(1, listed.column_count + 1)
    pairs = {
        pair
        for pair in itertools.permutations(numbers, 2)
        if beta_dominates(rows, listed.costs, *pair)
    }
    dominated = beta_dominated_columns(table)
    found = {at for at in numbers if holds(dominated, labels[at - 1])}
    beaten = {column for _, column in pairs}
    assert {column for rival, column in pairs if rival not in beaten} <= found
    assert all(any((rival, at) in pairs for rival in set(numbers) - found) for at in found)


@given(implicit_tables())
def test_row_rules_leave_one_of_each_row_that_they_must(table):
    rows = set(map(frozenset, spelled_out(table)[0].rows()))
    least = {row for row in rows if not any(other < row for other in rows)}
    for rule, expected in ((duplicate_rows, rows), (dominated_rows, least)):
        left = spelled_out(table.part(table.rows & ~rule(table), table.columns))[0]
        assert (left.row_count, set(map(frozenset, left.rows()))) == (len(expected), expected)


@given(implicit_tables())
def test_no_rule_applies_to_the_core(table):
    budget = NodeBudget(table.bdd, 10**6)
    core = reduction.reduced(table, reduction.rules_for(Options()), budget, Search())
    assert core.cost + optimum(core.table) == optimum(table)
    if not reduction.has_empty_row(core.table):
        assert not any(reduction.apply(rule, core.table) for rule in RULES)


@given(implicit_tables())
def test_the_limit_bound_spares_every_optimum(table):
    listed, labels = spelled_out(table)
    best, rows = referee.optimum(listed), independent_rows(table, Search())
    assert ic.implicit.lower_bound(table) <= best
    if best < math.inf:
        hopeless = beyond_the_limit(table, rows, best + 1 - sum(row.cost for row in rows))
        for cover in referee.optimal_covers(listed):
            assert not any(holds(hopeless, label) for label in itertools.compress(labels, cover))


@given(implicit_tables())
def test_blocks_share_the_rows_and_the_cost(table):
    blocks = list(ic.implicit.blocks(table))
    assert sum(block.row_count for block in blocks) == table.row_count
    assert sum(map(optimum, blocks)) == optimum(table)


@pytest.mark.parametrize(
    ("clauses", "cost"),
    [
        ([[1, 2], [-1, -2]], 1),
        ([[-1, -2], [1, 2], [-2]], 1),
        ([[1, -3], [2, 3], [1, -2]], 2),
        ([[1], [2], [-1, 3, 4], [-2, 3, 4]], 3),
        ([[1], [-1, 2]], 2),
    ],
)
def test_tables_on_which_the_printed_rules_fail(clauses, cost):
    table = ic.ImplicitTable.from_table(ic.Table.from_clauses(clauses))
    assert optimum(table) == cost
    assert_each_rule_keeps_the_optimum(table)


def test_a_rule_that_outgrows_its_budget_is_skipped():
    ring = ic.Table.from_clauses([[at, at % 9 + 1] for at in range(1, 10)])
    result = ic.solve(ring, "implicit", options={"node_budget": 1})
    assert (result.status, result.cost) == ("optimal", 5)
    assert any("skipped" in remark for remark in result.stats["remarks"])
