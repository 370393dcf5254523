"""`implicit-cover encode`, its files, and the way from RTL through Yosys and back."""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest

import implicit_cover as ic
from implicit_cover.encoding.files import read_codes
from implicit_cover.files.text import Source
from tests.fsm.test_circuits import TABLE, needs, read, run, simulated
from tests.referee import command

RECIPE = Path(__file__).parents[2] / "examples" / "yosys"


def test_the_pla_is_checked_by_its_own_codes(tmp_path):
    read(tmp_path, TABLE)
    flags = ("--bits", "3", "--json", "-o", "m.pla", "--plot", "m.svg")
    encoded = command("encode", "m.kiss2", *flags, cwd=tmp_path)
    result, text = json.loads(encoded.stdout), (tmp_path / "m.pla").read_text()
    assert (encoded.returncode, result["stats"]["code_bits"]) == (0, 3)
    assert f"# .code a {result['codes']['a']}\n" in text
    assert "next code" in (tmp_path / "m.svg").read_text()

    def verdict(answer):
        checked = command("check", "m.kiss2", "-", "--json", input=answer, cwd=tmp_path)
        return checked.returncode, json.loads(checked.stdout or "{}")

    assert verdict(text) == (0, {"status": "accepted", "cost": result["cost"]})
    code, rejection = verdict(text.replace(" ".join(result["selected"][0]) + "\n", ""))
    assert (code, rejection["state"] in "abc", len(rejection["inputs"])) == (1, True, 2)
    assert verdict(re.sub(r"# \.code.*\n", "", text))[0] == 2


def test_a_stopped_run_writes_a_pla_and_a_batch_saves_one(tmp_path):
    shutil.copy(RECIPE.parent / "controller.kiss2", tmp_path / "m.kiss2")  # It has no quick proof.
    stopped = command("encode", "m.kiss2", "--time-limit", "0", "-o", "m.pla", cwd=tmp_path)
    batch = command("batch", "encode", "m.kiss2", "--codes", "gray", "--save", "out", cwd=tmp_path)
    assert (stopped.returncode, batch.returncode) == (3, 0)
    for answer in ("m.pla", "out/m.pla"):
        assert command("check", "m.kiss2", answer, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    "text",
    [
        "a 01\nb 10 # busy\n",
        'state,code\n"a","01"\nb,10\n',
        "a = 01\nb=10",
        ".i 1\n# .code a 01\n.code b 10\n",
        '{"cost": 3, "codes": {"a": "01", "b": "10"}}',
    ],
)
def test_codes_are_read_as_people_write_them(tmp_path, text):
    assert read_codes(Source("c", text.encode()), read(tmp_path, TABLE)) == {"a": "01", "b": "10"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a 01\nb 01", "c:2: a and b have the same code, 01"),
        ("a 1\nb 0", "c:1: 3 states need at least 2 code bits"),
        ("a 01\nq 10", "c:2: the machine has no state 'q'"),
        ('{"a": 1}', "must be a string"),
        ("", "gives no state a code"),
    ],
)
def test_bad_codes_are_named_with_their_line(tmp_path, text, cause):
    with pytest.raises(ic.InputError, match=cause):
        read_codes(Source("c", text.encode()), read(tmp_path, TABLE))


def test_a_lone_code_line_is_kept(tmp_path):
    ic.encoding.encode(read(tmp_path, TABLE + ".code b 111\n")).write(tmp_path / "coded.kiss2")
    codes = ic.read(tmp_path / "coded.kiss2").codes
    assert (codes["b"], len(codes)) == ("111", 3)


@needs("iverilog", "yosys")
@pytest.mark.parametrize("file", ["m.v", "m.blif"])
@pytest.mark.parametrize("table", [TABLE, ".i 2\n.o 2\n0- a a 10\n1- a a 01\n"])
def test_the_encoded_circuit_runs_as_the_machine_does(tmp_path, table, file):
    machine, word = read(tmp_path, table), ["01", "11", "10", "11", "00", "00"]
    result = ic.encoding.encode(machine)
    circuit = ic.fsm.Circuit(result.machine, result.cover.terms, reset="async-low")
    outputs, _ = simulated(tmp_path, circuit, file, word)
    assert re.fullmatch(" ".join(machine.run(word)).replace("-", "[01]"), " ".join(outputs))


@needs("iverilog", "yosys")
@pytest.mark.parametrize("events", ["posedge clk or posedge rst", "posedge clk"])
def test_yosys_proves_the_recipe_and_icarus_simulates_its_result(tmp_path, events):
    design = (RECIPE / "detector.v").read_text().replace("posedge clk or posedge rst", events)
    (tmp_path / "design.v").write_text(design)
    printed = run(tmp_path, sys.executable, RECIPE / "recipe.py", "design.v", "detector", "rst")
    assert "15 -> 7 states" in printed
    assert "is equivalent" in printed
    (tmp_path / "bench.v").write_text(
        """module bench; reg clk = 0, rst = 1, data = 0; wire found; integer word, at;
        detector tested(.clk(clk), .rst(rst), .data(data), .found(found));
        initial begin
          #1 clk = 1; #1 clk = 0; rst = 0;
          for (word = 0; word < 16; word = word + 1) for (at = 3; at >= 0; at = at - 1) begin
            data = word[at]; #1 if (found !== 0) $display("%b", word[3:0]);
            clk = 1; #1 clk = 0;
          end
        end endmodule"""
    )
    run(tmp_path, "iverilog", "small.v", "bench.v")
    assert run(tmp_path, "vvp", "a.out").split() == ["0110", "1010"]
