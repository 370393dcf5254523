import json

import networkx
import pytest

import implicit_cover as ic
from tests.referee import command
from tests.test_doubts import parse

RING = "c five nodes\np edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\nn 1 2.5\n"


@pytest.mark.parametrize(
    ("problem", "cost"),
    [("colouring", 3), ("vertex-cover", 3), ("clique", 3.5), ("edge-cover", 3)],
)
def test_the_command_gives_answers_that_check_accepts(tmp_path, problem, cost):
    (tmp_path / "ring.col").write_text(RING)
    flags = ["--problem", problem, "--json"]
    run = command("graph", "ring.col", *flags, "--plot", "ring.svg", cwd=tmp_path)
    assert (run.returncode, json.loads(run.stdout)["cost"]) == (0, cost)
    assert "5 nodes" in (tmp_path / "ring.svg").read_text()
    checked = command("check", "ring.col", "-", *flags, input=run.stdout, cwd=tmp_path)
    assert json.loads(checked.stdout) == {"status": "accepted", "cost": cost}


def test_check_rejects_neighbours_of_one_colour(tmp_path):
    (tmp_path / "ring.col").write_text(RING)
    run = command(
        "check", "ring.col", "-", "--problem", "colouring", input="1 3 5\n2 4\n", cwd=tmp_path
    )
    assert run.returncode == 1


def test_pace_files_are_graphs_unless_they_ask_for_a_dominating_set(tmp_path):
    for header in ("td", "ds"):
        (tmp_path / f"{header}.gr").write_text(f"p {header} 3 2\n1 2\n2 3\n")
    assert isinstance(ic.read(tmp_path / "td.gr"), networkx.Graph)
    assert isinstance(ic.read(tmp_path / "ds.gr"), ic.Table)
    run = command("batch", "graph", "td.gr", "ds.gr", "--problem", "dominating-set", cwd=tmp_path)
    assert [json.loads(line)["selected"] for line in run.stdout.splitlines()] == [[2], [2]]


def test_a_written_graph_reads_back(tmp_path):
    graph = networkx.petersen_graph()
    ic.write(graph, tmp_path / "petersen.col")
    assert networkx.is_isomorphic(ic.read(tmp_path / "petersen.col"), graph)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 2 1\ne 1 x\n", ":2: a node must be a whole number"),
        ("p edge 2 1\ne 0 1\n", ":2: nodes are numbered from 1"),
        ("p edge 2 1\nn 1 2\nn 1 3\n", ":3: node 1 has another weight"),
        ("e 1 2\n", ":1: expected 'p edge"),
    ],
)
def test_a_bad_graph_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "bad.col").write_text(text)
    with pytest.raises(ic.InputError, match=message):
        ic.read(tmp_path / "bad.col")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("# a path\n0 1\n1\t2\n", [(0, 1, None), (1, 2, None)]),
        ("cat dog 2.5\ndog cat 3\n", [("cat", "dog", 2.5)]),
        ("a b {}\nb c {'colour': 'red', 'weight': 4}\n", [("a", "b", 1), ("b", "c", 4)]),
        ("Id,Source,Target,Weight\n0,Le Mans,Rome,7\n", [("Le Mans", "Rome", 7)]),
        ("Roads,\n,\nfrom,to\na,b\n", [("a", "b", None)]),
        ("a b\t5\n", [("a", "b", 5)]),
        ("one;other\n1;2\n", [(1, 2, None)]),
        ("a,b\nb,c\n", [("a", "b", None), ("b", "c", None)]),
        ("u v\nv w\n", [("u", "v", None), ("v", "w", None)]),
        ("Le Mans\tRome\n", [("Le Mans", "Rome", None)]),
        ("p edge 2 1\nd 2 L2\nv 1 0.5 0.5\nx SEED 4\ne 1 2 1e+01\n", [(1, 2, 10)]),
    ],
)
def test_edges_as_tools_list_them(text, edges):
    assert list(parse(text, "graph").edges(data="weight")) == edges


@pytest.mark.parametrize(
    ("text", "setting", "cost"),
    [
        ("p edge 2 2\ne 1 1\ne 1 2\n", "loops=drop", 2),
        ("p edge 2 2\ne 1 1\ne 1 2\n", "loops=keep", None),
        ("a a\n", "loops=drop", 1),
        ("3 2\n3 1\n1 2\n", "header=no", 3),
        ("person,friend\nann,bo\n", "header=yes", 2),
    ],
)
def test_an_option_settles_a_doubt(text, setting, cost):
    with pytest.raises(ic.InputError, match=f"--set {setting}"):
        parse(text, "graph")
    graph = parse(text, "graph", **dict([setting.split("=")]))
    assert ic.graphs.solve(graph, "coloring").cost == cost


@pytest.mark.parametrize(
    "text", ["0 1\n1 2 3\n", "0 1 2\n1 2\n", "0 1 2 3\n", ",a,b\na,0,1\nb,1,0\n"]
)
def test_adjacency_lists_and_matrices_are_no_edge_lists(text):
    with pytest.raises(ic.InputError, match=r"^f:\d: "):
        parse(text, "graph")


@pytest.mark.parametrize(("problem", "cost"), [("coloring", 3), ("edge-cover", 3), ("clique", 3)])
def test_check_accepts_the_answer_for_named_nodes(tmp_path, problem, cost):
    loop = "sea sea 1\n" * (problem == "clique")
    (tmp_path / "g.txt").write_text(f"sea sky 1\nsky cove 2\ncove sea 5\n{loop}")
    flags = ["--problem", problem, "--json"]
    run = command("graph", "g.txt", *flags, cwd=tmp_path)
    checked = command("check", "g.txt", "-", *flags, input=run.stdout, cwd=tmp_path)
    assert json.loads(checked.stdout) == {"status": "accepted", "cost": cost}
