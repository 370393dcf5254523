"""Cliques by groups of later neighbours, as large graphs get them."""

import random
import time
from itertools import combinations
from unittest.mock import patch

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.graphs import api, cliques


@pytest.mark.native
@given(
    st.integers(0, 2**32),
    st.sampled_from([1, 9, 2**70]),
    st.sampled_from([0, 200, 10**9]),
    st.sampled_from([(12, 0.7), (30, 0.4)]),
)
def test_the_groups_give_the_heaviest_clique(seed, heaviest, steps, shape):
    graph, draw = networkx.gnp_random_graph(*shape, seed), random.Random(seed)
    weights = {node: max(heaviest - draw.randrange(9), 1) for node in graph}
    networkx.set_node_attributes(graph, weights, "weight")
    with patch.multiple(cliques, _MOST_MISSING_EDGES=-1, _STEPS_PER_GROUP=steps):
        result = ic.graphs.solve(graph, "clique", weight="weight")
    assert (result.status, result.cost) == ("optimal", networkx.max_weight_clique(graph)[1])


@pytest.mark.native
def test_a_sparse_graph_needs_no_table():
    graph = networkx.gnm_random_graph(1000, 50_000, seed=1)
    graph.add_edges_from(combinations(range(0, 900, 100), 2))
    with patch.object(cliques, "_search_complement", side_effect=AssertionError):
        result = ic.graphs.solve(graph, "clique")
    assert (result.status, result.selected) == ("optimal", list(range(0, 900, 100)))


@pytest.mark.parametrize(
    ("problem", "step"),
    [("clique", "neighbours_of"), ("colouring", "neighbours_of"), ("vertex-cover", "replace")],
)
def test_the_limit_also_holds_while_the_graph_is_prepared(problem, step):
    with patch.object(api, step, lambda *_, **__: time.sleep(1000)):
        result = ic.graphs.solve(networkx.path_graph(20_000), problem, time_limit=0.2)
    assert (result.status, result.stopped) == ("unknown", "time limit")


def test_nodes_keep_their_identity_through_a_worker():
    hub = object()
    graph = networkx.star_graph([hub, *range(20_000)])
    assert ic.graphs.solve(graph, "vertex-cover").selected == [hub]
