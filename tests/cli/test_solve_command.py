"""The command line's contract: output, exit codes, and files that are never left half written."""

import csv
import gzip
import json
import os
import pty
import re
import resource
import subprocess
import sys
from dataclasses import replace

import pytest

import implicit_cover as ic
from implicit_cover.base.limits import MAX_FILE_BYTES
from implicit_cover.drawing.terminal import summary
from tests.referee import command
from tests.samples import hard_table, wcnf_text

TRIANGLE = "p cnf 5 3\n1 2 0\n2 4 0\n1 4 0\n"
PROGRAM = [sys.executable, "-m", "implicit_cover"]


def test_json_has_the_keys_of_the_contract():
    run = command("solve", "-", "--json", "--count", input="h 1 2 0\n2 -1 0\n3 -2 0\n4 -1 2 0\n")
    answer = json.loads(run.stdout)
    assert (run.returncode, run.stderr) == (0, "")
    assert answer | {"seconds": 0, "stats": {}} == {
        "status": "optimal",
        "cost": 3,
        "lower_bound": 3,
        "selected": [2],
        "count": 1,
        "engine": "branch",
        "seconds": 0,
        "stats": {},
    }
    assert {"rows", "columns", "core_rows", "core_columns"} <= answer["stats"].keys()


@pytest.mark.parametrize(
    ("text", "flags", "covers"),
    [
        ("h 1 2 0\n3 -1 -2 0\n2 1 0\n2 2 0\n", [], [[1], [2]]),
        ("p cnf 2 1\n1 -2 0\n", ["--objective", "min-implicant"], [[-2], [1]]),
        ("max: 2 a + 2 b;\na + b <= 1;\n", [], [["a"], ["b"]]),
        ("h 1 0\nh -1 0\n", [], []),
    ],
)
def test_all_goes_on_from_the_cover_that_was_proved(text, flags, covers):
    answer = json.loads(command("solve", "-", "--all", "--json", *flags, input=text).stdout)
    assert (sorted(answer["covers"]), answer["count"]) == (covers, len(covers))


def test_all_streams_each_optimal_cover():
    answer = json.loads(command("solve", "-", "--all", "--json", input=TRIANGLE).stdout)
    assert (sorted(answer["covers"]), answer["count"]) == ([[1, 2], [1, 4], [2, 4]], 3)
    assert command("solve", "-", "--all", input=TRIANGLE).stdout.count("cover ") == 3


@pytest.mark.parametrize(
    ("text", "printed", "code"),
    [
        ("p wcnf 5 2 9\n9 2 4 0\n3 -2 0\n", "o 0\ns OPTIMUM FOUND\nv 00010\n", 30),
        ("p hs 5 1\n4\n", "o 1\ns OPTIMUM FOUND\nv 00010\n", 30),
        ("min: +1 x2 +5 x1;\n+1 x1 +1 x2 >= 1;\n", "o 1\ns OPTIMUM FOUND\nv 01\n", 30),
        ("h 1 0\nh -1 0\n", "s UNSATISFIABLE\n", 20),
    ],
)
def test_competition_lines(text, printed, code):
    run = command("solve", "-", "--competition", input=text)
    assert (run.stdout, run.returncode) == (printed, code)


@pytest.mark.parametrize(
    ("arguments", "text", "code", "message"),
    [
        (["solve", "-"], "h 0\n", 4, ""),
        (["solve", "-"], "p cnf 1 1\n1 x 0\n", 2, "<stdin>:2: 'x' is not a literal\n"),
        (["solve", "missing.cnf"], "", 2, "missing.cnf: No such file or directory\n"),
        (["solve", "-", "--set", "cuts"], TRIANGLE, 2, "--set takes OPTION=VALUE"),
        (["solve", "-", "--frobnicate"], TRIANGLE, 2, "No such option"),
        (["fsm", "-"], TRIANGLE, 2, "takes a Machine"),
        (["fsm", "-", "-o", "nowhere/out.kiss2"], "", 2, "folder does not exist"),
        (["convert", "-", "out.kiss2"], TRIANGLE, 2, "out.kiss2: "),
    ],
)
def test_exit_codes_and_messages(arguments, text, code, message, tmp_path):
    run = command(*arguments, input=text, cwd=tmp_path)
    assert run.returncode == code
    assert message in run.stderr
    assert "Traceback" not in run.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("flags", [[], ["--json"], ["--competition"]])
def test_check_accepts_whatever_solve_prints(flags, tmp_path):
    (file := tmp_path / "sets.hgr").write_text("p hs 9 2\n7 4\n4\n")
    assert command("check", file, "-", input=command("solve", file, *flags).stdout).returncode == 0


def test_a_core_is_written_in_a_format_with_no_place_for_the_fixed_cost(tmp_path):
    run = command("reduce", "-", "-o", tmp_path / "core.cnf", input=TRIANGLE + "5 0\n")
    assert (run.returncode, "add it to the core's optimum" in run.stdout) == (0, True)
    assert json.loads(command("solve", tmp_path / "core.cnf", "--json").stdout)["cost"] == 2


def test_convert_encodes_inequalities_for_a_format_without_them(tmp_path):
    program = "min: 2 x1 +3 x2 +4 x3;\n2 x1 +3 x2 +4 x3 >= 6;\n"
    assert command("convert", "-", tmp_path / "out.wcnf.xz", input=program).returncode == 0
    assert json.loads(command("solve", tmp_path / "out.wcnf.xz", "--json").stdout)["cost"] == 6


def test_a_small_job_loads_no_heavy_library():
    line = [sys.executable, "-X", "importtime", *PROGRAM[1:], "solve", "-"]
    imports = subprocess.run(line, input=TRIANGLE, capture_output=True, text=True).stderr.split()
    assert not {"numpy", "dd", "networkx", "highspy", "pysat"}.intersection(imports)
    assert "click" in imports


def test_a_full_disk_leaves_the_old_file_whole(tmp_path):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    target = tmp_path / "out.opb"
    target.write_text("precious")
    run = command("convert", "-", target, input=wcnf_text(hard_table()), preexec_fn=fill_disk)
    assert (run.returncode, run.stderr) == (2, f"{target}: File too large\n")
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "precious")


def test_a_closed_pipe_ends_the_run_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    for extra in ([], ["--all"]):
        line = [*PROGRAM, "solve", "-", *extra]
        run = subprocess.run(
            line, input=TRIANGLE, stdout=writing, stderr=subprocess.PIPE, text=True
        )
        assert (run.returncode, run.stderr) == (141, "")
    os.close(writing)


def test_a_compression_bomb_is_refused_under_a_memory_cap(tmp_path):
    def cap_memory():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    bomb = tmp_path / "bomb.cnf.gz"
    bomb.write_bytes(gzip.compress(b" " * (MAX_FILE_BYTES // 64)) * 65)
    run = command("solve", bomb, preexec_fn=cap_memory)
    assert (run.returncode, run.stderr) == (
        2,
        f"{bomb}: the text is beyond the limit of 1024 MiB\n",
    )


def test_only_a_terminal_gets_progress():
    reader, terminal = pty.openpty()
    line, text = [*PROGRAM, "solve", "-", "--time-limit", "1.5"], wcnf_text(hard_table())
    subprocess.run(line, input=text, stdout=subprocess.DEVNULL, stderr=terminal, text=True)
    os.write(terminal, b".")
    shown = os.read(reader, 1 << 16).decode()
    assert all(word in shown for word in ("search", "bound", "best", "rows"))
    assert command(*line[3:], input=text).stderr == ""


def test_only_a_terminal_gets_the_bar_of_faults():
    reader, terminal = pty.openpty()
    line = [*PROGRAM, "patterns", "examples/majority.bench"]
    shown = subprocess.run(line, stdout=subprocess.PIPE, stderr=terminal, text=True)
    assert "17/17" in os.read(reader, 1 << 16).decode()
    assert "\x1b" not in shown.stdout
    assert command(*line[3:]).stderr == ""


def test_the_shared_cases_hold(shared):
    with open(shared / "cases" / "expected.tsv") as file:
        cases = list(csv.DictReader(file, delimiter="\t"))
    cases = [case for case in cases if case["file"] != "files/product.opb"]  # listed as refused
    errata = [case for case in cases if case["file"].startswith("errata")]
    groups = {
        (case["command"]): [c for c in cases if c["command"] == case["command"]] for case in cases
    }
    groups |= {f"solve --engine {engine}": errata for engine in ("branch", "implicit")}
    for line, group in groups.items():
        run = command(
            "batch", *line.split(), *(case["file"] for case in group), cwd=shared / "cases"
        )
        answers = {answer["file"]: answer for answer in map(json.loads, run.stdout.splitlines())}
        for case in group:
            answer = answers[case["file"]]
            if case["status"] == "refused":
                assert answer["exit_code"] == 2
                assert answer["error"].startswith(f"{case['file']}:{case['line']}: ")
            else:
                expected = case["status"], int(case["cost"]) if case["cost"] else None
                assert (answer["status"], answer.get("cost")) == expected, case["file"]


def test_check_reads_our_summary_whatever_the_names_are(tmp_path):
    chart = tmp_path / "crews.csv"
    chart.write_text('job,north crew,"""Zoë""",a\\b\nx,1,,\ny,,1,\nz,,,1\n')
    printed = command("solve", chart).stdout
    assert r'"north crew" "\"Zoë\"" a\b' in printed
    assert command("check", chart, "-", input=printed).returncode == 0
    boast = command("check", chart, "-", input=re.sub(r"cost +3", "cost 2", printed))
    assert (boast.returncode, "costs 3, not 2" in boast.stdout) == (1, True)


def test_a_stopped_maximum_shows_its_ceiling():
    result = ic.solve(ic.Table.from_clauses([[1]]))
    stopped = replace(result, status="feasible", stats={"upper_bound": 3})
    assert "upper bound  3" in summary(stopped)
    assert "upper bound 3" in repr(ic.views.draw(stopped))


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("reduce a.cnf --engine sat", "--engine"),
        ("batch pla a.pla --equations", "--equations"),
        ("batch gpi a.kiss2 --save unused", "--encodeable"),
        ("batch pla a.pla --jobs 2 --cluster unused", "--jobs"),
    ],
)
def test_a_flag_that_cannot_work_is_refused(line, flag):
    run = command(*line.split())
    assert (run.returncode, flag in run.stderr) == (2, True)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("solve examples/ring.pla", "try implicit-cover pla"),
        ("fsm examples/majority.bench", "try implicit-cover patterns"),
        ("convert examples/ring.pla -", "name one with --to"),
        ("check examples/vending.kiss2 -", "the file that -o writes"),
    ],
)
def test_a_refusal_gives_advice_that_can_be_followed(line, advice):
    run = command(*line.split(), input='{"cost": 3}')
    assert (run.returncode, advice in run.stderr) == (2, True)
    assert "logisim" not in run.stderr


def test_a_clique_tells_the_size_of_its_table():
    graph = "p edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"
    stats = json.loads(command("graph", "-", "--problem", "clique", "--json", input=graph).stdout)[
        "stats"
    ]
    assert (stats["rows"], stats["columns"]) == (2, 4)
