"""Every engine for listed tables, with every option, against brute force and against HiGHS."""

import itertools
import math
import random
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from implicit_cover._native import covering
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options, option_table
from implicit_cover.base.search import Search
from implicit_cover.engines import branch, cdcl, eliminate, heuristics, mip, pipeline, sat
from implicit_cover.engines.auto.features import Case
from implicit_cover.tables.table import numbered_table
from tests.referee import (
    assert_solves,
    cost,
    is_cover,
    optimum,
    run_engine,
    tables,
    truth_of,
)
from tests.samples import medium_table, soft_table

HUGE_COSTS = (1, 2**61, 2**61 + 1, 2**100, 2**100 + 1)
# Without local search, an engine must find the optimum itself, and cannot prune it unnoticed.
ALONE = Options(local_search=False)


def variants(engine, *bases):
    """Each base, and each with one of the engine's options changed."""
    for base in bases:
        yield base
        for name, option in option_table().items():
            if engine not in option.metadata["readers"]:
                continue
            if isinstance(option.default, bool):
                yield replace(base, **{name: not getattr(base, name)})
            for choice in option.metadata["choices"]:
                if choice != getattr(base, name) and name != "bound":
                    yield replace(base, **{name: choice})


BRANCH = [
    *variants("branch", ALONE, replace(ALONE, lagrangian=False)),
    replace(ALONE, dominance="alpha"),
    replace(ALONE, dominance="none", row_dominance=False),
]
CDCL = [
    *variants("cdcl", *(replace(ALONE, bound=bound) for bound in ("independent", "static"))),
    *variants("cdcl", *(replace(ALONE, bound=bound) for bound in ("cores", "local"))),
    replace(ALONE, bound="none"),
    replace(ALONE, bound="lagrangian"),
    replace(ALONE, bound="lp", cuts=False),
    replace(ALONE, bound="static", static_sets=1),
    ALONE,
]
LP = list(variants("cdcl", replace(ALONE, bound="lp")))
SAT = list(variants("sat", ALONE))


@pytest.mark.native
@given(tables() | tables(costs=HUGE_COSTS))
def test_compiled_engines_match_brute_force_under_every_option(table):
    best = optimum(table)
    for options in BRANCH:
        assert_solves(branch.search, table, options, best)
    for options in CDCL:
        assert_solves(cdcl.search, table, options, best)


@settings(max_examples=settings().max_examples // 2)
@given(tables() | tables(costs=HUGE_COSTS))
def test_lp_bound_matches_brute_force_under_every_option(table):
    best = optimum(table)
    for options in LP:
        assert_solves(cdcl.search, table, options, best)


@given(tables() | tables(costs=HUGE_COSTS))
def test_sat_matches_brute_force_under_every_option(table):
    for options in SAT:
        assert_solves(sat.search, table, options, optimum(table))


@given(tables())
def test_mip_matches_brute_force(table):
    assert_solves(mip.search, table, ALONE, optimum(table))


def test_mip_refuses_costs_that_floats_cannot_tell_apart():
    with pytest.raises(TooLarge, match="branch"):
        run_engine(
            partial(pipeline.run_engine, "mip"), numbered_table([[1, 2]], [2**61, 2**61 + 1]), ALONE
        )
    assert run_engine(mip.search, numbered_table([[1, 2]], [2**61, 2**62]), ALONE).upper == 2**61


@settings(max_examples=settings().max_examples // 5)
@given(st.integers(0, 10**6))
def test_engines_match_highs_on_medium_tables(seed):
    table = medium_table(seed)
    known = run_engine(mip.search, table, ALONE)
    rng = random.Random(seed)
    assert_solves(sat.search, table, ALONE, known.upper)
    for options in (ALONE, rng.choice(BRANCH)):
        assert_solves(branch.search, table, options, known.upper)
    for options in (rng.choice(CDCL[:10]), LP[0], rng.choice(LP)):
        assert_solves(cdcl.search, table, options, known.upper)


@pytest.mark.native
@pytest.mark.parametrize("seed", range(6))
def test_compiled_engines_agree_on_medium_tables(seed):
    table = medium_table(seed)
    best = run_engine(branch.search, table, ALONE).upper
    assert_solves(branch.search, table, replace(ALONE, lagrangian=False), best)
    for bound in ("independent", "lagrangian", "cores", "local", "lp"):
        assert_solves(cdcl.search, table, replace(ALONE, bound=bound, cuts=False), best)


@pytest.mark.native
@pytest.mark.parametrize("seed", range(4))
def test_branch_matches_highs_on_dense_tables_with_a_short_row(seed):
    rng = random.Random(seed)
    rows = [rng.sample(range(1, 101), size) for size in (2, *[75] * 70)]
    table = numbered_table(rows, [rng.choice((4, 5)) for _ in range(100)])
    assert_solves(branch.search, table, ALONE, run_engine(mip.search, table, ALONE).upper)


@pytest.mark.native
@given(st.integers(0, 10**6), st.integers(3, 8))
def test_the_conflict_bound_matches_brute_force_on_soft_rows(seed, variables):
    table = soft_table(seed, variables)
    slacks = table.column_count - variables

    def cost_with_slacks(values):
        cover = bytearray([*values, *bytes(slacks)])
        for row in table.rows():
            if row[-1] > variables and not any(cover[abs(at) - 1] == (at > 0) for at in row):
                cover[row[-1] - 1] = 1
        return cost(table, cover) if is_cover(table, cover) else math.inf

    best = min(map(cost_with_slacks, itertools.product((0, 1), repeat=variables)))
    for options in (ALONE, Options(), replace(ALONE, dominance="none", row_dominance=False)):
        assert_solves(branch.search, table, options, best)


def test_the_conflict_bound_shrinks_the_search_on_soft_rows():
    table = soft_table(4, 22)
    on, off = (run_engine(branch.search, table, Options(lagrangian=use)) for use in (True, False))
    assert on.upper == off.upper
    assert on.stats["nodes"] * 3 < off.stats["nodes"]


def test_a_set_cover_with_penalties_keeps_the_lagrangian_bound():
    def shape(sign):
        soft = ([sign * (at + 1), (at + 1) % 9 + 1, at + 10] for at in range(9))
        return Case(
            numbered_table([*soft, *([-1, -at] for at in range(2, 9))], [1] * 18), Options(), None
        )

    assert (shape(1).is_soft, shape(-1).is_soft) == (False, True)


def test_finding_groups_stays_linear_around_a_hub():
    count = 20_000
    rows = [[1 if at <= count else -1, at + 1] for at in range(1, 2 * count + 1)]
    search = Search()
    with search.attempt(work=1) as attempt:
        learner = covering.Learner(numbered_table(rows, [1] * (2 * count + 1)), ALONE)
        cdcl.search_by("cores", learner, attempt)
    assert search.lower > 0  # The cores come after the groups.


@pytest.mark.native
@given(tables(max_columns=5, max_rows=4), st.integers(2, 3), st.booleans())
def test_branching_on_orbits_keeps_the_optimum(seed_table, copies, upper_known):
    """Rows are repeated under a rotation of the columns, so the table is symmetric."""
    width = min(seed_table.column_count, 12 // copies)
    count = width * copies

    def turned(row, turn):
        columns = {((abs(at) - 1) * 5 + turn * width) % count + 1: at > 0 for at in row}
        return [column if positive else -column for column, positive in columns.items()]

    rows = [turned(row, turn) for row in seed_table.rows() for turn in range(copies)]
    table = numbered_table(rows, seed_table.costs[:width] * copies)
    plain = replace(ALONE, dominance="none", lagrangian=False, local_search=upper_known)
    assert_solves(branch.search, table, plain, optimum(table))


@pytest.mark.native
def test_symmetry_shrinks_the_search_on_the_affine_space():
    points = list(itertools.product(range(3), repeat=3))
    lines = [
        [at + 1 for at in line]
        for line in itertools.combinations(range(27), 3)
        if all(sum(points[at][axis] for at in line) % 3 == 0 for axis in range(3))
    ]
    table = numbered_table(lines, [1] * 27)
    on, off = (run_engine(branch.search, table, Options(symmetry=use)) for use in (True, False))
    assert on.upper == off.upper == 27 - 9  # the largest set with no line has 9 points
    assert on.stats["nodes"] * 5 < off.stats["nodes"]


@pytest.mark.native
@given(tables())
def test_local_search_finds_the_optimum_of_a_small_table(table):
    search = Search()
    with search.attempt(work=0.002) as attempt:
        heuristics.local_search(table, Options(), attempt)
    assert search.upper == optimum(table)
    assert search.upper == math.inf or is_cover(table, search.best)


@pytest.mark.native
@settings(max_examples=settings().max_examples // 2)
@given(tables() | tables(costs=HUGE_COSTS))
def test_heuristics_report_only_true_covers_and_bounds(table):
    search = Search("test", truth_of(table, optimum(table)))
    with search.attempt(work=0.002) as attempt:
        heuristics.local_search(table, Options(), attempt)
    with search.attempt(work=0.002) as attempt:
        heuristics.search(table, Options(), attempt)
    assert search.lower <= optimum(table) <= search.upper


@pytest.mark.native
@given(st.randoms(), st.sampled_from(["cores", "local"]), st.booleans())
def test_paying_for_exclusive_groups_keeps_the_optimum(rng, bound, mixed):
    """Most rows are pairs of 1s, whose cliques are the groups."""
    pairs = [pair for pair in itertools.combinations(range(1, 9), 2) if rng.random() < 0.6]
    rows = [[at * rng.choice([1] * 9 + [-1]) for at in pair] for pair in pairs]
    table = numbered_table(rows, rng.choices([0, 1, 1, 2, 3], k=8))
    options = replace(ALONE, bound=bound, mixed_groups=mixed, seed=rng.randrange(4))
    assert_solves(cdcl.search, table, options, optimum(table))


@pytest.mark.native
def test_cdcl_keeps_the_optimum_while_it_deletes_clauses():
    """Nine pigeons in eight holes, of which one may stay outside at a price."""
    holes, pigeons = 8, range(9)
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in pigeons]
    rows = [[*own, len(seats) * holes + 1 + pigeon] for pigeon, own in enumerate(seats)]
    for hole in zip(*seats, strict=True):
        rows += ([-one, -other] for one, other in itertools.combinations(hole, 2))
    table = numbered_table(rows, [0] * (len(seats) * holes) + [3 + pigeon for pigeon in pigeons])
    search = run_engine(cdcl.search, table, replace(ALONE, bound="none"))
    assert search.lower == search.upper == 3
    assert search.stats["clause_deletions"] > 0


@pytest.mark.parametrize("lagrangian", [True, False])
def test_the_limit_bound_saves_branch_nodes(lagrangian):
    def nodes(limit_bound):
        options = replace(ALONE, lagrangian=lagrangian, limit_bound=limit_bound)
        searches = [run_engine(branch.search, medium_table(seed), options) for seed in range(12)]
        return sum(search.stats.get("nodes", 0) for search in searches)

    assert nodes(limit_bound=True) < nodes(limit_bound=False)


@pytest.mark.native
@given(tables() | tables(costs=HUGE_COSTS))
def test_elimination_matches_brute_force(table):
    assert_solves(eliminate.search, table, ALONE, optimum(table))


def test_the_work_on_a_weighted_path_or_star_grows_linearly():
    def work(count, parent):
        spent, rng = [], random.Random(0)
        rows = ([parent(at), at] for at in range(2, count + 1))
        search = Search(pause=spent.append)
        with search.running():
            pipeline.search_table(
                numbered_table(rows, [rng.randint(1, 99) for _ in range(count)]),
                "auto",
                Options(),
                search,
            )
        assert search.closed
        return sum(spent)

    for parent in (lambda at: at - 1, lambda at: 1):
        assert work(40_000, parent) < 5 * work(10_000, parent)


def random_graph(rng, vertices, heaviest):
    density = rng.choice([0.15, 0.3, 0.6])
    edges = [
        pair for pair in itertools.combinations(range(1, vertices + 1), 2) if rng.random() < density
    ]
    return numbered_table(edges, [rng.randint(1, heaviest) for _ in range(vertices)])


@pytest.mark.native
@given(st.randoms(use_true_random=True), st.integers(1, 10), st.sampled_from([1, 3, 2**55]))
def test_the_colouring_bound_matches_brute_force(rng, vertices, heaviest):
    table = random_graph(rng, vertices, heaviest)
    assert_solves(branch.search, table, ALONE, optimum(table))


@pytest.mark.native
@pytest.mark.parametrize("seed", range(12))
def test_the_colouring_bound_agrees_with_the_other_bounds_on_larger_graphs(seed):
    table = random_graph(random.Random(seed), 45, (1, 4, 100)[seed % 3])
    best = run_engine(branch.search, table, replace(ALONE, colouring=False)).upper
    assert_solves(branch.search, table, ALONE, best)


@pytest.mark.native
@pytest.mark.parametrize("vertices", [300, 600, 1100])
def test_the_colouring_bound_takes_masks_of_any_width(vertices):
    """Two columns can be left out together only if they are equal modulo 50."""
    pairs = itertools.combinations(range(1, vertices + 1), 2)
    table = numbered_table((pair for pair in pairs if (pair[0] - pair[1]) % 50), [1] * vertices)
    assert run_engine(branch.search, table, ALONE).upper == vertices - vertices // 50
