"""PuLP's back end, beside brute force and on a model that comes with PuLP."""

import itertools

import pulp
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pulp.tests.bin_packing_problem import create_bin_packing_problem

from implicit_cover.interop import PulpSolver
from tests.samples import hard_table

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def statuses(problem, **keywords):
    assert problem.solve(PulpSolver(msg=False, **keywords)) == problem.status
    return problem.status, problem.sol_status


@given(st.randoms(use_true_random=True))
def test_integer_programs_match_brute_force(rng):
    ranges = [rng.choice([(0, 1), (0, 1), (-2, 3), (1, 1), (2, 4)]) for _ in range(4)]
    xs = [pulp.LpVariable(f"x{at}", *own, "Integer") for at, own in enumerate(ranges)]
    problem = pulp.LpProblem("p", rng.choice([pulp.LpMinimize, pulp.LpMaximize]))
    problem += pulp.lpSum(rng.choice([1, -2, 0.25]) * x for x in xs) + 7
    rows = []
    for _ in range(rng.randint(0, 3)):
        total = pulp.lpSum(rng.choice([1, 2, -1, 0.5]) * x for x in rng.sample(xs, 3))
        rows.append(rng.choice([total <= 3, total >= 2, total == rng.randint(0, 4)]))
        problem += rows[-1]
    costs = []
    for values in itertools.product(*(range(low, high + 1) for low, high in ranges)):
        for x, value in zip(xs, values, strict=True):
            x.varValue = value
        costs += [problem.objective.value()] if all(row.valid() for row in rows) else []
    if costs:
        assert statuses(problem, warmStart=True) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
        assert problem.objective.value() == (min if problem.sense == 1 else max)(costs)
        assert problem.valid()
    else:
        assert statuses(problem) == (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible)


def test_pulps_own_bin_packing_has_the_optimum_of_its_own_solver():
    ours, theirs = (create_bin_packing_problem(bins=8, seed=3) for _ in range(2))
    theirs.solve(pulp.PULP_CBC_CMD(msg=False))
    assert statuses(ours) == (theirs.status, theirs.sol_status)
    assert (ours.objective.value(), ours.valid()) == (theirs.objective.value(), True)


def test_a_stopped_run_has_pulps_statuses():
    xs = [pulp.LpVariable(f"x{at}", cat="Binary") for at in range(401)]
    problem = pulp.LpProblem()
    problem += pulp.lpSum(xs)
    for row in hard_table().rows():
        problem += pulp.lpSum(xs[at] for at in row) >= 1
    assert statuses(problem, timeLimit=0) == (
        pulp.LpStatusNotSolved,
        pulp.LpSolutionNoSolutionFound,
    )
    assert statuses(problem, gapRel=0.9) == (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
    assert problem.valid()


def test_continuous_variables_get_their_values_or_are_refused():
    x, y = (pulp.LpVariable(name, 0, 3, "Integer") for name in "xy")
    total, spare = pulp.LpVariable("total"), pulp.LpVariable("spare", 0)
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    problem += total
    problem += total == 2 * x + 1.5 * y
    problem += x / 3 + y / 3 + spare == 1.5
    assert statuses(problem) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    assert [at.value() for at in (x, y, total, spare)] == pytest.approx([3, 1, 7.5, 1 / 6])
    problem += spare + total <= 5
    with pytest.raises(pulp.PulpSolverError, match="continuous"):
        statuses(problem)


def test_a_binary_may_be_named_like_an_integers_value():
    problem = pulp.LpProblem("names")
    count, flag = (
        problem.add_variable("k", 3, 5, "Integer"),
        problem.add_variable("k=3", cat="Binary"),
    )
    problem += count + flag
    problem.solve(PulpSolver(msg=False))
    assert (count.value(), flag.value()) == (3, 0)


def test_a_problem_with_no_objective_is_solved():
    problem, x = pulp.LpProblem(), pulp.LpVariable("x", cat="Binary")
    problem += x >= 1
    assert (statuses(problem), x.value()) == ((pulp.LpStatusOptimal, pulp.LpSolutionOptimal), 1)
