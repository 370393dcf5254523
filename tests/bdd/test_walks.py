import pickle
import subprocess
import sys

import pytest
from dd import autoref
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.bdd.backend import NodeBudget, Outgrown, declare
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.bdd.paths import ShortestPaths
from tests.implicit.forms import assignments, holds, union

NAMES = list("abcde")


@st.composite
def functions(draw):
    bdd = draw(st.sampled_from([ic.bdd.manager, autoref.BDD]))()
    bdd.declare(*draw(st.permutations(NAMES)))
    cubes = st.dictionaries(st.sampled_from(NAMES), st.booleans(), min_size=1)
    return union(bdd, draw(st.lists(cubes, max_size=5)))


def models(function):
    return [{n for n in NAMES if a[n]} for a in assignments(NAMES) if holds(function, a)]


@given(functions())
def test_a_diagram_counts_lists_and_rebuilds_its_function(function):
    bits = {name: 1 << at for at, name in enumerate(NAMES)}
    expected = sorted(sum(map(bits.get, model)) for model in models(function))
    diagram = pickle.loads(pickle.dumps(Diagram(function, NAMES)))
    assert diagram.count() == len(expected)
    assert sorted(diagram.members(bits)) == sorted(diagram.all_members(bits)) == expected
    assert diagram.function_in(function.bdd) == function


@given(functions())
def test_lmax_and_lmin_hold_in_any_order(function):
    labels = assignments("abc")
    counts = [sum(holds(function, label | r) for r in assignments("de")) for label in labels]
    for extreme, choose in ((ic.implicit.lmax, max), (ic.implicit.lmin, min)):
        best = choose(filter(None, counts), default=0)
        winners = [label for label, n in zip(labels, counts, strict=True) if n and n == best]
        assert extreme(function, ["d", "e"]) == (union(function.bdd, winners), best)
        best = choose(filter(None, counts[4:]), default=0)
        assert extreme(function, ["d", "e"], among=function.bdd.var("a"))[1] == best


@given(functions(), st.lists(st.integers(0, 2), min_size=5, max_size=5))
def test_shortest_paths_are_the_cheapest_models(function, prices):
    costs = dict(zip(NAMES, prices, strict=True))
    paths = ShortestPaths(function, NAMES, costs)
    totals = [(sum(map(costs.get, model)), sorted(model)) for model in models(function)]
    cheapest = sorted(model for total, model in totals if total == min(totals)[0])
    assert sorted(map(sorted, paths)) == cheapest
    assert paths.count() == len(cheapest)
    if cheapest:
        assert paths.cost == min(totals)[0]
        assert paths.values() == {(name, name in model) for model in cheapest for name in NAMES}


def test_counts_are_exact_beyond_floating_point():
    bdd, names = ic.bdd.manager(), [f"x{at}" for at in range(1500)]
    declare(bdd, names)  # it also lets the pure-Python manager recurse that deep
    assert Diagram(~bdd.cube(dict.fromkeys(names, True)), names).count() == 2**1500 - 1


@pytest.mark.parametrize("manager", [ic.bdd.manager, autoref.BDD])
def test_a_manager_works_on_after_an_outgrown_step(manager):
    bdd = manager()
    bdd.declare(*(f"{group}{at}" for group in "xy" for at in range(11)))
    equal = bdd.true

    def build():
        nonlocal equal
        for at in range(11):
            equal &= bdd.var(f"x{at}").equiv(bdd.var(f"y{at}"))

    with pytest.raises(Outgrown), NodeBudget(bdd, 100).enforced():
        build()
    build()
    assert Diagram(equal, bdd.vars).count() == 2**11


def test_without_cudd_it_runs_and_gives_no_warning():
    script = """
import sys
sys.modules["dd.cudd"] = None
import implicit_cover as ic
ic.bdd.manager()
ring = ic.Table.from_clauses([[1, 2], [2, 3], [3, 1]])
print([ic.solve(ring, engine).cost for engine in ("implicit", "labels", "path", "product")])
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "[2, 2, 2, 2]\n"
    assert run.stderr == ""
