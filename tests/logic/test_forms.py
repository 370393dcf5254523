import random
import shutil
import subprocess
from dataclasses import replace

import highspy
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.files.text import source_of
from implicit_cover.logic import LogicFunction, WrongCover, check
from implicit_cover.logic.formats import blif, cnf, lp, pla, verilog
from implicit_cover.logic.formats.answers import read_answer
from tests.logic_referee import any_functions, fewest_terms, functions, specification, words

ABC = shutil.which("berkeley-abc") or shutil.which("abc")
MAJORITY = LogicFunction.from_minterms("abc", [3, 5, 6, 7])
WAYS = [{}, {"form": "pos"}, {"phase": "best"}, {"form": "pos", "phase": "best"}]


def verdict(function, text):
    answer, cost = read_answer(source_of(text.encode(), "out"), function)
    check(function, answer)
    return cost


def assert_true_verdicts(function, result, format):
    assert verdict(function, format.render(result.cover)) == result.cost
    if result.cost:
        with pytest.raises(WrongCover):
            verdict(function, format.render(replace(result.cover, terms=result.cover.terms[1:])))


@settings(max_examples=150)
@given(any_functions(), st.sampled_from(WAYS), st.sampled_from([pla, verilog, blif]))
def test_check_takes_each_circuit(function, way, format):
    assume(function.inputs.width or format is not blif)  # It would have constants, and no terms.
    assert_true_verdicts(function, ic.logic.minimize(function, "quick", **way), format)


@given(functions(max_outputs=1).filter(lambda each: each.inputs.width), st.sampled_from([cnf, lp]))
def test_check_takes_clauses_and_inequalities(function, format):
    assert_true_verdicts(function, ic.logic.minimize(function, "quick", form="pos"), format)


@settings(max_examples=30)
@given(functions(max_outputs=1))
def test_a_product_of_sums_has_the_fewest_clauses_and_the_right_models(function):
    result = ic.logic.minimize(function, form="pos")
    assert result.cost == fewest_terms(replace(function, complement=frozenset([0])))
    clauses = [
        list(map(int, line.split()[:-1])) for line in cnf.render(result.cover).splitlines()[1:]
    ]
    formula = result.cover.equations()[0].removeprefix("f0 = ")
    for points, value in zip(
        specification(replace(function, complement=frozenset())), (1, 0), strict=True
    ):
        for point, _ in points:
            true = {at if bit == "1" else -at for at, bit in enumerate(point, 1)}
            assert all(true & set(clause) for clause in clauses) == value
            assert eval(formula, {f"x{at}": int(bit) for at, bit in enumerate(point)}) & 1 == value


def test_highs_finds_just_the_ones_in_the_inequalities(tmp_path):
    function = LogicFunction.from_minterms(["m[1]", "e1", "end"], [1, 2, 7])
    ic.write(ic.logic.minimize(function, form="pos").cover, tmp_path / "f.lp")
    feasible = []
    for point in words("01", 3):
        solver = highspy.Highs()
        solver.silent()
        solver.readModel(str(tmp_path / "f.lp"))
        for at, bit in enumerate(point):
            solver.changeColBounds(at, int(bit), int(bit))
        solver.presolve()
        feasible += [point] * (solver.getModelStatus() != highspy.HighsModelStatus.kInfeasible)
    assert feasible == ["001", "010", "111"]


@pytest.mark.skipif(not ABC, reason="ABC is not installed")
@pytest.mark.parametrize("extension", ["v", "blif"])
@pytest.mark.parametrize("way", WAYS)
def test_abc_proves_the_circuit_equivalent(tmp_path, way, extension):
    draw = random.Random(3).choices
    table = {"sum": draw("01", k=32), "q[0]": draw("1110", k=32), "Low": "0" * 32, "y1": "1" * 32}
    function = LogicFunction.from_truth_table(table, ["a", "and", "m[1]", "m[0]", "2x"])
    cover = ic.logic.minimize(function, "quick", **way).cover
    ic.write(function, tmp_path / "f.pla")

    def judgement(answer):
        ic.write(answer, tmp_path / f"out.{extension}")
        command = [ABC, "-c", f"cec f.pla out.{extension}"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout

    assert "Networks are equivalent" in judgement(cover)
    assert "NOT EQUIVALENT" in judgement(replace(cover, terms=cover.terms[1:]))


@pytest.mark.parametrize("format", [verilog, blif, lp, cnf])
def test_odd_names_stay_names(format):
    function = LogicFunction.from_minterms(["a b", "a_b", "x;\nendmodule", "é"], [1, 6], name="a_b")
    result = ic.logic.minimize(function, "quick", form="pos")
    assert_true_verdicts(function, result, format)


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("Minimize\n0 c\nSubject To\na + b + c >= 2\nBinary\na b c\nEnd", 1),
        ("c three clauses\np cnf 3 3\n1 2 0 2 3 0\n1 3 0", 3),
        (".inputs c \\\n b a\n.outputs f\n.names a b c f\n00- 0\n-00 0\n0-0 0\n.end", 3),
        (".inputs c b a\n.outputs f\n.names a b c f\n00- 0\n-00 0\n0-0 0 \\", 3),
        (
            "module m(input c, b, a, output wire f); /* ; */ wire t = a && b;\n"
            "assign f = t | (c & !(~a)) | b & c; // done\nendmodule",
            3,
        ),
    ],
)
def test_check_takes_answers_written_by_hand(text, cost):
    assert verdict(MAJORITY, text) == cost


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "module m(input a, b, c, output f);\nassign f = a & (b | c) | b & c;\nendmodule",
            "2: this",
        ),
        ("module m(input [2:0] a, output f);\nendmodule", "1: the name of a single bit"),
        ("module m(input a, b, c, output f);\nassign f = a ^ b;\nendmodule", "2: the name of"),
        ("module m(input a, b, c, output f);\nendmodule", "2: the output 'f' is never assigned"),
        (".inputs a b c\n.outputs f\n.names a t\n1 1\n.names t f\n1 1", "5: a two-level answer"),
        (".inputs a b c\n.outputs f\n.names a f\n1 1\n0 0", "5: the rows of a table are all"),
        (".inputs a b\n.outputs f\n.latch f c\n.names a c f\n11 1", "3: a two-level answer"),
        (".inputs a b c\n.outputs f\n.names a a f\n10 1", "3: a row of this table gives"),
        (".inputs a b c\n.outputs f\n", "2: the net f is read, but nothing drives it"),
    ],
)
def test_an_answer_that_is_not_two_level_is_refused_at_its_line(text, message):
    with pytest.raises(ic.InputError) as refusal:
        verdict(MAJORITY, text)
    assert str(refusal.value).startswith(f"out:{message}")


def test_verilog_escapes_only_the_names_that_need_it():
    function = LogicFunction.from_minterms(["carry", "reg"], [3], name="sum")
    assert "assign sum = carry & \\reg ;" in verilog.render(function)
