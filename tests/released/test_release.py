"""What was written for version 1, or by it, works today. The files beside this one never change.

They hold the samples of that manual, its list of calls, and files that it wrote.
"""

import doctest
import inspect
import json
import shutil
from operator import attrgetter
from pathlib import Path

import pytest

import implicit_cover as ic
from tests.referee import command
from tests.samples import hard_table

FILES = Path(__file__).parent / "files"
ROOT = Path(__file__).parents[2]
PAGES = ["readme", "python", "implicit", "machines", "logic", "gpi", "notebooks"]
FLAGS = "--engine --set --time-limit --memory-limit --threads --seed --format --plot --json --quiet"
COMMANDS = {
    "solve": f"{FLAGS} --objective --all --count --competition",
    "fsm": f"{FLAGS} --keep --output",
    "pla": f"{FLAGS} --equations --output",
    "gpi": f"{FLAGS} --encodeable --output",
    "reduce": f"{FLAGS} --output".replace("--engine", ""),
    "check": "--keep --objective --format --set --json",
    "convert": "--to --format --set",
    "batch": "--output --save --jobs --cluster",
}


@pytest.mark.parametrize("page", PAGES)
def test_the_samples_of_the_manual_give_what_they_gave(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(
        str(FILES / f"{page}.txt"),
        module_relative=False,
        optionflags=doctest.IGNORE_EXCEPTION_DETAIL,
    )
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("call", (FILES / "calls.txt").read_text().splitlines())
def test_each_argument_keeps_its_name_and_place(call):
    name, _, listed = call.removeprefix("ic.").partition("(")
    released = eval(f"lambda {listed[:-1]}: 0", {"longest_column": ic.implicit.longest_column})
    today = inspect.signature(attrgetter(name)(ic))
    old = inspect.signature(released).parameters.values()
    by_place = [at.name for at in old if at.kind == at.POSITIONAL_OR_KEYWORD]
    assert list(today.parameters)[: len(by_place)] == by_place
    today.bind(*[None for at in old if at.default is at.empty and at.name in by_place])
    assert {at.name for at in old} <= set(today.parameters)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_keeps_its_flags(name):
    assert set(COMMANDS[name].split()) <= set(command(name, "--help").stdout.split())


def test_reduce_takes_its_one_engine_but_does_not_offer_it():
    assert command("reduce", "-", "--engine", "auto", input="p cnf 1 1\n1 0\n").returncode == 0
    assert "--engine" not in command("reduce", "--help").stdout


@pytest.mark.parametrize("path", sorted(FILES.glob("table.*")), ids=lambda path: path.suffix)
def test_its_tables_open(path):
    table = ic.read(path)
    assert (table.row_count, table.column_count, ic.solve(table).cost) == (2, 3, 5)


def test_its_checkpoint_keeps_its_cover_and_open_subproblems(tmp_path):
    def stop_once_resumed(progress):
        if '"version": 2' in path.read_text():
            raise KeyboardInterrupt

    path = Path(shutil.copy(FILES / "checkpoint.json", tmp_path))
    result = ic.solve(hard_table(), checkpoint=path, progress=stop_once_resumed)
    assert (result.cost <= 64, result.stats["resumed_subproblems"]) == (True, 37)


def test_its_answers_are_accepted():
    examples = ROOT / "examples"
    for problem, answer, cost in (
        (examples / "controller.kiss2", "machine.kiss2", 3),
        (examples / "controller.kiss2", "machine.dot", 3),
        (examples / "digits.pla", "cover.pla", 9),
        (FILES / "table.csv", "answer.json", 5),
    ):
        verdict = json.loads(command("check", problem, FILES / answer, "--json").stdout)
        assert verdict == {"status": "accepted", "cost": cost}


@pytest.mark.parametrize("results", ["results.jsonl", "saved.jsonl"])
@pytest.mark.parametrize(
    ("name", "files", "done"),
    [
        ("fsm", "machine.kiss2", 1),
        ("fsm", "machine.dot", 0),
        ("pla", "cover.pla", 0),
        ("solve", "table.*", 0),
    ],
)
def test_a_batch_keeps_its_lines_and_runs_again_what_may_differ(
    tmp_path, results, name, files, done
):
    folder = shutil.copytree(FILES, tmp_path / "copy")
    names = [path.name for path in folder.glob(files)]
    for skipped in (done, len(names)):
        run = command("batch", name, *names, "-o", results, cwd=folder)
        assert f"{skipped} done before" in run.stderr
    old, new = ((at / results).read_text().splitlines() for at in (FILES, folder))
    assert (new[: len(old)], len(new)) == (old, len(old) + len(names) - done)


@pytest.mark.parametrize(
    ("arguments", "done"),
    [
        ("machine.kiss2 --keep all", 1),
        ("machine.kiss2 --engine mip", 0),
        ("miscounted.kiss2", 0),
        ("any.kiss2", 0),
        ("gone.kiss2", 0),
    ],
)
def test_a_machine_is_done_only_if_neither_highs_nor_a_doubt_had_a_part(tmp_path, arguments, done):
    folder = shutil.copytree(FILES, tmp_path / "copy")
    run = command("batch", "fsm", *arguments.split(), "-o", "saved.jsonl", cwd=folder)
    assert f"{done} done before" in run.stderr
    assert (folder / "saved.jsonl").read_text().startswith((FILES / "saved.jsonl").read_text())
