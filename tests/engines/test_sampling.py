"""Each step of the search on columns that SAT finds, against brute force."""

import itertools
import math
import random

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.sampling import bound, covers, cubes
from implicit_cover.implicit import Subsets
from implicit_cover.implicit.checker import checked_cost
from implicit_cover.implicit.formula import posed_by_bdds
from tests.implicit.forms import general_tables, optimum

NAMES = "abcd"


@st.composite
def samples(draw):
    """An interaction table, the rows that each of its columns meets, and its optimum."""
    rng, strength = random.Random(draw(st.integers(0, 10**6))), draw(st.integers(1, 3))
    clauses = [
        [rng.choice((at, -at)) for at in rng.sample(range(1, 6), rng.randint(2, 3))]
        for _ in range(rng.randint(2, 7))
    ]
    most, meets = rng.randint(2, 4), {}
    for model in itertools.product(*((at, -at) for at in range(1, 6))):
        if all(set(model) & set(at) for at in clauses) and sum(at > 0 for at in model[:4]) <= most:
            meets[model[:4]] = set(itertools.combinations(model[:4], strength))
    rows = set().union(*meets.values())
    best = next(
        size
        for size in itertools.count()
        for chosen in itertools.combinations(meets.values(), size)
        if set().union(*chosen) == rows
    )
    sets = Subsets.from_clauses(clauses, NAMES).sized(at_most=most)
    return sets.interaction_table(strength), meets, best


@pytest.mark.native
@settings(max_examples=settings().max_examples // 2)
@given(samples())
def test_each_step_gives_true_covers_and_bounds(sample):
    table, meets, best = sample
    posed, rows = table.posed(10**6, Search()), set().union(*meets.values())
    assert sorted(map(tuple, posed.cubes.tolist())) == sorted(rows)

    def check(event):
        if isinstance(event, Found):
            models = (tuple(at if own[at] else -at for at in range(1, 5)) for own in event.answer)
            assert set().union(*map(meets.__getitem__, models)) == rows
        elif isinstance(event, Proved):
            assert event.lower <= best

    for step, work in (cubes.Models.walk, 0.001), (covers.shrink, 0.01), (bound.prove, math.inf):
        with (search := Search("sat", check)).attempt(work=work) as attempt:
            if rows:
                step(cubes.Models(posed), Options(), attempt)
    if rows:
        assert search.lower == search.upper == best
        space = cubes.Models(posed)
        apart = (search.kept(bound.Apart) or bound.Apart([])).rows
        assert all(sum(tuple(posed.cubes[at]) in own for at in apart) < 2 for own in meets.values())
        columns, hopeless = covers.first_fit(space, every := np.arange(len(rows)), 2, Search())
        assert not hopeless
        assert space.met(columns, every, Search()).any(axis=1).all()


@settings(max_examples=8)
@given(samples(), st.sampled_from(["auto", "sat", "labels", "branch"]))
def test_any_engine_solves_an_interaction_table(sample, engine):
    table, meets, best = sample
    result = ic.solve(table, engine)
    assert (result.status, result.cost, table.column_count) == ("optimal", best, len(meets))


@pytest.mark.native
@settings(max_examples=settings().max_examples // 2)
@given(general_tables(max_zeros=0, costs=(3,)))
def test_a_table_of_bdds_is_posed_as_clauses(table):
    search = Search("sat")
    if table.column_count:
        with search.running():
            cubes.search_cubes(posed_by_bdds(table, search), "auto", Options(), search)
        assert search.lower == search.upper == optimum(table)
    if search.best is not None:
        assert checked_cost(table, list(map(table.selected_as, search.best))) == search.upper


def test_a_table_made_by_hand_is_sampled():
    """Each of ten features needs the one before it, and twenty are free."""
    chain = [[-at, at - 1] for at in range(2, 11)]
    stated = Subsets.from_clauses(chain, range(1, 31)).interaction_table()
    names = stated.row_axis.names, stated.column_axis.names
    table = ic.ImplicitTable(stated.bdd, *names, stated.rows, stated.columns, stated.ones)
    assert len(posed_by_bdds(table, Search()).formula.clauses) < 100
    result = ic.solve(table, gap=0.5, time_limit=60)
    assert result.stopped != "time limit"
    assert result.stats["found_by"] in ("local search", "sat")


def test_sat_stands_in_for_a_bdd_that_blows_up():
    rng = random.Random(1)
    graph = networkx.gnm_random_graph(150, 700, 1)
    colours = [rng.randrange(3) for _ in graph]
    edges = [(a, b) for a, b in graph.edges if colours[a] != colours[b]]
    table = Subsets(graph).without_conflicts(edges).table()
    result = ic.solve(table, options={"node_budget": 2000}, time_limit=60)
    assert (result.status, result.cost) == ("optimal", 3)
    assert "SAT stands in" in result.stats["remarks"][0]


def test_pairs_of_ten_free_elements_take_six_sets():
    table = Subsets(range(12)).interaction_table(among=range(10))
    assert repr(table) == "<ImplicitTable: 180 rows, 4,096 columns>"
    assert ic.solve(table, time_limit=60).cost == 6
