"""CPMpy's back end, and HiGHS beside the OR-Tools that CPMpy brings."""

import subprocess
import sys
from pathlib import Path

import pytest

SOLVE = """
import implicit_cover as ic
from implicit_cover.engines.auto import roles
from tests.engines.test_inequalities import medium_program
from tests.racing import solve_by_roles
result = solve_by_roles(medium_program(4), roles.MIP_COVERS, roles.CORES)
print(result.status, result.cost, "dropped out" in str(result.stats.get("remarks")))
"""
OR_TOOLS = """
from ortools.sat.python import cp_model
print(cp_model.CpSolver().solve(cp_model.CpModel()) == cp_model.OPTIMAL)
"""


def run_python(*arguments):
    line, root = [sys.executable, *arguments], Path(__file__).parents[2]
    run = subprocess.run(line, capture_output=True, text=True, timeout=200, cwd=root)
    assert run.returncode == 0, run.stderr
    return run.stdout.split()


def test_models_with_global_constraints_match_brute_force():
    assert run_python(Path(__file__).with_name("cpmpy_models.py")) == []


@pytest.mark.parametrize(
    ("script", "printed"),
    [
        (OR_TOOLS + SOLVE, "True optimal 242 False"),
        (SOLVE + OR_TOOLS, "optimal 242 False True"),
        ("import sys; sys.modules['highspy'] = None" + SOLVE, "optimal 242 True"),
    ],
    ids=["or-tools first", "ours first", "a highspy that cannot be loaded"],
)
def test_or_tools_may_be_loaded_before_or_after_a_solve(script, printed):
    assert run_python("-c", script) == printed.split()
