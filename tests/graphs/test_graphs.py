import random
from functools import partial
from itertools import combinations

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover._native import colours
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.graphs import cliques
from implicit_cover.graphs.colouring.bounds import prove_by_mycielski
from implicit_cover.graphs.colouring.by_price import search_by_price
from implicit_cover.graphs.colouring.by_sat import from_below
from implicit_cover.graphs.colouring.reduction import completed, core_and_rest
from implicit_cover.graphs.colouring.routes import search_colouring
from implicit_cover.graphs.numbered import mask_of, neighbours_of, subgraph


def test_covers_of_the_petersen_graph():
    graph = networkx.relabel_nodes(networkx.petersen_graph(), "n{}".format)
    nodes = ic.solve(ic.graphs.vertex_cover_table(graph)).selected
    assert len(nodes) == 6
    assert all(u in nodes or v in nodes for u, v in graph.edges)
    edges = ic.solve(ic.graphs.edge_cover_table(graph)).selected
    assert networkx.is_perfect_matching(graph, set(edges))
    nodes = ic.solve(ic.graphs.dominating_set_table(graph)).selected
    assert len(nodes) == 3
    assert networkx.is_dominating_set(graph, nodes)


def test_weights_loops_directions_and_parallel_edges():
    star = networkx.star_graph(3)
    star.nodes[0]["price"] = 3.5
    assert ic.solve(ic.graphs.vertex_cover_table(star, "price")).selected == [1, 2, 3]
    assert ic.solve(ic.graphs.vertex_cover_table(networkx.Graph([(5, 5)]))).selected == [5]
    inward = networkx.DiGraph([(1, 0), (2, 0)])
    assert ic.solve(ic.graphs.dominating_set_table(inward)).selected == [1, 2]
    parallel = networkx.MultiGraph([(0, 1, {"km": 4}), (0, 1, {"km": 2})])
    assert ic.solve(ic.graphs.edge_cover_table(parallel, "km")).selected == [(0, 1, 1)]
    assert ic.solve(ic.graphs.edge_cover_table(networkx.empty_graph(1))).status == "infeasible"


@pytest.mark.parametrize("engine", ["auto", "implicit", "labels", "sat", "price"])
@pytest.mark.parametrize(
    ("graph", "fewest"),
    [(networkx.mycielski_graph(4), 4), (networkx.cycle_graph(31), 3), (networkx.Graph(), 0)],
)
def test_colouring(graph, fewest, engine):
    result = ic.graphs.colour(graph, engine)
    assert (result.status, result.cost) == ("optimal", fewest)
    assert sorted(node for nodes in result.selected for node in nodes) == sorted(graph)
    assert not any(graph.subgraph(nodes).edges for nodes in result.selected)


def test_a_loop_cannot_be_coloured_and_a_list_is_no_graph():
    assert ic.graphs.colour(networkx.Graph([(1, 1)])).status == "infeasible"
    with pytest.raises(ic.InputError, match="networkx graph"):
        ic.graphs.colour([(1, 2)])


@st.composite
def graphs(draw, most=8):
    nodes = range(1, draw(st.integers(1, most)) + 1)
    rng, density = draw(st.randoms(use_true_random=True)), draw(st.sampled_from([0.3, 0.5, 0.8]))
    graph = networkx.empty_graph(nodes)
    graph.add_edges_from(pair for pair in combinations(nodes, 2) if rng.random() < density)
    for node in nodes:
        graph.nodes[node]["weight"] = rng.choice([1, 1, 2, 5, -1])
    return graph


def chromatic_number(graph):
    def extends(colours, count):
        node = next((node for node in graph if node not in colours), None)
        free = set(range(count)) - {colours.get(other) for other in graph.adj.get(node, ())}
        first_new = max(colours.values(), default=-1) + 1
        return node is None or any(
            extends(colours | {node: at}, count) for at in free if at <= first_new
        )

    return next(count for count in range(len(graph) + 1) if extends({}, count))


@pytest.mark.native
@settings(max_examples=settings().max_examples // 2)
@given(graphs(most=13))
def test_each_way_to_colour_matches_brute_force(graph):
    fewest, neighbours = chromatic_number(graph), neighbours_of(graph)

    def check(event):
        if isinstance(event, Found):
            assert all(event.answer[u - 1] != event.answer[v - 1] for u, v in graph.edges)
            assert len(set(event.answer)) <= event.cost
        elif isinstance(event, Proved):
            assert event.lower <= fewest

    def result_of(way):
        search = Search("test", check)
        search.offer(len(graph), list(range(len(graph))))
        search.prove(1)
        with search.attempt(work=5) as attempt:
            way(attempt)
        return search.lower, search.upper

    masks = [mask_of(own, len(graph)) for own in neighbours]
    assert result_of(partial(from_below, neighbours, [0], 0)) == (fewest, fewest)
    assert result_of(partial(search_by_price, neighbours, Options())) == (fewest, fewest)
    assert result_of(partial(search_colouring, neighbours, "auto", Options())) == (fewest, fewest)
    assert result_of(partial(prove_by_mycielski, masks))[0] <= fewest
    if fewest > 1:
        found = colours.Tabu(neighbours, range(len(graph)), fewest, 0).run(10**7)
        check(Found(fewest, found, "tabu"))


@given(graphs(), st.integers(0, 4))
def test_removed_vertices_need_no_further_colour(graph, lower):
    neighbours = neighbours_of(graph)
    core, gone = core_and_rest(neighbours, lower)
    of_core = colours.colour_by_saturation(subgraph(neighbours, core))
    whole = completed(neighbours, core, gone, of_core)
    assert all(whole[u - 1] != whole[v - 1] for u, v in graph.edges)
    assert max(whole) <= max([lower - 1, *of_core, 0])


def test_a_graph_without_triangles_is_bounded_by_its_mycielski_subgraphs():
    graph = networkx.mycielski_graph(7)
    order = random.Random(1).sample(list(graph), len(graph))
    shuffled = networkx.empty_graph(order)
    shuffled.add_edges_from(graph.edges)
    result = ic.graphs.colour(shuffled, time_limit=20)
    assert (result.status, result.cost, len(result.stats["clique"])) == ("optimal", 7, 2)


HOLDS = {
    "vertex-cover": lambda graph, own: all(u in own or v in own for u, v in graph.edges),
    "independent-set": lambda graph, own: not graph.subgraph(own).edges,
    "clique": lambda graph, own: all(graph.has_edge(*pair) for pair in combinations(own, 2)),
    "dominating-set": networkx.is_dominating_set,
}


@pytest.mark.parametrize("problem", [*HOLDS, "clique by parts"])
@settings(max_examples=settings().max_examples // 3)
@given(graph=graphs(most=7))
def test_sets_of_nodes_match_brute_force(problem, graph):
    with pytest.MonkeyPatch.context() as patch:
        if problem == "clique by parts":
            problem = "clique"
            patch.setattr(cliques, "_MOST_MISSING_EDGES", -1)
        result = ic.graphs.solve(graph, problem, weight="weight")
    subsets = (own for size in range(len(graph) + 1) for own in combinations(graph, size))
    weights = [
        sum(graph.nodes[at]["weight"] for at in own)
        for own in subsets
        if HOLDS[problem](graph, own)
    ]
    best = (max if problem in ("clique", "independent-set") else min)(weights)
    assert (result.status, result.cost) == ("optimal", best)
