"""Runs `implicit-cover fsm` on a folder of KISS2 files, beside MeMin if that is on the PATH.

    python benchmarks/machines.py FOLDER [--match GLOB] [--keep all|reset] [--seconds 15]

Each run is a whole process under a time and a memory cap. Every machine written is checked against
its original, and the tools' optima against each other and against any FOLDER/index.tsv.
The summary is Markdown. The exit code is 1 if anything is wrong.
"""

import argparse
import csv
import json
import logging
import shutil
import statistics
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from processes import GRACE_SECONDS, measure, score

import implicit_cover as ic
from implicit_cover.fsm import Machine, WrongMachine, check


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    states: int | None = None
    lower_bound: int | None = None
    fault: str = ""

    @property
    def proved(self) -> bool:
        return self.states is not None and self.states == self.lower_bound and not self.fault

    def __str__(self) -> str:
        if self.fault:
            return f"WRONG: {self.fault} | "
        value = "none" if self.states is None else f"{self.lower_bound} to {self.states}"
        return f"{self.states} | {self.seconds:.2f}" if self.proved else f"{value} | "


def run_process(command: list[str], folder: Path, seconds: float, megabytes: int) -> Run:
    usage = measure(command, folder, seconds, megabytes)
    return Run(usage.seconds, usage.megabytes)


def checked(run: Run, machine: Machine, written: Path, keep: str) -> Run:
    try:
        answer = ic.read(written)
        check(machine, answer, keep)
    except (ic.InputError, WrongMachine) as error:
        return replace(run, fault=str(error))
    return replace(run, states=len(answer.states))


def run_ours(path: Path, machine: Machine, folder: Path, given: argparse.Namespace) -> Run:
    command = [sys.executable, "-m", "implicit_cover", "fsm", str(path), "--json", "--quiet"]
    command += ["--keep", given.keep, "--engine", given.engine, "-o", "ours.kiss2"]
    command += ["--time-limit", str(given.seconds)]
    run = run_process(command, folder, given.seconds + GRACE_SECONDS, given.megabytes)
    run = checked(run, machine, folder / "ours.kiss2", given.keep)
    if run.fault:
        return replace(run, fault=" ".join([run.fault, *(folder / "errors").read_text().split()]))
    return replace(run, lower_bound=json.loads((folder / "printed").read_text())["lower_bound"])


def run_memin(path: Path, machine: Machine, folder: Path, given: argparse.Namespace) -> Run:
    # MeMin keeps every state only with -r and no .r line, and it misreads signal names.
    reset = None if given.keep == "all" else machine.states[machine.start]
    inputs, outputs = machine.inputs.named(()), machine.outputs.named(())
    posed = replace(machine, reset=reset, inputs=inputs, outputs=outputs)
    ic.write(posed, folder / "posed.kiss2")
    run = run_process(["MeMin", "-r", "posed.kiss2"], folder, given.seconds, given.megabytes)
    if run.seconds >= given.seconds or not (folder / "result.kiss").exists():
        return run
    run = checked(run, posed, folder / "result.kiss", given.keep)
    return replace(run, lower_bound=run.states)


def known_optima(folder: Path, keep: str) -> dict[str, int]:
    if not (folder / "index.tsv").exists():
        return {}
    with open(folder / "index.tsv") as index:
        rows = csv.DictReader(index, delimiter="\t")
        return {row["file"]: int(row[f"min_{keep}"]) for row in rows if row.get(f"min_{keep}")}


def summary(tool: str, runs: list[Run], limit: float) -> str:
    cells = [
        tool,
        f"{sum(run.proved for run in runs)} of {len(runs)}",
        f"{score((run.seconds if run.proved else None for run in runs), limit):.2f}",
        f"{statistics.median(run.seconds for run in runs):.2f}",
        f"{max(run.seconds for run in runs):.2f}",
        f"{max(run.megabytes for run in runs):.0f}",
    ]
    return f"| {' | '.join(cells)} |"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--match", action="append", metavar="GLOB", help="default: *.kiss*")
    parser.add_argument("--keep", choices=("all", "reset"), default="all")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--seconds", type=float, default=15)
    parser.add_argument("--megabytes", type=int, default=4096)
    return parser.parse_args()


def main() -> int:
    given = arguments()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    paths = sorted(
        {path for glob in given.match or ["*.kiss*"] for path in given.folder.glob(glob)}
    )
    if not paths:
        sys.exit(f"{given.folder} has no such machines")
    tools = {"implicit-cover": run_ours} | ({"MeMin": run_memin} if shutil.which("MeMin") else {})
    optima = known_optima(given.folder, given.keep)
    runs: dict[str, list[Run]] = {tool: [] for tool in tools}

    print("| machine | states |", *(f"{tool} | s |" for tool in tools))
    print("|---|" + "---:|" * (1 + 2 * len(tools)))
    for path in paths:
        machine = ic.read(path)
        with tempfile.TemporaryDirectory() as folder:
            own = [run(path.resolve(), machine, Path(folder), given) for run in tools.values()]
        known = [optima[path.name]] if path.name in optima else []
        fewest = min([run.states for run in own if run.states] + known, default=0)
        for tool, run in zip(tools, own, strict=True):
            if run.states and (run.lower_bound > fewest or run.states < max(known, default=0)):
                run = replace(run, fault=f"{run.lower_bound} to {run.states}, against {fewest}")
            runs[tool].append(run)
        cells = (f"{runs[tool][-1]} |" for tool in tools)
        print(f"| {path.name} | {len(machine.states)} |", *cells, flush=True)

    print("\n| tool | proved | score | median s | longest s | peak MB |")
    print("|---|" + "---:|" * 5)
    print(*(summary(tool, runs[tool], given.seconds) for tool in tools), sep="\n")
    return int(any(run.fault for own in runs.values() for run in own))


if __name__ == "__main__":
    sys.exit(main())
