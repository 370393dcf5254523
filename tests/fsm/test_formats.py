import random
import shutil
import subprocess
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.files.text import source_of
from implicit_cover.fsm import Machine, check, minimize
from implicit_cover.fsm.formats import dot, kiss2, verilog
from implicit_cover.kinds import files
from tests.machine_referee import machines, realizes, start_of, table_of

KISS2 = ".i 2\n.o 1\n.ilb x y\n.r b\n1- * a 0\n00 a b -\n00 b * 1 # stuck\n.e\n"
DOT = """/* learnt */
strict digraph "g" {
  node [shape=circle]; rankdir=LR
  s0 [label="0"]; __start0 [label="" shape="none"]
  subgraph loop { edge [label="tick / tock"]; s0 -> s1:n -> s0 }
  s0 -> s0 [label="GET / a/\\"ok\\""]  // a slash in the output
  __start0 -> s1;
}"""


def parse(text, format=None):
    return files.parse(source_of(text.encode(), "m"), format, Options())


def test_kiss2_stars_stand_for_every_state_and_for_none():
    machine = parse(KISS2)
    assert (machine.reset, machine.inputs.names) == ("b", ("x", "y"))
    assert list(machine.rows()) == [
        ("1-", "a", "a", "0"),
        ("1-", "b", "a", "0"),
        ("00", "a", "b", "-"),
        ("00", "b", None, "1"),
    ]


def test_kiss2_is_found_inside_blif():
    blif = ".model m\n.inputs p \\\n q\n.names p q\n1 1\n.start_kiss\n.I 2\n.O 0\n01 0 1\n"
    machine = parse(blif + ".end_kiss\n.code 0 1\n.end\n")
    assert (machine.inputs.names, list(machine.rows())) == (("p", "q"), [("01", "0", "1", "")])


def test_the_body_wins_over_the_header(caplog):
    machine = parse(".i 999999999999\n.o 1\n.s 7\n0 a b 1\n", "kiss2")
    assert (machine.inputs.width, len(machine.states)) == (1, 2)
    assert "m:3: the header says 7 states, but there are 2" in caplog.text


def test_dot_is_read_as_learning_tools_write_it():
    machine = parse(DOT)
    assert (machine.states, machine.reset) == (("s0", "s1"), "s1")
    assert machine.run(["tick", "GET"]) == ["tock", 'a/"ok"']


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        (
            "kiss2",
            "0- a b 1\n01 a c 1",
            "m:2: state a on input 01 goes to c here, but to b on line 1",
        ),
        ("kiss2", "- * a 1\n\n1 a a 0", "m:3: state a on input 1 gives 0 here, but 1 on line 1"),
        ("kiss2", ".i 2\n0 a b 1\n00 b a 1", "m:2: the input '0' is not 2 of"),
        ("kiss2", "0 a b x", "m:1: the output 'x' is not 1 of"),
        ("kiss2", "0 a b", "m:1: a row has 4 fields"),
        ("kiss2", ".r c\n0 a b 1", "m:1: the reset state c is in no row"),
        ("kiss2", ".i two\n0 a b 1", "m:1: the number of inputs must be a whole number"),
        ("kiss2", ".i 1\n.o 1", "m: the machine has no states"),
        ("dot", "digraph {\na -> b }", "m:2: the edge from a to b needs a label"),
        ("dot", 'digraph {\na -> b [label="x/y"]', "m:2: expected a name, but found the end"),
        (
            "dot",
            'digraph { a -> b [label="x/y"]\na -> a [label="x/y"] }',
            "m:2: state a on input x",
        ),
        ("dot", "graph { a -- b }", "m:1: expected 'digraph'"),
    ],
)
def test_a_fault_is_refused_with_its_line(format, text, message):
    with pytest.raises(ic.InputError) as caught:
        parse(text, format)
    assert str(caught.value).startswith(message)


@pytest.mark.parametrize(
    ("format", "sample"), [("kiss2", KISS2), ("dot", DOT)], ids=["kiss2", "dot"]
)
@settings(max_examples=300)
@given(st.integers(0, 300), st.integers(0, 9), st.text('01-*. \n"\\/<>{}[]&#;ai²', max_size=5))
def test_damaged_text_gives_a_machine_or_an_input_error(format, sample, at, cut, noise):
    with suppress(ic.InputError):
        at %= len(sample)
        machine = parse(sample[:at] + noise + sample[at + cut :], format)
        check(machine, machine)


@pytest.mark.parametrize("module", [kiss2, dot])
@given(machines())
def test_writing_and_reading_keeps_the_machine(module, machine):
    back = parse(module.render(machine), module.__name__.rpartition(".")[2])
    assert (set(back.states), back.reset) == (set(machine.states), machine.reset)
    assert start_of(back) == start_of(machine)
    assert realizes(back, machine)
    assert realizes(machine, back)


@given(st.lists(st.text(), min_size=2, max_size=2, unique=True))
def test_any_name_stays_text(names):
    first, second = names
    rows = [("a" + first, first, second, second + "z"), ("a" + second, second, first, None)]
    machine = Machine.from_rows(rows, first)
    assert list(parse(dot.render(machine), "dot").rows()) == rows
    check(machine, parse(kiss2.render(machine), "kiss2"))


@pytest.mark.parametrize("module", [kiss2, dot, verilog])
def test_a_table_is_not_written_as_a_machine(module):
    with pytest.raises(ic.InputError, match="holds a Machine, not a Table"):
        module.render(ic.Table.from_clauses([[1]]))


@pytest.mark.skipif(not shutil.which("MeMin"), reason="needs MeMin")
def test_memin_reads_what_we_write(request, tmp_path):
    machine = ic.read(request.config.rootpath / "examples/controller.kiss2")
    result = minimize(machine, keep="reset")
    ic.write(result.machine, tmp_path / "ours.kiss2")
    subprocess.run(["MeMin", "ours.kiss2"], cwd=tmp_path, check=True, capture_output=True)
    theirs = ic.read(tmp_path / "result.kiss")
    check(machine, theirs, "reset")
    assert len(theirs.states) == result.cost


@pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
@settings(max_examples=12)
@given(machines(widths=(2, 2)), st.booleans())
def test_the_verilog_module_simulates_as_the_machine_runs(tmp_path_factory, machine, named):
    if named:
        inputs, outputs = (
            machine.inputs.named(["wire", "a[0]"]),
            machine.outputs.named(["clk", "`x;"]),
        )
        machine = replace(machine, inputs=inputs, outputs=outputs)
    rng = random.Random(0)
    choices = sorted({minterm for row in table_of(machine).values() for minterm in row})
    words = [rng.choices(choices, k=6) for _ in range(10)]
    tick = "#1 clk = 1; #1 clk = 0;"
    script = "".join(
        f"rst = 1; {tick} rst = 0;\n"
        + "".join(f'i = 2\'b{minterm}; #1 $display("%b", o); {tick}\n' for minterm in word)
        for word in words
    )
    ports = "i[1], i[0], o[1], o[0]" if named else "i, o"
    folder = tmp_path_factory.mktemp("verilog")
    ic.write(minimize(machine).machine, folder / "machine.v")
    (folder / "bench.v").write_text(
        "module bench; reg clk = 0, rst; reg [1:0] i; wire [1:0] o;\n"
        f"machine tested(clk, rst, {ports}); initial begin\n{script}end endmodule\n"
    )
    subprocess.run(["iverilog", "-g2001", "machine.v", "bench.v"], cwd=folder, check=True)
    printed = subprocess.check_output(["vvp", "a.out"], cwd=folder, text=True).split()
    wanted = [outputs for word in words for outputs in machine.run(word)]
    for value, given_value in zip("".join(wanted), "".join(printed), strict=True):
        assert value in ("-", given_value)
