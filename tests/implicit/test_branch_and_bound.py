import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.implicit import branch_and_bound
from implicit_cover.implicit.checker import checked_cost
from tests import referee
from tests.implicit.forms import implicit_tables, optimum

OPTIONS = st.builds(
    Options,
    reduce=st.booleans(),
    dominance=st.sampled_from(["none", "alpha", "beta"]),
    row_dominance=st.booleans(),
    partition=st.booleans(),
    limit_bound=st.booleans(),
    greedy=st.booleans(),
    branching=st.sampled_from(["independent", "any"]),
)


def rings(*sizes):
    starts = [sum(sizes[:at]) + 1 for at in range(len(sizes))]
    rows = [[s + i, s + (i + 1) % n] for s, n in zip(starts, sizes, strict=True) for i in range(n)]
    return ic.ImplicitTable.from_table(ic.Table.from_clauses(rows))


@given(implicit_tables(), OPTIONS)
def test_the_search_matches_brute_force(table, options):
    search = referee.run_engine(branch_and_bound.search, table, options)
    assert search.lower == search.upper == optimum(table)
    if search.upper < math.inf:
        assert checked_cost(table, list(map(table.column_axis.values, search.best))) == search.upper


@pytest.mark.parametrize("order", [1, -1])
def test_the_rounds_end_although_a_block_beside_an_infeasible_one_prunes(order):
    ring = [[at, at % 5 + 1] for at in range(1, 6)]
    contradiction = [[6, 7], [6, -7], [-6, 7], [-6, -7]]
    table = ic.ImplicitTable.from_table(ic.Table.from_clauses((ring + contradiction)[::order]))
    assert ic.implicit.search_tree(table, options={"reduce": False}).cost is None


def test_the_tree_shows_blocks_and_a_users_own_branching():
    asked = []

    def any_candidate(table, candidates):
        asked.append(table)
        return candidates

    tree = ic.implicit.search_tree(rings(3, 5, 3), any_candidate, {"greedy": False})
    assert tree.cost == len(tree.selected) == 7
    assert [node.table for node in tree.nodes if node.outcome == "branch"] == asked
    blocks = [node for node in tree.nodes if node.decision == "block"]
    assert blocks
    assert all(tree.nodes[node.parent].outcome == "split" for node in blocks)


def test_the_tree_has_limits():
    with pytest.raises(ic.Stopped):
        ic.implicit.search_tree(rings(5, 5), options={"greedy": False}, max_nodes=1)
    with pytest.raises(ic.InputError, match="branching rule"):
        ic.implicit.search_tree(rings(5), lambda table, _: table.bdd.false, {"greedy": False})


@pytest.mark.parametrize("labels", [[0], [0, 0, 1], [0, 1, 3]])
def test_the_checker_rejects_what_is_no_cover(labels):
    table = rings(3)
    with pytest.raises(WrongAnswer):
        checked_cost(table, list(map(table.column_axis.values, labels)))
