"""The examples that stand between us and other tools: the recipe with Yosys, and `espresso`."""

import os
import random
import re
import runpy
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

from tests.fsm.test_circuits import needs, run

EXAMPLES = Path(__file__).parents[1] / "examples"
RECIPE = EXAMPLES / "yosys" / "recipe.py"

# Yosys's rows overlap on the two cases of `word`, and `kept` has no reset.
LOCK = """module top(input clk, rst_n, input [5:0] word, output open, output reg kept);
  (* fsm_encoding = "auto" *) reg [2:0] state;
  always @(posedge clk)
    if (!rst_n) state <= 0;
    else case (state)
      0: case (word) 5: state <= 1; 9: state <= 2; endcase
      1: state <= 3;
      2: state <= 4;
      default: state <= 0;
    endcase
  always @(posedge clk) if (open) kept <= word[0];
  assign open = state == 3 || state == 4;
endmodule"""


@needs("yosys")
def test_a_bus_and_a_register_without_reset_are_proved_and_a_wrong_design_is_not(
    tmp_path, monkeypatch
):
    (tmp_path / "lock.v").write_text(LOCK)
    printed = run(tmp_path, sys.executable, RECIPE, "lock.v", "top", "rst_n", "0")
    before, after = map(int, re.search(r"(\d+) -> (\d+) transistors", printed).groups())
    assert after < before
    assert (tmp_path / "small.v").exists()

    (tmp_path / "wrong.v").write_text(LOCK.replace("2: state <= 4", "2: state <= 0"))
    run(tmp_path, "yosys", "-p", "read_verilog wrong.v; proc; write_rtlil after.il")
    monkeypatch.chdir(tmp_path)
    recipe = runpy.run_path(RECIPE)
    with pytest.raises(recipe["NoGain"], match="does not find the new design equivalent"):
        recipe["prove"]("top", "clk", "rst_n", "0")


@needs("yosys")
def test_a_design_with_no_machine_is_left_alone_in_one_sentence(tmp_path):
    (tmp_path / "small.v").write_text("from an earlier run")
    (tmp_path / "wire.v").write_text("module top(input rst, output y); assign y = rst; endmodule")
    (line,) = run(tmp_path, sys.executable, RECIPE, "wire.v", "top", "rst").splitlines()
    assert line.startswith("The design is left alone: Yosys finds no machine")
    assert not (tmp_path / "small.v").exists()


def espresso(text, *flags):
    path = [EXAMPLES / "espresso", Path(sys.executable).parent, os.environ["PATH"]]
    env = os.environ | {"PATH": os.pathsep.join(map(str, path))}
    return subprocess.run(["espresso", *flags], input=text, env=env, capture_output=True, text=True)


@pytest.mark.parametrize("kind", ["fd", "fr"])
def test_chisel_reads_a_cover_of_its_table(kind):
    rng = random.Random(0)
    points = rng.sample(["".join(bits) for bits in product("01", repeat=5)], 20)
    table = {point: "".join(rng.choices("01-", k=3)) for point in points}
    rows = "\n".join(map(" ".join, table.items()))
    lines = espresso(f".i 5\n.o 3\n.type {kind}\n{rows}").stdout.splitlines()
    terms = [line.split(" ") for line in lines if not line.startswith(".")]
    assert 0 < len(terms) < len(table)
    for point in map("".join, product("01", repeat=5)):
        own = [bits for cube, bits in terms if re.fullmatch(cube.replace("-", "."), point)]
        given = "".join(max((bits[at] for bits in own), default="0") for at in range(3))
        wanted = table.get(point, "000" if kind == "fd" else "---")
        assert re.fullmatch(wanted.replace("-", "."), given)


def test_veer_reads_an_equation_for_each_output_alone():
    header = ".i 2\n.o 4\n.ilb  i[1] i[0]\n.ob  a b never always\n.type fr\n"
    rows = "# add\n00 0001\n01 0001\n10 1001\n11 1101\n"
    printed = espresso(header + rows, "-Dso", "-oeqntott", "-eeat").stdout
    assert printed == "a = (i[1]);\n\nb = (i[1]&i[0]);\n\nnever = ;\n\nalways = ();\n\n"


@pytest.mark.parametrize(
    ("text", "flag"), [(".i 1\n.o 1\n1 1", "-Dverify"), (".i 1\n.o 1\n.phase 0\n1 1", "-Dexact")]
)
def test_espresso_refuses_what_it_would_not_honour(text, flag):
    refused = espresso(text, flag)
    assert (refused.returncode, refused.stdout) == (2, "")
