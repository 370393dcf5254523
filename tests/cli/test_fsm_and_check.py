import csv
import json

import pytest

import implicit_cover as ic
from implicit_cover.cli import main

WCNF = "h 1 2 0\nh -1 3 0\n2 -1 0\n5 -2 0\n1 -3 0\n"


@pytest.fixture
def controller(request):
    return request.config.rootpath / "examples/controller.kiss2"


@pytest.fixture
def call(capsys, monkeypatch):
    def call(*arguments):
        monkeypatch.setattr("sys.argv", ["implicit-cover", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return call


@pytest.mark.parametrize("name", ["small.kiss2", "small.dot", "small.kiss2.gz"])
def test_check_accepts_what_fsm_writes(call, controller, tmp_path, name):
    code, printed, _ = call("fsm", controller, "--json", "-o", tmp_path / name)
    result = json.loads(printed)
    assert (code, result["status"], len(result["mapping"])) == (0, "optimal", result["cost"])
    assert set().union(*result["mapping"].values()) == set(ic.read(controller).states)
    code, printed, _ = call("check", controller, tmp_path / name, "--json")
    assert (code, json.loads(printed)) == (0, {"status": "accepted", "cost": result["cost"]})


def test_a_machine_on_standard_output_moves_the_summary_aside(call, controller):
    code, printed, summary = call("fsm", controller, "-o", "-")
    assert (code, printed[:3], printed[-3:]) == (0, ".i ", ".e\n")
    assert "optimal" in summary


def test_a_stopped_run_writes_a_machine(call, controller, tmp_path):
    written = tmp_path / "out.kiss2"
    assert call("fsm", controller, "--engine", "implicit", "--time-limit", 0, "-o", written)[0] == 3
    assert call("check", controller, written)[0] == 0


def test_check_names_the_failing_inputs(call, tmp_path):
    (tmp_path / "old.kiss2").write_text("1 a b 0\n1 b a 1\n")
    (tmp_path / "new.kiss2").write_text("1 q q 0\n")
    code, printed, _ = call("check", tmp_path / "old.kiss2", tmp_path / "new.kiss2", "--json")
    assert (code, json.loads(printed)["inputs"]) == (1, ["1", "1"])


@pytest.mark.parametrize(
    ("answer", "objective", "code", "said"),
    [
        ('{"cost": 3, "selected": [1, 3]}', "given", 0, "3"),
        ('{"cost": 2, "selected": [1, 3]}', "given", 1, "costs 3, not 2"),
        ('{"status": "infeasible", "selected": null}', "given", 1, "no cover"),
        ('{"selected": [1', "given", 2, "JSON is damaged"),
        ("c hello\no 7\no 5\ns OPTIMUM FOUND\nv 010\n", "given", 0, "5"),
        ("v 01\n", "given", 1, "none for 3"),
        ("v 1 -2\nv 3 0\n", "given", 0, "3"),
        ("1, 3\n", "min-ones", 0, "2"),
        ("1\n", "given", 1, "row 2 is not satisfied"),
        ("2 9\n", "given", 1, "no column '9'"),
        ("2 -2\n", "given", 1, "both true and false"),
        ("-1 2\n", "min-implicant", 0, "2"),
        ("2\n", "min-implicant", 1, "none of the literals"),
    ],
)
def test_check_reads_covers(call, tmp_path, answer, objective, code, said):
    (tmp_path / "table.wcnf").write_text(WCNF)
    (tmp_path / "answer").write_text(answer)
    found, *text = call(
        "check", tmp_path / "table.wcnf", tmp_path / "answer", "--objective", objective
    )
    assert found == code
    assert said in "".join(text)


def test_the_shared_cases(call, shared):
    with open(shared / "cases/expected.tsv") as file:
        cases = [at for at in csv.DictReader(file, delimiter="\t") if at["command"][:3] == "fsm"]
    assert cases
    for case in cases:
        code, printed, error = call(
            *case["command"].split(), shared / "cases" / case["file"], "--json"
        )
        if case["status"] == "refused":
            assert (code, f":{case['line']}: " in error) == (2, True)
        else:
            assert (code, json.loads(printed)["cost"]) == (0, int(case["cost"]))
