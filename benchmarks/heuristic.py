"""Runs the heuristic side of `pla` beside espresso, which must be on the PATH.

    python benchmarks/heuristic.py FOLDER [--match GLOB]
    python benchmarks/heuristic.py FOLDER --heavy [--match GLOB] [--seconds 60]

The first times the engine `quick` on each PLA inside this process, from the function as it was read
to the checked cover, against espresso's whole process. Both are CPU times, workers included.

The second takes the functions of FOLDER/index.tsv, and runs `pla` on each as a process: first with
espresso's own time plus one second, and then with `--seconds`, unless that is 0.

Every cover is checked. The summary is Markdown. The exit code is 1 if anything is wrong.
"""

import argparse
import logging
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from copy import copy
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import TypeVar

from instances import files, flags, known_figures
from logic import run_pla, without_names
from processes import markdown_head, markdown_row

import implicit_cover as ic
from implicit_cover.logic import LogicFunction

Value = TypeVar("Value")


def timed(work: Callable[[], Value]) -> tuple[Value, float]:
    def seconds() -> float:
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in usages)

    start = seconds()
    return work(), seconds() - start


def run_espresso(function: LogicFunction) -> tuple[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        posed, answer = Path(folder, "posed.pla"), Path(folder, "answer.pla")
        ic.write(without_names(function), posed)
        with answer.open("w") as printed:
            _, seconds = timed(partial(subprocess.run, ["espresso", posed], stdout=printed))
        cover = ic.read(answer)
    ic.logic.check(function, cover)
    return len(cover.terms), seconds


def compare_quick(given: argparse.Namespace) -> bool:
    rows = []
    print(markdown_head("function", "quick", "s", "espresso", "s"))
    for path in files(given, ["*.pla"]):
        function = ic.read(path)
        result, seconds = timed(partial(ic.logic.minimize, function, "quick"))
        rows.append((result.cost, seconds, *run_espresso(function)))
        print(markdown_row([path.name, *(f"{cell:.4g}" for cell in rows[-1])]), flush=True)
    ours, our_seconds, theirs, their_seconds = zip(*rows, strict=True)
    print("\n" + markdown_head("", "terms", "fewer on", "geometric mean s", "total s"))
    for tool, terms, others, times in (
        ("quick", ours, theirs, our_seconds),
        ("espresso", theirs, ours, their_seconds),
    ):
        fewer = sum(own < other for own, other in zip(terms, others, strict=True))
        cells = [tool, sum(terms), fewer, f"{geometric_mean(times):.4f}", f"{sum(times):.1f}"]
        print(markdown_row(cells))
    return True


def compare_heavy(given: argparse.Namespace) -> bool:
    known, is_right = known_figures(given.folder / "index.tsv"), True
    titles = "function", "espresso", "s", "we, in 1 s more", "published"
    print(markdown_head(*titles, f"we, in {given.seconds:g} s", "bound", "MB"))
    for name, figures in known.items():
        path = given.folder / name
        if not any(map(path.match, given.match or ["*"])):
            continue
        function, runs = ic.read(path), []
        terms, seconds = run_espresso(function)
        for limit in filter(None, (seconds + 1, given.seconds)):
            limited = copy(given)
            limited.seconds = limit
            with tempfile.TemporaryDirectory() as folder:
                runs.append(run_pla(path, function, Path(folder), limited))
        first, last = runs[0], runs[-1]
        is_right &= not (first.fault or last.fault)
        cells = [path.name, terms, f"{seconds:.2f}", first.cost, figures["published"], last.cost]
        print(markdown_row([*cells, last.lower_bound, f"{last.usage.megabytes:.0f}"]), flush=True)
    return is_right


def main() -> int:
    parser = flags(__doc__, seconds=60)
    parser.add_argument("--heavy", action="store_true", help="compare whole runs of pla")
    parser.set_defaults(engine="auto")
    given = parser.parse_args()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    return int(not (compare_heavy if given.heavy else compare_quick)(given))


if __name__ == "__main__":
    sys.exit(main())
