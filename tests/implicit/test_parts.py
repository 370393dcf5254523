from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.implicit.reduction import ALL_RULES

tables = st.builds(
    ic.Table.from_clauses,
    st.lists(st.lists(st.sampled_from([3, 4, 5, 6, 7, -3, -4, -5]), max_size=3), max_size=7),
    st.dictionaries(st.integers(3, 7), st.sampled_from([0, 2, 0.5])),
)


def optimum(table):
    costs = (
        table.objective_value(table.cost_of(bytes(cover)))
        for cover in product([False, True], repeat=table.column_count)
        if all(any(cover[abs(at) - 1] == (at > 0) for at in row) for row in table.rows())
    )
    return (max if table.maximize else min)(costs, default=None)


@pytest.mark.parametrize("rule", [rule.name for rule in ALL_RULES])
@given(tables, st.booleans())
def test_one_rule_on_a_listed_table_keeps_its_optimum_and_names(rule, table, maximize):
    table = replace(table, maximize=maximize)
    step = ic.implicit.apply_rule(table, rule)
    rest = optimum(step.table)
    assert optimum(table) == (None if rest is None else step.fixed_cost + rest)
    assert sorted([*step.columns, *step.table.names]) == list(table.names)
    assert len(step.rows) + step.table.row_count == table.row_count


@given(tables)
def test_the_bound_of_a_listed_table_is_in_its_own_units(table):
    bound = ic.implicit.lower_bound(table)
    assert bound == ic.implicit.lower_bound(ic.ImplicitTable.from_table(table))
    assert optimum(table) is None or bound <= optimum(table)


def test_the_search_tree_is_in_the_tables_own_units():
    ring = ic.Table.from_clauses([[1, 2], [2, 3], [3, 1]], dict.fromkeys([1, 2, 3], 0.25))
    plain = {"greedy": False, "reduce": False}
    tree = ic.implicit.search_tree(ic.ImplicitTable.from_table(ring), options=plain)
    assert tree.cost == ic.solve(ring).cost == 0.5
    assert tree.nodes[0].decision == "cost below 0.63"
    assert [node.bound for node in tree.nodes if node.outcome == "cover"] == [0.5]


def test_a_rule_that_does_not_fit_is_refused():
    with pytest.raises(ic.InputError, match="the rules are unacceptable, essential"):
        ic.implicit.apply_rule(ic.Table.from_clauses([[1]]), "magic")
    with pytest.raises(ic.InputError, match="costs from 0"):
        ic.implicit.apply_rule(ic.Table.from_clauses([[1]], {1: -1}), "essential")
