"""An output's name is honoured or refused, and a failed write loses no result."""

import fcntl
import json
import os
import subprocess
import sys

import pytest

import implicit_cover as ic
from tests.referee import command

MACHINE = ".i 1\n.o 1\n0 a b 0\n1 b a 1\n"
VANS = "Minimize\n k + a\nSubject To\n k + a >= 3\nBounds\n k <= 5\nGeneral\n k\nBinary\n a\nEnd\n"


@pytest.mark.parametrize(
    ("name", "start"), [("m.blif", ".model "), ("m.sv", "module "), ("m.txt", ".i "), ("m", ".i ")]
)
def test_the_extension_chooses_the_format(tmp_path, name, start):
    assert command("fsm", "-", "-o", tmp_path / name, input=MACHINE).returncode == 0
    assert (tmp_path / name).read_text().startswith(start)
    if start == ".i ":
        assert len(ic.read(tmp_path / name).states) == 1


@pytest.mark.parametrize(("job", "name"), [("fsm", "m.vhd"), ("fsm", "m.csv"), ("reduce", "m.dot")])
def test_another_format_is_refused_before_the_input_is_read(tmp_path, job, name):
    run = command(job, tmp_path / "missing", "-o", tmp_path / name)
    assert (run.returncode, run.stderr.startswith(f"{tmp_path / name}: ")) == (2, True)


def test_standard_output_by_its_path_adds_to_a_log(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with open(log, "a") as stream:
        line = [sys.executable, "-m", "implicit_cover", "fsm", "-", "-o", "/dev/stdout"]
        subprocess.run(line, input=MACHINE, text=True, stdout=stream, check=True)
    assert log.read_text().startswith("earlier\n.i 1\n")
    assert "optimal" in log.read_text()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(("job", "name"), [("fsm", "m.kiss2"), ("reduce", "core.wcnf")])
def test_a_failed_write_still_prints_the_result(tmp_path, job, name):
    (tmp_path / name).symlink_to("/dev/full")
    run = command(job, "-", "--json", "-o", tmp_path / name, input=MACHINE)
    assert (run.returncode, json.loads(run.stdout)["cost"]) == (2, 1)
    assert "No space left" in run.stderr


@pytest.mark.parametrize("flags", [[], ["--json"], ["--competition"]])
def test_check_accepts_an_integer_as_solve_prints_it(tmp_path, flags):
    (tmp_path / "vans.lp").write_text(VANS)
    answer = command("solve", tmp_path / "vans.lp", *flags).stdout
    run = command("check", tmp_path / "vans.lp", "-", "--json", input=answer)
    assert json.loads(run.stdout) == {"status": "accepted", "cost": 3}


def test_all_lists_each_value_of_an_integer_once():
    covers = json.loads(command("solve", "-", "--all", "--json", input=VANS).stdout)["covers"]
    assert sorted(covers) == [["a", "k=2"], ["k=3"]]


def killed_while_saving(path, step, setup=""):
    program = (
        f"import os; from implicit_cover.files.saving import save; {setup}\n"
        f"os.{step} = lambda *_: os.kill(os.getpid(), 9); save({str(path)!r}, 'new')"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == -9


@pytest.mark.skipif(sys.platform != "linux", reason="needs files without a name")
def test_a_run_that_is_killed_while_it_writes_leaves_only_the_old_file(tmp_path):
    (tmp_path / "answer").write_text("old")
    killed_while_saving(tmp_path / "answer", "fsync")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("setup", ["", "vars(os).pop('O_TMPFILE', None)"])
def test_the_next_run_removes_an_abandoned_draft_but_none_in_use(tmp_path, setup):
    killed_while_saving(tmp_path / "answer", "replace", setup)
    [draft] = tmp_path.iterdir()
    with open(draft, "r+b") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        command("fsm", "-", "-o", tmp_path / "m.kiss2", input=MACHINE)
        assert draft.exists()
    command("fsm", "-", "-o", tmp_path / "m.kiss2", input=MACHINE)
    assert os.listdir(tmp_path) == ["m.kiss2"]
