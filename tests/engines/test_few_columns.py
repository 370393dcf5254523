"""Tables with many rows over few columns, whose rows come on demand."""

import itertools
import math

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import few_columns
from implicit_cover.implicit import Subsets
from implicit_cover.implicit.checker import checked_cost
from tests.implicit.forms import general_tables, optimum


@pytest.mark.native
@given(general_tables(max_zeros=0), st.sampled_from([-1000, 1000]))
def test_any_table_without_zeros_has_the_optimum_of_brute_force(table, steps):
    search = Search("cdcl")
    with pytest.MonkeyPatch.context() as patch, search.running():
        patch.setattr(few_columns, "_STEPS", steps)
        few_columns.search(table, Options(), search)
    assert search.lower == search.upper == optimum(table)
    if search.best is not None:
        assert checked_cost(table, list(map(table.selected_as, search.best))) == search.upper


@settings(max_examples=12)
@given(st.lists(st.integers(-1, 4), min_size=5, max_size=5), st.integers(0, 9))
def test_a_hitting_table_has_the_optimum_of_brute_force(costs, least):
    every = [set(own) for size in range(6) for own in itertools.combinations(range(5), size)]
    heavy = [own for own in every if sum(own) >= least]
    hitting = (own for own in every if all(own & other for other in heavy))
    best = min((sum(costs[at] for at in own) for own in hitting), default=math.inf)
    sets = Subsets(range(5)).weighing({at: at for at in range(5)}, at_least=least)
    result = ic.solve(sets.hitting_table(dict(enumerate(costs))))
    assert result.cost == (best if best < math.inf else None)
    assert result.cost is None or all(own & set(result.selected) for own in heavy)


def test_the_cheapest_layer_hits_a_billion_paths():
    dag = networkx.DiGraph(
        ((layer, a), (layer + 1, b)) for layer in range(14) for a in range(4) for b in range(4)
    )
    paths = Subsets.paths(dag, [(0, at) for at in range(4)], [(14, at) for at in range(4)])
    result = ic.solve(paths.hitting_table({node: 1 + abs(node[0] - 9) for node in dag}))
    assert (result.status, result.stats["rows"]) == ("optimal", 4**15)
    assert sorted(result.selected) == [(9, at) for at in range(4)]
