"""The compiled core on tables with inequalities, and what prepares tables for it."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import cdcl, heuristics, mip
from implicit_cover.tables.settling import FREE, rest_of
from implicit_cover.tables.table import Inequality, numbered_table
from tests.referee import (
    all_covers,
    assert_solves,
    cost,
    is_cover,
    optimum,
    run_engine,
    tables,
    truth_of,
)

ALONE = Options(local_search=False)
COMPILED = [
    *(
        replace(ALONE, bound=bound)
        for bound in ("none", "independent", "lagrangian", "cores", "local")
    ),
    replace(ALONE, bound="lp"),
    replace(ALONE, bound="lp", cuts=False),
    replace(ALONE, bound="cores", groups=False, stratify=False),
]


def some_inequalities(rng, columns, count, heaviest):
    """At-most-one groups, equations and knapsacks."""
    for _ in range(count):
        chosen = rng.sample(range(1, columns + 1), rng.randint(1, min(columns, 12)))
        literals = tuple(rng.choice([at, -at, -at]) for at in chosen)
        if rng.random() < 0.4:
            weights, bound = (1,) * len(chosen), len(chosen) - 1
        else:
            weights = tuple(rng.randint(1, heaviest) for _ in chosen)
            bound = sum(weight for weight in weights if rng.random() < 0.5)
        yield Inequality(weights, literals, bound)
        if rng.random() < 0.25:
            yield Inequality(weights, tuple(-at for at in literals), sum(weights) - bound)


@st.composite
def programs(draw, heaviest=(3, 50, 2**55, 2**70)):
    table = draw(
        tables(max_rows=6, costs=draw(st.sampled_from([(0, 1, 2, 7), (1, 2**90, 2**90 + 1)])))
    )
    rng = draw(st.randoms(use_true_random=True))
    more = some_inequalities(rng, table.column_count, rng.randint(1, 4), rng.choice(heaviest))
    return replace(table, inequalities=tuple(more))


def medium_program(seed):
    rng = random.Random(seed)
    rows = [rng.sample(range(1, 41), 3) for _ in range(30)]
    table = numbered_table(rows, [rng.randint(1, 30) for _ in range(40)])
    return replace(table, inequalities=tuple(some_inequalities(rng, 40, 9, 20)))


@pytest.mark.native
@given(programs(heaviest=(3, 50, 2**55)))
def test_each_bound_matches_brute_force(table):
    for options in COMPILED:
        assert_solves(cdcl.search, table, options, optimum(table))


@settings(max_examples=settings().max_examples // 2)
@given(programs())
def test_the_lp_and_auto_match_brute_force_at_any_magnitude(table):
    best = optimum(table)
    assert_solves(cdcl.search, table, replace(ALONE, bound="lp"), best)
    assert ic.solve(table).cost == (None if best == math.inf else best)


@pytest.mark.native
@pytest.mark.parametrize("seed", range(12))
def test_each_bound_and_the_race_match_highs_on_medium_programs(seed):
    table = medium_program(seed)
    known = run_engine(mip.search, table, ALONE)
    for options in COMPILED:
        assert_solves(cdcl.search, table, options, known.upper)
    raced = ic.solve(table, options={"opening": False})
    assert raced.cost == (None if known.best is None else known.upper)


@pytest.mark.native
@pytest.mark.parametrize("seed", range(8))
def test_methods_that_interrupt_each_other_keep_the_optimum(seed):
    rng = random.Random(seed)
    rows = [
        [rng.choice([at, at, at, -at]) for at in rng.sample(range(1, 56), 3)] for _ in range(220)
    ]
    table = numbered_table(rows, [rng.randint(1, 9) for _ in range(55)])
    best = run_engine(cdcl.search, table, replace(ALONE, bound="lagrangian")).upper
    learner, search = covering.Learner(table, ALONE), Search("test", truth_of(table, best))
    while not search.closed:
        with search.attempt(work=0.001) as attempt:
            if bound := rng.choice(["cores", "local", "none", "static", "lp", ""]):
                cdcl.search_by(bound, learner, attempt)
            else:
                learner.search_by("nearby", attempt)
    assert search.upper == best


@pytest.mark.native
@pytest.mark.parametrize("heuristic", [cdcl.search_near_the_best, heuristics.local_search])
@given(programs(heaviest=(3, 50)))
def test_a_heuristic_offers_only_covers_and_finds_one_if_there_is_any(heuristic, table):
    search = Search("test", truth_of(table, optimum(table)))
    with search.attempt(work=0.002) as attempt:
        heuristic(table, ALONE, attempt)
    assert (search.upper == math.inf) == (optimum(table) == math.inf)


@given(programs(), st.randoms(use_true_random=True))
def test_the_rest_of_a_table_has_just_the_covers_that_agree(table, rng):
    states = bytes(rng.choice([0, 1, FREE, FREE]) for _ in table.costs)
    rest = rest_of(table, states)
    agreeing = [
        at
        for at in all_covers(table)
        if all(s in (v, FREE) for s, v in zip(states, at, strict=True))
    ]
    assert list(map(rest.lift, all_covers(rest.table))) == agreeing
    assert all(
        cost(rest.table, at) + rest.paid == cost(table, rest.lift(at))
        for at in all_covers(rest.table)
    )


def knapsack(seed):
    """Profits of 16 digits, which are nearly the weights."""
    rng = random.Random(seed)
    weights = [rng.randint(10, 50) for _ in range(14)]
    costs = [weight * 10**15 - rng.randrange(23) * 10**15 // 23 for weight in weights]
    need = Inequality(tuple(weights), tuple(range(1, 15)), sum(weights) // 2)
    return replace(numbered_table([], costs), inequalities=(need,))


def test_the_lp_bound_is_strong_and_highs_finds_covers_whatever_the_size_of_the_costs():
    table = knapsack(1)
    best = min(cost(table, at) for at in product((0, 1), repeat=14) if is_cover(table, at))
    by_lp, plain = (
        run_engine(cdcl.search, table, replace(ALONE, bound=bound, cuts=False))
        for bound in ("lp", "none")
    )
    assert by_lp.upper == plain.upper == best
    assert 5 * by_lp.stats["conflicts"] < plain.stats["conflicts"]
    found = run_engine(mip.find_covers, table, ALONE)
    assert found.lower == 0
    assert best <= found.upper == cost(table, found.best) < 1.001 * best


def test_mip_runs_without_the_presolve_that_loses_covers_and_names_its_kind_of_proof(shared):
    result = ic.solve(ic.read(shared / "cases/real/mip-tiny.opb"), "mip")
    assert (result.status, result.cost, result.stats["proof"]) == ("optimal", 3, "floating point")
    assert "floating point" in result.stats["remarks"][0]


@pytest.mark.parametrize("name", ["mip-optimal.opb", "mip-infeasible.opb"])
def test_auto_is_right_where_the_presolve_of_highs_is_wrong(shared, name):
    result = ic.solve(ic.read(shared / "cases/real" / name))
    assert (result.status, result.cost, "proof" in result.stats) == ("optimal", 80, False)
