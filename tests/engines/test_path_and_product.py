import itertools
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.engines import path, product
from implicit_cover.tables.table import numbered_table
from tests import referee


def assert_solved(engine, table, options):
    search = referee.run_engine(engine, table, options)
    assert search.lower == search.upper == referee.optimum(table)
    if search.upper < math.inf:
        assert search.best in referee.optimal_covers(table)


@given(referee.tables())
def test_path_matches_brute_force(table):
    assert_solved(path.search, table, Options())


@given(referee.tables(), st.sampled_from([1, 1, 12, 1000]), st.sampled_from(["none", "beta"]))
def test_product_matches_brute_force(table, nodes, dominance):
    assert_solved(product.search, table, Options(node_budget=nodes, dominance=dominance))


def test_path_finds_the_band_of_a_shuffled_table():
    names = random.Random(1).sample(range(1, 1501), 1500)
    table = numbered_table([names[at : at + 3] for at in range(1498)], [1] * 1500)
    search = referee.run_engine(path.search, table, Options())
    assert search.upper == 500
    assert search.stats["bdd_nodes"] < 10_000


def test_path_gives_up_at_its_budget():
    rng = random.Random(1)
    table = numbered_table([rng.sample(range(1, 201), 3) for _ in range(500)], [1] * 200)
    with pytest.raises(TooLarge, match="product"):
        referee.run_engine(path.search, table, Options(node_budget=10_000))


@pytest.mark.parametrize(
    ("engine", "nodes", "finder"),
    [("path", 999, "path"), ("product", 999, "product"), ("auto", 1, "product")],
)
def test_a_users_own_constraints(engine, nodes, finder):
    bdd = ic.bdd.manager()
    bdd.declare(*"abcde")
    constraints = [bdd.add_expr(text) for text in ("a ^ b ^ c", "d => (a <=> b)", "c | e")]
    costs = {"a": 2, "b": 2, "c": 3, "d": -1, "e": 0}
    totals = [
        2 * a + 2 * b + 3 * c - d
        for a, b, c, d, e in itertools.product((0, 1), repeat=5)
        if a ^ b ^ c and (not d or a == b) and (c or e)
    ]
    problem = ic.implicit.Constraints(bdd, constraints, costs)
    result = ic.solve(problem, engine, count=True, options={"node_budget": nodes})
    assert (result.cost, result.count) == (min(totals), totals.count(min(totals)))
    assert result.engine == finder
