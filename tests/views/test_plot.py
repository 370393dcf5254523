import json
import os
import re
import subprocess
import sys

import pytest

import implicit_cover as ic
from implicit_cover.views.files import picture_format
from tests.referee import command

CNF = "p cnf 3 2\n1 2 0\n-1 3 0\n"
KISS2 = ".i 1\n.o 1\n0 a $b$ 0\n1 $b$ c 1\n0 c a 1\n"
PLA = ".i 2\n.o 1\n01 1\n11 1\n"


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"in.cnf": CNF, "in.kiss2": KISS2, "in.pla": PLA}.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve in.cnf", "Optimal: cost 1"),
        ("solve in.cnf --all", "Optimal covers: 1"),
        ("fsm in.kiss2", "After: 2 states"),
        ("pla in.pla", "Karnaugh map"),
        ("gpi in.kiss2", "next states"),
    ],
)
def test_each_command_draws_its_answer_and_still_prints_it(line, words, tmp_path):
    run = command(*line.split(), "--json", "--plot", "out.svg")
    assert (run.returncode, json.loads(run.stdout)["status"]) == (0, "optimal")
    assert words in (tmp_path / "out.svg").read_text()


def test_a_page_names_nothing_outside_itself(tmp_path):
    assert command("fsm", "in.kiss2", "--plot", "out.html").returncode == 0
    page = (tmp_path / "out.html").read_text()
    assert "After: 2 states" in page
    assert re.findall(r'(?:src|href)="(.*?)"|@import|url\(', page) == ["data:,"]


@pytest.mark.parametrize(("name", "start"), [("out.PNG", b"\x89PNG"), ("out.pdf", b"%PDF")])
def test_matplotlib_writes_the_other_formats(name, start, tmp_path):
    ic.views.save(ic.read("in.kiss2"), name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(("path", "cause"), [("out.gif", ".png or .pdf"), ("no/out.svg", "folder")])
def test_a_bad_path_is_refused_before_the_search(path, cause):
    run = command("solve", "in.cnf", "--plot", path)
    assert (run.returncode, run.stdout) == (2, "")
    assert cause in run.stderr


def test_only_svg_does_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert picture_format("out.svg") == "svg"
    with pytest.raises(ic.InputError, match="needs matplotlib"):
        picture_format("out.png")


def test_a_closed_pipe_does_not_cost_the_picture(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    line = [sys.executable, "-u", "-m", "implicit_cover", "solve", "in.cnf", "--plot", "out.svg"]
    subprocess.run(line, stdout=writing, check=False)
    os.close(writing)
    assert "Optimal: cost 1" in (tmp_path / "out.svg").read_text()


@pytest.mark.parametrize(
    ("method", "flags", "work", "cause"),
    [
        ("_by_dot", "--time-limit 2", "time.sleep(1000)", "time limit"),
        ("_by_neato", "--time-limit 2", "time.sleep(1000)", "time limit"),
        ("_by_dot", "--memory-limit 200M", "bytearray(10**9)", "memory limit"),
        ("_by_dot", "", "os.kill(os.getpid(), 9)", "killed"),
    ],
)
def test_a_layout_that_fails_its_limits_gives_way_to_rows(tmp_path, method, flags, work, cause):
    rows = "".join(f"- s{at} s{(at + 1) % 30} {int(at == 0)}\n" for at in range(30))
    program = (
        "import os, time; from implicit_cover import cli;"
        "from implicit_cover.drawing import layout;"
        "from implicit_cover.fsm.pictures import diagram;"
        f"diagram._MAX_CROSSED_LAYERS *= {method == '_by_dot'};"
        f"layout.{method} = lambda *_, **__: {work}; cli.main()"
    )
    line = [sys.executable, "-c", program, "fsm", "-", "--plot", tmp_path / "m.svg", *flags.split()]
    run = subprocess.run(
        line, input=f".i 1\n.o 1\n{rows}", capture_output=True, text=True, timeout=60
    )
    assert (run.returncode, "plain rows" in run.stderr, cause in run.stderr) == (0, True, True)
    assert "s29" in (tmp_path / "m.svg").read_text()
