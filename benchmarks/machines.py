"""Runs `implicit-cover fsm` on a folder of KISS2 files, beside MeMin if that is on the PATH.

    python benchmarks/machines.py FOLDER [--match GLOB] [--keep all|reset] [--seconds 15]

Each run is a whole process under a time and a memory cap. Every machine written is checked against
its original, and the tools' optima against each other and against any FOLDER/index.tsv.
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
from implicit_cover.fsm import Machine, check


def checked(run: Run, machine: Machine, written: Path, keep: str) -> Run:
    try:
        answer = ic.read(written)
        check(machine, answer, keep)
    except (ic.InputError, ic.WrongAnswer) as error:
        return replace(run, fault=run.fault or str(error))
    return replace(run, cost=len(answer.states))


def run_fsm(path: Path, machine: Machine, folder: Path, given: argparse.Namespace) -> Run:
    run = run_ours(["fsm", str(path), "--keep", given.keep, "-o", "ours.kiss2"], folder, given)
    return checked(run, machine, folder / "ours.kiss2", given.keep)


def run_memin(path: Path, machine: Machine, folder: Path, given: argparse.Namespace) -> Run:
    # MeMin keeps every state only with -r and no .r line, and it misreads signal names.
    reset = None if given.keep == "all" else machine.states[machine.start]
    inputs, outputs = machine.inputs.named(()), machine.outputs.named(())
    posed = replace(machine, reset=reset, inputs=inputs, outputs=outputs)
    ic.write(posed, folder / "posed.kiss2")
    run = Run(measure(["MeMin", "-r", "posed.kiss2"], folder, given.seconds, given.megabytes))
    if run.usage.seconds >= given.seconds or not (folder / "result.kiss").exists():
        return run
    run = checked(run, posed, folder / "result.kiss", given.keep)
    return replace(run, lower_bound=run.cost or 0)


def arguments() -> argparse.Namespace:
    parser = flags(__doc__, seconds=15)
    parser.add_argument("--keep", choices=("all", "reset"), default="all")
    parser.add_argument("--engine", default="auto")
    return parser.parse_args()


def main() -> int:
    given = arguments()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    paths, known = files(given, ["*.kiss*"]), known_figures(given.folder / "index.tsv")
    tools = {"implicit-cover": run_fsm} | ({"MeMin": run_memin} if shutil.which("MeMin") else {})
    runs: dict[str, list[Run]] = {tool: [] for tool in tools}

    print(markdown_head("machine", "states", *(title for tool in tools for title in (tool, "s"))))
    for path in paths:
        machine = ic.read(path)
        with tempfile.TemporaryDirectory() as folder:
            own = [run(path, machine, Path(folder), given) for run in tools.values()]
        optimum = int(known.get(path.name, {}).get(f"min_{given.keep}") or 0)
        fewest = min(cost or math.inf for cost in (optimum, *(run.cost for run in own)))
        own = [run.within(optimum, fewest) for run in own]
        for tool, run in zip(tools, own, strict=True):
            runs[tool].append(run)
        cells = (cell for run in own for cell in run.cells())
        print(markdown_row([path.name, len(machine.states), *cells]), flush=True)

    print_summary(runs, given.seconds, "proved", "score", "median s", "longest s", "peak MB")
    return int(any(run.fault for own in runs.values() for run in own))


if __name__ == "__main__":
    sys.exit(main())
