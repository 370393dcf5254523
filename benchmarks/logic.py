"""Runs `pla` beside `espresso -Dexact` if that is on the PATH, or runs `gpi`, on a folder of files.

    python benchmarks/logic.py FOLDER [--match GLOB] [--seconds 60]
    python benchmarks/logic.py FOLDER --gpi [--match GLOB] [--seconds 60] [--encodeable]

Each run is a whole process under a time and a memory cap. Every cover of a PLA is checked against
its original, and the optima against each other and against any FOLDER/index.tsv. `gpi` checks its
own selections; it takes the machines of any FOLDER/gpi.tsv, and must reproduce their figures.
The summary is Markdown. The exit code is 1 if anything is wrong.
"""

import argparse
import logging
import math
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from instances import files, flags, known_figures
from processes import markdown_head, markdown_row, measure
from runs import Run, print_summary, run_ours

import implicit_cover as ic
from implicit_cover.logic import LogicFunction, check


def checked(run: Run, function: LogicFunction, written: Path) -> Run:
    try:
        answer = ic.read(written, "pla")
        check(function, answer)
    except (ic.InputError, ic.WrongAnswer) as error:
        return replace(run, fault=run.fault or str(error))
    return replace(run, cost=len(answer.terms))


def run_pla(path: Path, function: LogicFunction, folder: Path, given: argparse.Namespace) -> Run:
    run = run_ours(["pla", str(path), "-o", "ours.pla"], folder, given)
    return run if run.cost is None else checked(run, function, folder / "ours.pla")


def without_names(function: LogicFunction) -> LogicFunction:
    """After a short list of names espresso swallows terms, so it gets the function without any."""
    return replace(function, inputs=function.inputs.named(()), outputs=function.outputs.named(()))


def run_espresso(_: Path, function: LogicFunction, folder: Path, given: argparse.Namespace) -> Run:
    unnamed = without_names(function)
    ic.write(unnamed, folder / "posed.pla")
    usage = measure(["espresso", "-Dexact", "posed.pla"], folder, given.seconds, given.megabytes)
    if not (folder / "printed").read_text().rstrip().endswith(".e"):
        return Run(usage, crashed=usage.seconds < given.seconds)
    run = checked(Run(usage), unnamed, folder / "printed")
    return replace(run, lower_bound=run.cost or 0)


def compare_plas(given: argparse.Namespace) -> dict[str, list[Run]]:
    tools = {"implicit-cover": run_pla}
    tools |= {"espresso -Dexact": run_espresso} if shutil.which("espresso") else {}
    known = known_figures(given.folder / "index.tsv")
    runs: dict[str, list[Run]] = {tool: [] for tool in tools}
    print(markdown_head("function", "primes", *(title for tool in tools for title in (tool, "s"))))
    for path in files(given, ["*.pla"]):
        function, figures = ic.read(path), known.get(path.name, {})
        with tempfile.TemporaryDirectory() as folder:
            own = [run(path, function, Path(folder), given) for run in tools.values()]
        costs = [run.cost for run in own if run.cost is not None]
        upper = min([*costs, float(figures.get("upper") or math.inf)])
        own = [run.within(int(figures.get("lower") or 0), upper) for run in own]
        for tool, run in zip(tools, own, strict=True):
            runs[tool].append(run)
        cells = (cell for run in own for cell in run.cells())
        print(markdown_row([path.name, own[0].stats.get("columns", ""), *cells]), flush=True)
    return runs


def select_gpis(given: argparse.Namespace) -> dict[str, list[Run]]:
    known, runs = known_figures(given.folder / "gpi.tsv"), []
    print(markdown_head("machine", "rows", "columns", "code bits", "GPIs", "s"))
    for path in files(given, list(known) or ["*.kiss*"]):
        flags = ["--encodeable", "-o", "ours.pla"] if given.encodeable else []
        with tempfile.TemporaryDirectory() as folder:
            run = run_ours(["gpi", str(path), *flags], Path(folder), given)
        figures = known.get(path.name, {})
        for key in figures.keys() & run.stats.keys():
            if run.stats[key] != int(figures[key]):
                run = replace(run, fault=f"{run.stats[key]} {key}, against {figures[key]}")
        if optimum := int(figures.get("optimum") or 0):
            run = run.within(optimum, math.inf if given.encodeable else optimum)
        runs.append(run)
        sizes = (run.stats.get(key, "") for key in ("rows", "columns", "code_bits"))
        print(markdown_row([path.name, *sizes, *run.cells()]), flush=True)
    return {"implicit-cover": runs}


def arguments() -> argparse.Namespace:
    parser = flags(__doc__, seconds=60)
    parser.add_argument("--gpi", action="store_true", help="the folder holds machines")
    parser.add_argument("--encodeable", action="store_true", help="with --gpi")
    parser.add_argument("--engine", default="auto")
    return parser.parse_args()


def main() -> int:
    given = arguments()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    runs = select_gpis(given) if given.gpi else compare_plas(given)
    print_summary(runs, given.seconds, "proved", "score", "median s", "peak MB")
    return int(any(run.fault for own in runs.values() for run in own))


if __name__ == "__main__":
    sys.exit(main())
