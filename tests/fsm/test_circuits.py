"""Verilog and BLIF against the tools that load them, and the `.code` lines that they follow."""

import shutil
import subprocess
from dataclasses import replace

import pytest

import implicit_cover as ic
from implicit_cover.fsm.circuit import RESETS, Circuit
from tests.referee import command

TABLE = ".i 2\n.o 2\n.r b\n0- a b 10\n11 a c 01\n-0 b c 1-\n-1 b a 00\n1- c a 11\n0- c * 01\n"
CODES = ".code a 110\n.code b 101\n.code c 000\n"


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"needs {' and '.join(missing)}")


def read(folder, text, name="m.kiss2"):
    (folder / name).write_text(text)
    return ic.read(folder / name)


def run(folder, *line):
    return subprocess.run(line, cwd=folder, check=True, capture_output=True, text=True).stdout


def simulated(folder, circuit, file, word):
    """The outputs for each input, and then those under a reset that no clock edge has seen."""
    ic.write(circuit, folder / file)
    if file.endswith(".blif"):
        run(folder, "yosys", "-p", f"read_blif -wideports {file}; write_verilog m.v")
    on, off = "01" if circuit.register.is_active_low else "10"
    tick = "#1 clk = 1; #1 clk = 0;"
    reset = f".{circuit.reset_port}(r), " if circuit.reset_port else ""
    steps = [f'i = 2\'b{given}; #1 $display("%b", o); {tick}' for given in word]
    (folder / "bench.v").write_text(
        f"module bench; reg clk = 0, r = {off}; reg [1:0] i = 0; wire [1:0] o;\n"
        f"{circuit.module} tested(.{circuit.clock}(clk), {reset}.in(i), .out(o)); initial begin\n"
        + (f"#1 r = {on}; {tick} r = {off};\n" if reset else "")
        + "\n".join(steps)
        + f'\nr = {on}; i = 1; #1 $display("%b", o); end endmodule\n'
    )
    run(folder, "iverilog", "-g2001", "m.v", "bench.v")
    *outputs, last = run(folder, "vvp", "a.out").split()
    return outputs, last


@needs("iverilog", "yosys")
@pytest.mark.parametrize("file", ["m.v", "m.blif"])
@pytest.mark.parametrize("reset", RESETS)
def test_each_reset_acts_when_it_should(tmp_path, reset, file):
    machine = read(tmp_path, TABLE + ("" if "low" in reset else CODES))
    word = ["01", "11", "10", "00", "00"]
    circuit = Circuit(machine, module="ctl", clock="ck", reset=reset)
    outputs, last = simulated(tmp_path, circuit, file, word)
    assert outputs == [given.replace("-", "0") for given in machine.run(word)]
    # The word ends in the state c. On the input 01 that gives 01, and the reset state gives 00.
    assert last == ("00" if circuit.register.is_asynchronous else "01")


@needs("iverilog")
@pytest.mark.parametrize("standard", ["-g2001", "-g2012"])
@pytest.mark.parametrize("inputs", ["", "0"])
@pytest.mark.parametrize("outputs", ["1", "100"])
def test_a_circuit_without_reset_runs_though_no_input_changes(tmp_path, standard, inputs, outputs):
    rows = [(inputs, at, (at + 1) % len(outputs), given) for at, given in enumerate(outputs)]
    ic.write(Circuit(ic.fsm.Machine.from_rows(rows), reset="none"), tmp_path / "m.v")
    (tmp_path / "bench.v").write_text(
        f"module bench; reg clk = 0, i = 0; wire o; machine m(clk, {'i, ' * len(inputs)}o);\n"
        'initial repeat (6) begin #1 $write("%b", o); clk = 1; #1 clk = 0; end endmodule\n'
    )
    run(tmp_path, "iverilog", standard, "m.v", "bench.v")
    assert run(tmp_path, "vvp", "a.out") == (outputs * 6)[:6]


@needs("yosys")
@pytest.mark.parametrize(("job", "rows"), [("fsm", "10 s s 11\n"), ("pla", "10 11\n")])
def test_yosys_connects_ports_whose_names_start_with_a_dollar(tmp_path, job, rows):
    (tmp_path / "given").write_text(f".i 2\n.o 2\n.ilb $a _a\n.ob $true y$\n{rows}")
    assert command(job, "given", "-o", "m.blif", cwd=tmp_path).returncode == 0
    script = "read_blif m.blif; check -assert; eval -set _a_ 1 -set _a 0 -show _true -show y$"
    if job == "fsm":  # The first port keeps the name that both ask for.
        script = script.replace("_a_ 1 -set _a 0", "_a 1 -set _a_ 0")
    assert run(tmp_path, "yosys", "-p", script).count(" = 1'1.") == 2


@needs("yosys", "berkeley-abc")
def test_the_blif_and_the_verilog_are_one_circuit_with_the_users_ports(tmp_path):
    names = ".ilb state next\n.ob wire n0\n"
    for file in ("m.v", "m.blif"):
        ic.write(Circuit(read(tmp_path, names + TABLE + CODES), reset="none"), tmp_path / file)
    run(tmp_path, "yosys", "-p", "read_verilog m.v; synth -nofsm; dffunmap; write_blif v.blif")
    assert ".inputs clk state next\n.outputs wire n0\n" in (tmp_path / "m.blif").read_text()
    assert "are equivalent" in run(tmp_path, "berkeley-abc", "-c", "dsec m.blif v.blif")


@needs("yosys")
def test_yosys_loads_wide_rows(tmp_path):
    rows = [(f"{at:030b}", "a", "ab"[at % 2], "1") for at in range(100)]
    ic.write(ic.fsm.Machine.from_rows(rows), tmp_path / "m.blif")
    assert "$dff" in run(tmp_path, "yosys", "-p", "read_blif m.blif; stat")


def test_bits_join_into_buses_on_request(tmp_path):
    read(tmp_path, ".ilb a[1] a[0]\n.ob y[0] y[2]\n" + TABLE)
    flags = ("--buses", "--module", "ctl", "--reset", "async-low", "-o", "m.v")
    assert command("fsm", "m.kiss2", *flags, cwd=tmp_path).returncode == 0
    text = (tmp_path / "m.v").read_text()
    for part in ("module ctl (", "input wire [1:0] a,", "output wire \\y[2] ", "negedge rst_n"):
        assert part in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--module x", "--module is for a circuit"),
        ("--module a;b -o m.v", "letters, digits and _"),
        ("--clock rst -o m.blif", "both named rst"),
    ],
)
def test_a_flag_that_cannot_be_honoured_is_refused(tmp_path, flags, cause):
    refused = command("fsm", "-", *flags.split(), input=TABLE, cwd=tmp_path)
    assert (refused.returncode, cause in refused.stderr) == (2, True)


def test_codes_survive_reading_minimizing_and_writing(tmp_path):
    blif = f".model m\n.start_kiss\n{TABLE}1- d a 11\n.end_kiss\n{CODES}.code d 111\n.end\n"
    machine = read(tmp_path, blif, "m.blif")
    assert machine.codes == {"a": "110", "b": "101", "c": "000", "d": "111"}
    ic.write(ic.fsm.minimize(machine).machine, tmp_path / "small.kiss2")
    assert ic.read(tmp_path / "small.kiss2").codes == {"a": "110", "b": "101", "c": "000"}


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (".code a 01\n.code b 01", "11: the .code lines are ignored: a and b have the same code"),
        (".code a 01\n.code b 011", "differ in length"),
        (".code a 1", "3 states need at least 2 code bits"),
        (".code z 11", "no state 'z'"),
        (".code a 1x", "not a string of 0 and 1"),
    ],
)
def test_wrong_code_lines_are_named_and_left_out(tmp_path, caplog, lines, cause):
    assert read(tmp_path, TABLE + lines).codes == {}
    assert cause in caplog.text


def test_wrong_codes_from_python_are_refused(tmp_path):
    machine = replace(read(tmp_path, TABLE), codes={"a": "00", "b": "00"})
    with pytest.raises(ic.InputError, match="same code"):
        ic.write(machine, tmp_path / "m.v")
