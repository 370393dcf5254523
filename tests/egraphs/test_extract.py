import json
import math
import random
from decimal import Decimal
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.egraphs.reduction import reduced
from implicit_cover.egraphs.search import search_egraph
from implicit_cover.egraphs.serialized import from_json
from implicit_cover.egraphs.terms import bottom_up, choices_of
from implicit_cover.engines.lasting import search as lasting
from tests.referee import command

LOOP = {
    "nodes": {
        "one": {"op": "1", "eclass": 0, "cost": 1},
        "x": {"op": "<x>", "eclass": 1, "cost": 5.5},
        "x*1": {"op": "*", "eclass": 1, "cost": 0, "children": ["1/(1/x)", "one"]},
        "1/(1/x)": {"op": "/", "eclass": 2, "cost": 0, "children": ["x"]},
        "big": {"op": "big", "eclass": 2, "cost": 9},
    },
    "root_eclasses": [2],
}


def random_egraph(seed, classes=6):
    rng = random.Random(seed)
    costs = rng.choice([(0, 1), (0, 1, 2, 5, 9), (-3, -1, 0, 2, 4)])
    sizes = [rng.choice([1, 2, 2, 3, 3, 3, 7][: 7 - bool(at)]) for at in range(classes)]
    nodes = {}
    for eclass, size in enumerate(sizes):
        for at in range(size):
            children = [f"{rng.randrange(classes)}.0" for _ in range(rng.choice([0, 1, 1, 2, 2]))]
            cost = rng.choice(costs) + (0 if children else rng.choice([0, 6, 20]))
            nodes[f"{eclass}.{at}"] = {"eclass": str(eclass), "cost": cost, "children": children}
    return {"nodes": nodes, "root_eclasses": [str(at) for at in rng.sample(range(classes), 2)]}


def brute_force(given, names=None):
    nodes, classes = given["nodes"], {}
    for name in nodes if names is None else names:
        classes.setdefault(nodes[name]["eclass"], []).append(name)

    def below(term, eclass, path):
        """The classes of the term under this one, or None."""
        if eclass in path or eclass not in term:
            return None
        children = (nodes[child]["eclass"] for child in nodes[term[eclass]]["children"])
        parts = [below(term, child, {*path, eclass}) for child in children]
        return None if None in parts else {eclass}.union(*parts)

    def cost_of(names):
        term = dict(zip(classes, names, strict=True))
        parts = [below(term, root, ()) for root in given["root_eclasses"]]
        if None in parts:
            return math.inf
        return sum(nodes[term[eclass]]["cost"] for eclass in set().union(*parts))

    return min(map(cost_of, product(*classes.values())))


def searched(given, engine="auto"):
    egraph, search = from_json(given), Search()
    with search.running():
        search_egraph(egraph, engine, Options(), search)
    assert search.closed
    return search.upper + egraph.floor


@given(st.integers().map(random_egraph), st.sampled_from(["auto", "branch", "cdcl", "sat"]))
def test_the_search_and_the_reductions_match_brute_force(given, engine):
    best = brute_force(given)
    assert searched(given, engine) == best
    if best < math.inf:
        egraph = from_json(given)
        nodes = choices_of(egraph)
        kept = reduced(nodes, egraph.roots, bottom_up(nodes)).values()
        assert brute_force(given, [node.name for own in kept for node in own]) == best


@settings(max_examples=settings().max_examples // 3)
@given(st.integers().map(lambda seed: random_egraph(seed, classes=30)))
def test_each_role_agrees_with_branch_where_cycles_abound(given):
    best = searched(given, "branch")
    for role in lasting.SCHEDULES["is_formula", "has_cover"][1:]:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(lasting, "SCHEDULES", {(): [role.trying(0.01)]})
            assert searched(given) == best


def test_a_cycle_is_no_term_and_decimals_stay_exact():
    result = ic.egraphs.extract(LOOP)
    assert (result.status, result.cost) == ("optimal", Decimal("5.5"))
    assert result.selected == {"2": "1/(1/x)", "1": "x"}


def test_a_root_without_a_finite_term_is_named():
    nodes = {"f": {"eclass": "a", "children": ["f"]}, "g": {"eclass": "b", "subsumed": True}}
    result = ic.egraphs.extract({"nodes": nodes, "root_eclasses": ["a", "b", "none"]})
    assert result.status == "infeasible"
    assert result.stats["roots_without_a_term"] == ["a", "b", "none"]


@pytest.mark.parametrize(
    ("node", "cause"),
    [
        ('{"eclass": 1, "children": ["c"]}', "3: in the node b, the child c is no node"),
        ('{"eclass": 1, "cost": null}', "3: in the node b, 'None' is not a decimal number"),
        ('{"eclass": 1, "cost": NaN}', "3: in the node b, 'nan' is not a finite number"),
        ('{"eclass": [1]}', "3: in the node b, the id"),
        ('{"cost": 1}', "3: in the node b, the eclass is missing"),
        ('{"eclass": 1}, "a": {"eclass": 2}', "2: an object has the key 'a' twice"),
        ('{"eclass": 1, "cost": 1e60}', "beyond the limit"),
    ],
)
def test_a_bad_node_is_refused_with_its_line(node, cause, tmp_path):
    path = tmp_path / "bad.json"
    path.write_text(f'{{"root_eclasses": [1], "nodes": {{\n"a": {{"eclass": 1}},\n"b": {node}}}}}')
    with pytest.raises(ic.InputError, match=cause):
        ic.read(path)


def test_the_command_writes_a_term_that_check_accepts_and_batch_saves(tmp_path):
    (tmp_path / "loop.json").write_text(json.dumps(LOOP))
    (tmp_path / "cyclic.json").write_text('{"2": "1/(1/x)", "1": "x*1", "0": "one"}')
    assert command("extract", "loop.json", "-o", "term.json", cwd=tmp_path).returncode == 0
    assert "5.5" in command("check", "loop.json", "term.json", cwd=tmp_path).stdout
    rejected = command("check", "loop.json", "cyclic.json", cwd=tmp_path)
    assert rejected.returncode == 1
    assert "form a cycle" in rejected.stdout
    command("batch", "extract", "loop.json", "--save", "out", cwd=tmp_path)
    assert (tmp_path / "out" / "loop.json").read_text() == (tmp_path / "term.json").read_text()


def test_the_picture_marks_the_term():
    egraph = from_json(LOOP)
    picture = ic.views.draw(egraph, ic.egraphs.extract(egraph))
    assert {"<x>", "big", "*"} <= set(picture.texts)
    assert "<x>" not in picture._repr_html_()
    assert any("The term is blue" in text for text in picture.texts)


def test_a_real_egraph_gives_a_term_that_shares():
    from egglog.bindings import EGraph, RustSpan, Var

    egraph = EGraph()
    program = """
        (datatype Math (Var String) (Add Math Math :cost 2) (Mul Math Math :cost 5))
        (rewrite (Add (Mul a b) (Mul a c)) (Mul a (Add b c)))
        (let $xy (Mul (Var "x") (Var "y")))
        (let $xz (Mul (Var "x") (Var "z")))
        (let $sum (Add $xy $xz))
        (run 3)
    """
    egraph.run_program(*egraph.parse_program(program))

    def cost_of(*names):
        roots = [Var(RustSpan("", 0, 0), name) for name in names]
        return ic.egraphs.extract(json.loads(egraph.serialize(roots).to_json())).cost

    # Alone, the sum is factored. Beside its two products, it uses those.
    assert cost_of("$sum") == 6 + 2 + 5
    assert cost_of("$sum", "$xy", "$xz") == 6 + 2 + 5 + 5
