import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import implicit_cover as ic
from implicit_cover.runtime.pool import run_locally, usable_cores
from tests.local_cluster import Cluster
from tests.referee import command


def counter(states, period):
    """A ring of states whose output repeats, so that `period` states suffice."""
    rows = (f"- s{at} s{(at + 1) % states} {int(at % period == 0)}\n" for at in range(states))
    return ".i 1\n.o 1\n" + "".join(rows)


def machines(folder, count):
    """Each file with its fewest states."""
    fewest = {f"m{number}.kiss2": number % 5 + 2 for number in range(count)}
    for number, (name, period) in enumerate(fewest.items()):
        (folder / name).write_text(counter(period * (number + 1), period))
    return fewest


def lines(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def test_bad_files_get_error_lines_and_the_rest_goes_on(tmp_path):
    fewest = machines(tmp_path, 3)
    (tmp_path / "bad.kiss2").write_text(".i 1\n.o 1\n? a b 1\n")
    run = command("batch", "fsm", "bad.kiss2", "gone.kiss2", *fewest, "--save", "out", cwd=tmp_path)
    answers = {answer["file"]: answer for answer in map(json.loads, run.stdout.splitlines())}
    assert run.returncode == 2
    assert answers["bad.kiss2"]["error"].startswith("bad.kiss2:3: ")
    assert answers["gone.kiss2"]["status"] == "error"
    for name, states in fewest.items():
        assert answers[name]["cost"] == len(ic.read(tmp_path / "out" / name).states) == states


def test_a_second_run_skips_by_content_and_options(tmp_path):
    fewest, results = machines(tmp_path, 3), tmp_path / "results.jsonl"

    def run(*extra):
        summary = command("batch", "fsm", *fewest, "-o", results, *extra, cwd=tmp_path).stderr
        return len(lines(results)), summary.split(": ")[1].split(",")[0]

    assert run() == (3, "0 done before")
    results.write_text(results.read_text()[:-20])  # killed while it wrote
    assert run() == (3, "2 done before")
    (tmp_path / "m0.kiss2").write_text(counter(9, 9))
    assert run("--json") == (4, "2 done before")
    assert lines(results)[-1]["cost"] == 9
    assert run("--keep", "reset") == (7, "0 done before")


def test_a_file_that_holds_something_else_is_left_alone(tmp_path):
    fewest = machines(tmp_path, 2)
    run = command("batch", "fsm", *fewest, "-o", "m1.kiss2", cwd=tmp_path)
    assert (run.returncode, (tmp_path / "m1.kiss2").read_text()) == (2, counter(6, 3))


def test_a_crashing_job_does_not_stop_the_others():
    def job(number):
        return os.kill(os.getpid(), signal.SIGHUP) if number == 1 else -number

    answers = dict(run_locally(job, range(4), 2))
    assert "crashed" in str(answers.pop(1))
    assert answers == {0: 0, 2: -2, 3: -3}


@pytest.fixture
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster"), workers=2) as started:
        yield started.address, [started.scheduler, *started.workers]


def test_a_cluster_survives_a_dead_worker_and_a_restarted_client(cluster, tmp_path):
    address, (_, *workers) = cluster
    fewest, results = machines(tmp_path, 200), tmp_path / "results.jsonl"
    arguments = ["batch", "fsm", *fewest, "--cluster", address, "-o", str(results)]
    client = subprocess.Popen([sys.executable, "-m", "implicit_cover", *arguments], cwd=tmp_path)
    for done, victim in ((30, workers[0]), (60, client)):
        while not results.exists() or results.read_text().count("\n") < done:
            assert client.poll() is None
            time.sleep(0.01)
        victim.kill()
    client.wait()
    assert command(*arguments, cwd=tmp_path).returncode == 0
    assert sorted((line["file"], line["cost"]) for line in lines(results)) == sorted(fewest.items())


def test_a_saved_answer_is_that_of_the_last_run(tmp_path):
    (tmp_path / "m.kiss2").write_text(".i 1\n.o 1\n.r a\n- a a 0\n- b b 1\n")
    saving = ["batch", "fsm", "m.kiss2", "--save", "out", "-o", "results.jsonl"]
    for keep, states, skipped in (("all", 2, 0), ("reset", 1, 0), ("all", 2, 0), ("all", 2, 1)):
        run = command(*saving, "--keep", keep, cwd=tmp_path)
        assert f"{skipped} done before" in run.stderr
        assert len(ic.read(tmp_path / "out" / "m.kiss2").states) == states
    assert sorted(line["cost"] for line in lines(tmp_path / "results.jsonl")) == [1, 2]


def test_a_job_whose_search_was_killed_is_tried_again(tmp_path):
    fewest, results = machines(tmp_path, 1), tmp_path / "results.jsonl"
    command("batch", "fsm", *fewest, "-o", results, cwd=tmp_path)
    [line] = lines(results)
    line |= {"status": "feasible", "exit_code": 3, "stats": {"stopped": "the worker was killed"}}
    results.write_text(json.dumps(line) + "\n")
    assert command("batch", "fsm", *fewest, "-o", results, cwd=tmp_path).returncode == 0
    assert [line["status"] for line in lines(results)] == ["optimal"]


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="the system has no affinity")
def test_jobs_default_to_the_cores_that_may_be_used():
    def confined(_):
        os.sched_setaffinity(0, list(os.sched_getaffinity(0))[:1])
        return usable_cores()

    assert list(run_locally(confined, [None], 1)) == [(None, 1)]


def test_a_lost_scheduler_stops_the_batch_and_keeps_its_lines(cluster, tmp_path):
    address, (scheduler, *_) = cluster
    fewest, results = machines(tmp_path, 200), tmp_path / "results.jsonl"
    arguments = ["batch", "fsm", *fewest, "--cluster", address, "-o", str(results)]
    line = [sys.executable, "-m", "implicit_cover", *arguments]
    client = subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.PIPE, text=True)
    while not results.exists() or not results.read_text():
        assert client.poll() is None
        time.sleep(0.01)
    scheduler.kill()
    assert (
        f"stopped: the Dask scheduler at {address} was lost" in client.communicate(timeout=100)[1]
    )
    assert client.returncode == 3
    assert all(fewest[line["file"]] == line["cost"] for line in lines(results))


def test_a_job_writes_no_temporary_file_that_an_interruption_could_leave(tmp_path):
    machines(tmp_path, 1)
    (scratch := tmp_path / "scratch").mkdir()
    before = scratch.stat().st_mtime_ns
    environment = os.environ | {"TMPDIR": str(scratch)}
    run = command("batch", "fsm", "m0.kiss2", "--save", "out", cwd=tmp_path, env=environment)
    assert (run.returncode, len(ic.read(tmp_path / "out/m0.kiss2").states)) == (0, 2)
    assert scratch.stat().st_mtime_ns == before


@pytest.mark.parametrize("extension", [".hoa", ".ehoa"])
def test_a_controller_is_saved_as_a_controller(tmp_path, extension):
    ic.write(
        ic.fsm.Controller.from_rows([("0", "a", "a", "1")]), path := tmp_path / f"c{extension}"
    )
    assert command("batch", "fsm", path, "--save", tmp_path / "out").returncode == 0
    assert isinstance(ic.read(tmp_path / "out" / "c.hoa"), ic.fsm.Controller)


@pytest.mark.parametrize(
    "text", ['{"file": "notes.txt", "size": 3}', "{", '{"file": "a", "b": [1,', "a note"]
)
def test_a_foreign_line_without_a_newline_is_left_alone(tmp_path, text):
    fewest, results = machines(tmp_path, 1), tmp_path / "results.jsonl"
    results.write_text(text)
    run = command("batch", "fsm", *fewest, "-o", results, cwd=tmp_path)
    assert (run.returncode, results.read_text()) == (2, text)


@pytest.mark.parametrize(("cut", "done"), [(1, 1), (30, 0)])
def test_our_last_line_is_kept_if_it_lacks_only_its_newline(tmp_path, cut, done):
    fewest, results = machines(tmp_path, 2), tmp_path / "results.jsonl"
    command("batch", "fsm", "m0.kiss2", "-o", results, cwd=tmp_path)
    results.write_text(results.read_text()[:-cut])
    run = command("batch", "fsm", *fewest, "-o", results, cwd=tmp_path)
    assert f"{done} done before" in run.stderr
    assert ("left unfinished is removed" in run.stderr) == (not done)
    assert sorted(line["file"] for line in lines(results)) == list(fewest)


def test_the_content_of_a_file_of_codes_is_part_of_the_job(tmp_path):
    fewest, results = machines(tmp_path, 1), tmp_path / "results.jsonl"
    for first, second, done in (("0", "1", 0), ("1", "0", 0), ("1", "0", 1)):
        (tmp_path / "codes").write_text(f"s0 {first}\ns1 {second}\n")
        run = command("batch", "encode", *fewest, "--codes", "codes", "-o", results, cwd=tmp_path)
        assert f"{done} done before" in run.stderr
        assert lines(results)[-1]["codes"] == {"s0": first, "s1": second}


def test_each_machine_is_saved_as_its_own_kind(tmp_path):
    kinds = {
        "m.dot": (ic.fsm.Dfa.from_rows([("x", "a", "b")], ["b"]), "dot", "m.dot"),
        "m.kiss2": (ic.fsm.Machine.from_rows([("1", "a", "a", "1")]), "kiss2", "m.kiss2"),
        "mealy.dot": (ic.fsm.Machine.from_rows([("x", "a", "a", "y")]), "dot", "mealy.kiss2"),
        "moore.gv.gz": (
            ic.fsm.MooreMachine.from_rows([("1", "a", "b")], {"a": "0", "b": "1"}),
            "dot",
            "moore.dot",
        ),
        "c.out": (ic.fsm.Controller.from_rows([("0", "a", "a", "1")]), "hoa", "c.hoa"),
    }
    for name, (machine, format, _) in kinds.items():
        ic.write(machine, tmp_path / name, format)
    for done in (0, len(kinds)):
        run = command("batch", "fsm", *kinds, "--save", "out", "-o", "r.jsonl", cwd=tmp_path)
        assert (run.returncode, f"{done} done before" in run.stderr) == (0, True)
    for machine, _, saved in kinds.values():
        assert type(ic.read(tmp_path / "out" / saved)) is type(machine)


def test_no_answer_replaces_an_input_or_another_answer(tmp_path):
    for name in ("a.dot", "a.gv"):
        ic.write(ic.fsm.Dfa.from_rows([("x", "a", "b"), ("x", "b", "a")], ["a"]), tmp_path / name)
    given = (tmp_path / "a.dot").read_text()
    run = command("batch", "fsm", "a.dot", "--save", ".", cwd=tmp_path)
    assert (run.returncode, "would replace an input" in run.stdout) == (2, True)
    assert (tmp_path / "a.dot").read_text() == given
    run = command("batch", "fsm", "a.dot", "a.gv", "--save", "out", cwd=tmp_path)
    assert (run.returncode, run.stdout.count("would both be saved")) == (2, 1)


def test_a_core_that_wcnf_cannot_hold_is_saved_as_opb(tmp_path):
    ring = "".join(f"+1 x{at + 1} +1 x{(at + 1) % 5 + 1} >= 1;\n" for at in range(5))
    for name, cost in (("whole.opb", "1"), ("half.opb", "1.5")):
        (tmp_path / name).write_text(f"min: +{cost} x1 +1 x2 +1 x3 +1 x4 +1 x5;\n{ring}")
    run = command("batch", "reduce", "whole.opb", "half.opb", "--save", "out", cwd=tmp_path)
    assert run.returncode == 0
    for name in ("whole.wcnf", "half.opb"):
        assert ic.solve(ic.read(tmp_path / "out" / name)).cost == 3
