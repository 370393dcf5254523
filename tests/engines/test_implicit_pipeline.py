import math
from decimal import Decimal

import networkx
import pytest
from hypothesis import given, settings

import implicit_cover as ic
from implicit_cover.engines import implicit_pipeline
from implicit_cover.engines.auto import implicit as auto
from tests import referee
from tests.implicit.forms import general_tables, spelled_out


@pytest.mark.parametrize("engine", ["auto", "implicit", "labels", "path", "branch"])
@settings(max_examples=10)
@given(table=general_tables(costs=(-2, 0, 1, 3)))
def test_solve_matches_brute_force(engine, table):
    listed, labels = spelled_out(table)
    result = ic.solve(table, engine, count=True)
    covers = referee.optimal_covers(listed)
    assert result.count == len(covers)
    if referee.optimum(listed) == math.inf:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.cost) == ("optimal", referee.optimum(listed))
        assert bytes(label in result.selected for label in labels) in covers


@pytest.mark.parametrize("listable", [10**6, -1])
@settings(max_examples=8)
@given(table=general_tables())
def test_auto_on_a_table_that_counts_as_large(listable, table):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(auto._LISTED_AT_ONCE, "lines", -1)
        patch.setitem(implicit_pipeline._LISTABLE, "lines", listable)
        patch.setattr(auto, "BEFORE_PAIRWISE_RULES", [])
        result = ic.solve(table)
    best = referee.optimum(spelled_out(table)[0])
    assert (result.status, result.cost) in (("optimal", best), ("infeasible", None))
    assert (result.cost is None) == (best == math.inf)


def test_a_huge_table_with_decimal_costs():
    ring = ic.graphs.colouring_table(networkx.cycle_graph(61))
    dear = ring.bdd.var("v0") | ring.bdd.var("v1")
    names = ring.row_axis.names, ring.column_axis.names
    costs = {0.5: ~dear, 2.25: dear}
    result = ic.solve(
        ic.ImplicitTable(ring.bdd, *names, ring.rows, ring.columns, ring.ones, None, costs)
    )
    assert (result.status, result.cost, result.engine) == ("optimal", Decimal(5), "price")
    assert result.stats["columns"] == 5_600_748_293_801


def test_a_named_explicit_engine_names_a_fitting_one():
    result = ic.solve(ic.graphs.colouring_table(networkx.cycle_graph(61)), "branch")
    assert result.status == "unknown"
    assert "labels" in result.stopped


def test_only_a_table_is_solved():
    with pytest.raises(ic.InputError, match="not a list"):
        ic.solve([[1, 2]])
