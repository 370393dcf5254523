"""Splitting loses no cover, and the frontier's bound is true in whatever order reports come."""

import random
import zlib
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines import branch, splitting
from implicit_cover.engines.auto.roles import STRATEGIES
from implicit_cover.engines.splitting import DivisibleTable
from implicit_cover.fsm import merging
from implicit_cover.fsm.behaviour import behaviour_of
from implicit_cover.fsm.quotient import quotient
from implicit_cover.fsm.splitting import DivisibleMachine
from implicit_cover.subproblems.frontier import Frontier
from implicit_cover.subproblems.performing import perform_apart
from implicit_cover.subproblems.values import WHOLE, Report, Subproblem
from implicit_cover.tables.settling import FREE
from implicit_cover.tables.table import Inequality, numbered_table
from tests.machine_referee import fewest_states, machines
from tests.referee import all_covers, optimum, run_engine, tables, truth_of
from tests.samples import medium_table, soft_table
from tests.stubborn import stubborn

pytestmark = pytest.mark.native


def drive(problem, best, rng, workers=3, listener=None):
    """Reports come back in any order, and a third never do, nor do the covers that they found."""
    search = Search("test", listener or truth_of(problem.table, best))
    frontier = Frontier(problem, [Subproblem(WHOLE, 0)], search)
    frontier.workers, running = workers, []
    while not search.closed:
        while frontier.has_task() and len(running) < workers:
            running.append((frontier.take(), search.upper))
        task, upper = running.pop(rng.randrange(len(running)))
        own = Search()
        own.learn(upper=upper)
        report = perform_apart(problem, task, own)
        if rng.random() < 1 / 3:
            frontier.give_back(task)
            continue
        if own.best is not None:
            search.offer(own.upper, own.best)
        frontier.finish(task, report)
    assert search.lower == search.upper == best
    return frontier


def with_knapsack(table, rng):
    literals = tuple(rng.choice([at, -at]) for at in range(1, table.column_count + 1))
    weights = tuple(rng.randint(1, 9) for _ in literals)
    return replace(table, inequalities=(Inequality(weights, literals, sum(weights) // 2),))


@given(tables(), st.booleans(), st.randoms())
def test_each_cover_lies_in_just_one_piece(table, has_knapsack, rng):
    table = with_knapsack(table, rng) if has_knapsack else table
    pieces = list(map(zlib.decompress, stubborn(table).piece(WHOLE).split(0, Search())))
    assert len(pieces) > 1
    for cover in all_covers(replace(table, starts=table.starts[:1], inequalities=())):
        homes = [all(at in (FREE, on) for at, on in zip(own, cover, strict=True)) for own in pieces]
        assert sum(homes) == 1


@given(tables(max_columns=10), st.permutations(list(STRATEGIES)), st.integers(0, 10), st.integers())
def test_each_way_closes_its_subproblems(table, strategies, assumed, seed):
    drive(stubborn(table, strategies[:2], assumed), optimum(table), random.Random(seed))


@settings(max_examples=30)
@given(tables(), st.sampled_from(["cores", "local cores", "lp"]), st.integers())
def test_subproblems_keep_their_inequalities(table, strategy, seed):
    table = with_knapsack(table, rng := random.Random(seed))
    drive(stubborn(table, [strategy], 3), optimum(table), rng)


def cycles_and_cliques(seed):
    """Its symmetry makes `branch` fix whole orbits, and its blocks are searched apart."""
    size = 7 + 2 * seed
    rows = [[at + 1, (at + step) % size + 1] for at in range(size) for step in (1, 3)]
    rows += [[size + a, size + b, size + c] for a, b, c in ((1, 2, 3), (3, 4, 5), (5, 6, 1))]
    return numbered_table(rows, [1] * (size + 6))


@pytest.mark.parametrize("workers", [1, 20])
@pytest.mark.parametrize("lagrangian", [False, True])
def test_branch_hands_back_all_its_open_branches(monkeypatch, lagrangian, workers):
    monkeypatch.setattr(splitting, "_OVERTIME", 1e9)
    monkeypatch.setattr(DivisibleTable, "grain", 1e-6)
    options, splits = Options(lagrangian=lagrangian), 0
    samples = (medium_table, cycles_and_cliques, lambda seed: soft_table(seed, 12))
    for table in (sample(seed) for sample in samples for seed in range(4)):
        best = run_engine(branch.search, table, options).upper
        problem = DivisibleTable(table, {"branch": STRATEGIES["branch"]}, options)
        splits += drive(problem, best, random.Random(0), workers).reports > 1
    assert splits >= 4


@given(st.randoms(use_true_random=True), st.sampled_from([1, 5]))
def test_the_search_of_a_graph_hands_back_all_its_open_branches(rng, dearest):
    edges = rng.sample(list(combinations(range(1, 10), 2)), rng.randint(1, 24))
    table = numbered_table(edges, [rng.randint(1, dearest) for _ in range(9)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DivisibleTable, "grain", 1e-9)
        drive(stubborn(table, ["colouring"], 0), optimum(table), rng)


@given(machines(max_states=7), st.integers())
def test_merging_hands_back_all_its_open_branches(machine, seed):
    behaviour, fewest = behaviour_of(machine), fewest_states(machine)
    problem = DivisibleMachine(behaviour, merging.large_clique(behaviour.incompatible)[:1])

    def check(event):
        if isinstance(event, Found):
            assert problem.unpacked(problem.packed(event.answer)) == event.answer
            ic.fsm.check(machine, quotient(machine, event.answer))
        elif isinstance(event, Proved):
            assert event.lower <= fewest

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DivisibleMachine, "grain", 1e-9)
        drive(problem, fewest, random.Random(seed), listener=check)


def test_a_strategy_goes_on_until_it_wastes_a_task():
    problem = stubborn(medium_table(0), ["lp", "cores", "branch"])
    frontier, used = Frontier(problem, [Subproblem(WHOLE, 0)] * 9, Search()), []
    for closes in (True, False, True, False, False, True):
        used.append((task := frontier.take()).strategy)
        frontier.finish(task, Report([] if closes else [task.subproblem], "", 1))
    assert used == ["lp", "lp", "cores", "cores", "branch", "branch"]
