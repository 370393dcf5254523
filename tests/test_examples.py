import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
PRINTED = {
    "compare_codes.py": "searched",
    "compare_engines.py": "ladder  path    optimal   21",
    "first_table.py": "optimal 6",
    "gpi_costs.py": "encodeable: 9, optimal",
    "huge_table.py": "6,228,865,588 columns",
    "minimize_folder.py": "controller.kiss2: 11 -> 3 states, optimal",
    "pack_bins.py": "optimal 19 bins",
    "pair_crews.py": "optimal 10 crews cost 110",
    "sbox_clauses.py": "36 clauses, optimal",
    "schedule_shifts.py": "optimal cost 44",
}


@pytest.mark.parametrize("script", sorted(file.name for file in EXAMPLES.glob("*.py")))
def test_each_script_runs_from_any_folder(script, tmp_path):
    command = [sys.executable, EXAMPLES / script, EXAMPLES, "out"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert PRINTED[script] in run.stdout
