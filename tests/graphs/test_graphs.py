import networkx
import pytest

import implicit_cover as ic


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


@pytest.mark.parametrize("engine", ["auto", "implicit", "labels"])
@pytest.mark.parametrize(
    ("graph", "colours"),
    [(networkx.mycielski_graph(4), 4), (networkx.cycle_graph(31), 3), (networkx.Graph(), 0)],
)
def test_colouring(graph, colours, engine):
    result = ic.graphs.colour(graph, engine)
    assert (result.status, result.cost) == ("optimal", colours)
    assert sorted(node for nodes in result.selected for node in nodes) == sorted(graph)
    assert not any(graph.subgraph(nodes).edges for nodes in result.selected)


def test_a_loop_cannot_be_coloured_and_a_list_is_no_graph():
    assert ic.graphs.colour(networkx.Graph([(1, 1)])).status == "infeasible"
    with pytest.raises(ic.InputError, match="networkx graph"):
        ic.graphs.colour([(1, 2)])
