"""The benchmarks are too slow to run here, but a name that moves must not break them unseen."""

import subprocess
import sys
from pathlib import Path

import pytest

BENCHMARKS = Path(__file__).parents[1] / "benchmarks"


@pytest.mark.parametrize("script", sorted(file.stem for file in BENCHMARKS.glob("*.py")))
def test_each_script_loads(script):
    command = [sys.executable, "-c", f"import {script}"]
    run = subprocess.run(command, cwd=BENCHMARKS, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize("flags", [["--tables", "8"], ["--tables", "1", "--programs"]])
def test_the_engines_agree_in_a_short_differential_run(flags):
    command = [sys.executable, "differential.py", *flags]
    run = subprocess.run(command, cwd=BENCHMARKS, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
