import random
import re
import runpy
import shutil
import subprocess
import sys
from itertools import combinations, product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
PRINTED = {
    "compare_codes.py": "searched",
    "compare_engines.py": "ladder  path    optimal   21",
    "cut_rolls.py": "optimal 453 rolls",
    "draw_districts.py": "optimal 5 districts",
    "first_table.py": "optimal 6",
    "gpi_costs.py": "encodeable: 9, optimal",
    "hit_paths.py": "optimal cost 36",
    "huge_table.py": "6,228,865,588 columns",
    "map_luts.py": "1 LUTs, optimal",
    "minimize_relation.py": "5 terms before a comparator, where the exact sum takes 11",
    "minimize_folder.py": "controller.kiss2: 11 -> 3 states, optimal",
    "pack_bins.py": "optimal 19 bins",
    "pair_crews.py": "optimal 10 crews cost 110",
    "sample_products.py": "optimal 6 of 15",
    "sbox_clauses.py": "36 clauses, optimal",
    "schedule_shifts.py": "optimal cost 44",
}


@pytest.mark.parametrize("script", sorted(file.name for file in EXAMPLES.glob("*.py")))
def test_each_script_runs_from_any_folder(script, tmp_path):
    source = EXAMPLES / "majority.bench" if script == "map_luts.py" else EXAMPLES
    if script == "compare_codes.py":  # The other machine takes seconds, and shows no more.
        source = Path(shutil.copy(EXAMPLES / "vending.kiss2", tmp_path)).parent
    command = [sys.executable, EXAMPLES / script, source, "out"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert PRINTED[script] in run.stdout


@pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="needs ABC")
@pytest.mark.parametrize("seed", range(3))
def test_abc_finds_the_luts_equivalent_and_needs_as_many(seed, tmp_path):
    rng, nets = random.Random(seed), [f"n{at}" for at in range(7)]
    lines = [f"INPUT({net})" for net in nets]
    for at in range(40):
        kind = rng.choice(["AND", "NAND", "OR", "NOR", "XOR", "XNOR", "NOT"])
        lines.append(f"g{at} = {kind}({', '.join(rng.sample(nets, 1 + (kind != 'NOT')))})")
        nets.append(f"g{at}")
    (tmp_path / "in.bench").write_text("\n".join([*lines, *map("OUTPUT({})".format, nets[-9:])]))

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout

    script = "read in.bench; strash; write_blif in.blif; if -a -K 4; print_stats"
    theirs = int(re.search(r"nd = *(\d+)", run("berkeley-abc", "-q", script))[1])
    for source in ("in.bench", "in.blif"):
        ours = int(run(sys.executable, EXAMPLES / "map_luts.py", source, "out.blif").split()[0])
        assert "Networks are equivalent" in run("berkeley-abc", "-q", "cec in.bench out.blif")
    assert ours <= theirs


WORDS = ["00", "01", "10", "11"]


@given(st.tuples(*[st.sets(st.sampled_from(WORDS), min_size=1)] * 4))
def test_a_relation_gets_the_fewest_terms_of_brute_force(sets):
    relation = dict(zip(WORDS, sets, strict=True))

    def is_allowed(terms):
        def value(point):
            own = [bits for cube, bits in terms if re.match(cube.replace("-", "."), point)]
            return "".join(max((bits[at] for bits in own), default="0") for at in range(2))

        return all(value(point) in allowed for point, allowed in relation.items())

    found = runpy.run_path(EXAMPLES / "minimize_relation.py")["minimize"](relation, 2, 2)
    assert is_allowed(found.items())
    terms = list(product(map("".join, product("01-", repeat=2)), ["01", "10", "11"]))
    assert not found or not any(map(is_allowed, combinations(terms, len(found) - 1)))
