import json

import pytest

import implicit_cover as ic
from tests.referee import command


@pytest.fixture
def call(request):
    def call(*arguments):
        done = command(*arguments, cwd=request.config.rootpath / "examples")
        return done.returncode, done.stdout, done.stderr

    return call


@pytest.mark.parametrize(("flags", "code"), [((), 0), (("--time-limit", 0), 3)])
def test_check_accepts_what_pla_writes(call, tmp_path, flags, code):
    found, printed, _ = call("pla", "digits.pla", "--json", "-o", tmp_path / "out.pla", *flags)
    result = json.loads(printed)
    assert (found, result["lower_bound"] <= 9 <= result["cost"]) == (code, True)
    assert ic.read(tmp_path / "out.pla").input_names == ("d8", "d4", "d2", "d1")
    found, printed, _ = call("check", "digits.pla", tmp_path / "out.pla", "--json")
    assert (found, json.loads(printed)) == (0, {"status": "accepted", "cost": result["cost"]})


@pytest.mark.parametrize(
    ("name", "flags", "cost"),
    [
        ("out.cnf", (), 2),
        ("out.lp", (), 2),
        ("out.v", ("--engine", "quick"), 3),
        ("out.blif", ("--phase", "best"), 2),
        ("out.pla", ("--form", "pos"), 2),
    ],
)
def test_the_extension_chooses_the_form(call, tmp_path, name, flags, cost):
    code, printed, _ = call("pla", "ring.pla", "--json", "-o", tmp_path / name, *flags)
    assert (code, json.loads(printed)["cost"]) == (0, cost)
    code, printed, _ = call("check", "ring.pla", tmp_path / name, "--json")
    assert (code, json.loads(printed)) == (0, {"status": "accepted", "cost": cost})


@pytest.mark.parametrize(
    ("file", "flags", "cause"),
    [
        ("digits.pla", (), "one output"),
        ("ring.pla", ("--form", "sop"), "product of sums"),
        ("ring.pla", ("--phase", "best"), "no phase to choose"),
    ],
)
def test_clauses_that_cannot_be_written_are_refused_before_the_search(
    call, tmp_path, file, flags, cause
):
    code, printed, error = call("pla", file, "-o", tmp_path / "out.cnf", *flags)
    assert (code, printed, cause in error) == (2, "", True)


def test_quick_is_done_without_a_proof(call):
    code, printed, _ = call("pla", "digits.pla", "--engine", "quick", "--json")
    result = json.loads(printed)
    assert (code, result["engine"], result["lower_bound"] <= 9 <= result["cost"]) == (
        0,
        "quick",
        True,
    )


def test_check_names_a_point_where_the_answer_is_wrong(call, tmp_path):
    (tmp_path / "out.pla").write_text(".i 3\n.o 1\n1-- 1\n-1- 1\n001 1\n")
    code, printed, _ = call("check", "ring.pla", tmp_path / "out.pla", "--json")
    verdict = json.loads(printed)
    assert (code, verdict["inputs"], verdict["output"]) == (1, "111", "mixed")


def test_equations_are_in_the_users_names(call):
    code, printed, summary = call("pla", "ring.pla", "--equations")
    assert (code, "optimal" in summary) == (0, True)
    assert printed in ("mixed = a & ~b | ~a & c | b & ~c\n", "mixed = a & ~c | ~a & b | ~b & c\n")


def test_reduce_writes_the_core_of_a_function(call, tmp_path):
    code, printed, _ = call("reduce", "ring.pla", "--json", "-o", tmp_path / "core.wcnf")
    sizes = dict.fromkeys(["rows", "columns", "core_rows", "core_columns"], 6)
    assert (code, json.loads(printed)["stats"]) == (0, sizes)
    assert ic.solve(ic.read(tmp_path / "core.wcnf")).cost == 3


def test_gpi_writes_the_encoded_logic(call, tmp_path):
    (tmp_path / "m.kiss2").write_text(".i 1\n.o 1\n1 a b 0\n1 b c 0\n1 c a 1\n0 * a 0\n")
    arguments = "gpi", tmp_path / "m.kiss2", "--json", "-o", tmp_path / "out.pla"
    assert call(*arguments)[0] == 2
    code, printed, _ = call(*arguments, "--encodeable")
    result, cover = json.loads(printed), ic.read(tmp_path / "out.pla")
    assert (code, len(cover.terms), len(result["selected"])) == (0, result["cost"], result["cost"])
    assert cover.input_names == ("in0", "state0", "state1")
    assert f"# .code a {result['codes']['a']}\n" in (tmp_path / "out.pla").read_text()


def test_gpi_explains_the_codes_of_symbols(tmp_path):
    gate = 'digraph { shut -> open [label="coin/ok"]; open -> shut [label="push/no"] }'
    pla = tmp_path / "gate.pla"
    run = command("gpi", "-", "--encodeable", "--json", "-o", pla, input=gate)
    assert json.loads(run.stdout)["stats"]["input_symbols"] == {"0": "coin", "1": "push"}
    assert "# output 1 is 'no'" in pla.read_text()
