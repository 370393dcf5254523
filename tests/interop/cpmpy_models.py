"""Checks CPMpy's back end. It is a script, so that the other tests run without CPMpy's solvers."""

import itertools
import random

import cpmpy as cp
import pytest
from cpmpy.solvers.solver_interface import ExitStatus

from implicit_cover.interop import CpmpySolver


def send_more_money():
    s, e, n, d, m, o, r, y = letters = cp.intvar(0, 9, shape=8)
    model = cp.Model(cp.AllDifferent(letters), s > 0, m > 0)
    model += 1000 * (s + m) + 100 * (e + o) + 10 * (n + r) + d + e == (
        10000 * m + 1000 * o + 100 * n + 10 * e + y
    )
    solver = CpmpySolver(model)
    assert (solver.solve(), list(letters.value())) == (True, [9, 5, 6, 7, 1, 0, 8, 2])
    assert (solver.status().exitstatus, solver.objective_value()) == (ExitStatus.FEASIBLE, None)
    solver += s < 9
    assert (solver.solve(), s.value()) == (False, None)
    assert solver.status().exitstatus == ExitStatus.UNSATISFIABLE
    with pytest.raises(ValueError, match="time limit"):
        solver.solve(time_limit=0)


def queens():
    rows = cp.intvar(1, 6, shape=6)
    diagonals = ([row + slope * at for at, row in enumerate(rows)] for slope in (0, 1, -1))
    solver = CpmpySolver(cp.Model([cp.AllDifferent(each) for each in diagonals]))
    assert solver.solveAll(call_from_model=True) == 4
    assert solver.status().exitstatus == ExitStatus.OPTIMAL


def random_model(rng):
    x, y, z = numbers = cp.intvar(-1, 3, shape=3)
    p, q = switches = cp.boolvar(shape=2)
    rules = [
        p.implies(x + y > 2),
        q == (x != z),
        cp.max(numbers) <= 2 + p,
        cp.abs(x - y) >= 2,
        cp.Element([3, 1, 2], y) == z,
        cp.Xor([p, q]),
        cp.Table([x, z], [[0, 1], [2, 2], [-1, 3]]),
        ~p | (z == 0),
    ]
    rules, goal = rng.sample(rules, 4), rng.choice([x - 2 * y + 3 * ~p + 1, cp.min(numbers), ~q, z])
    costs = []
    for values in itertools.product(*[range(-1, 4)] * 3, *[(False, True)] * 2):
        for variable, value in zip([*numbers, *switches], values, strict=True):
            variable._value = value
        costs += [goal.value()] if all(cp.expressions.utils.argvals(rules)) else []
    solver = CpmpySolver(cp.Model(rules, **{(aim := rng.choice(["minimize", "maximize"])): goal}))
    solver.solution_hint(numbers, [0, 1, 2])
    assert solver.solve(time_limit=60) == bool(costs)
    if costs:
        assert (
            solver.objective_value() == goal.value() == (min if aim == "minimize" else max)(costs)
        )
        assert solver.status().exitstatus == ExitStatus.OPTIMAL
        assert all(rule.value() for rule in rules)


send_more_money()
queens()
for seed in range(25):
    random_model(random.Random(seed))
