"""Runs `pla` beside `espresso -Dexact` if that is on the PATH, or runs `gpi`, on a folder of files.

    python benchmarks/logic.py FOLDER [--match GLOB] [--seconds 60]
    python benchmarks/logic.py FOLDER --gpi [--match GLOB] [--seconds 60] [--encodeable]

Each run is a whole process under a time and a memory cap. Every cover of a PLA is checked against
its original, and the optima against each other and against any FOLDER/index.tsv. `gpi` checks its
own selections; it takes the machines of any FOLDER/gpi.tsv, and must reproduce their figures.
The summary is Markdown. The exit code is 1 if anything is wrong.
"""

import argparse
import csv
import json
import logging
import math
import shutil
import statistics
import sys
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

from processes import GRACE_SECONDS, Usage, markdown_head, markdown_row, measure, score

import implicit_cover as ic
from implicit_cover.logic import LogicFunction, check
from implicit_cover.model.errors import WrongAnswer


@dataclass(frozen=True)
class Run:
    usage: Usage
    cost: int | None = None
    lower_bound: int = 0
    stats: dict[str, int] = field(default_factory=dict)
    fault: str = ""
    crashed: bool = False

    @property
    def proved(self) -> bool:
        return self.cost == self.lower_bound and not self.fault

    def cells(self) -> list[object]:
        if self.fault:
            return [f"WRONG: {self.fault}", ""]
        if self.crashed:
            return ["crashed", ""]
        if self.proved:
            return [self.cost, f"{self.usage.seconds:.2f}"]
        return ["none" if self.cost is None else f"{self.lower_bound} to {self.cost}", ""]

    def within(self, lower: int, upper: float) -> "Run":
        """Faulty unless it agrees with an optimum between these."""
        if self.lower_bound > upper or (self.cost is not None and self.cost < lower):
            found = f"{self.lower_bound} to {self.cost}, against {lower} to {upper}"
            return replace(self, fault=self.fault or found)
        return self


def run_ours(arguments: list[str], folder: Path, given: argparse.Namespace) -> Run:
    command = [sys.executable, "-m", "implicit_cover", *arguments, "--json", "--quiet"]
    command += ["--engine", given.engine, "--time-limit", str(given.seconds)]
    usage = measure(command, folder, given.seconds + GRACE_SECONDS, given.megabytes)
    if not (printed := (folder / "printed").read_text()):
        return Run(usage, fault=" ".join((folder / "errors").read_text().split()) or "no result")
    result = json.loads(printed)
    return Run(usage, result["cost"], result["lower_bound"] or 0, result["stats"])


def checked(run: Run, function: LogicFunction, written: Path) -> Run:
    try:
        answer = ic.read(written, "pla")
        check(function, answer)
    except (ic.InputError, WrongAnswer) as error:
        return replace(run, fault=run.fault or str(error))
    return replace(run, cost=len(answer.terms))


def run_pla(path: Path, function: LogicFunction, folder: Path, given: argparse.Namespace) -> Run:
    run = run_ours(["pla", str(path), "-o", "ours.pla"], folder, given)
    return run if run.cost is None else checked(run, function, folder / "ours.pla")


def run_espresso(_: Path, function: LogicFunction, folder: Path, given: argparse.Namespace) -> Run:
    # After a short list of names espresso swallows terms, so it gets the function without any.
    unnamed = replace(
        function, inputs=function.inputs.named(()), outputs=function.outputs.named(())
    )
    ic.write(unnamed, folder / "posed.pla")
    usage = measure(["espresso", "-Dexact", "posed.pla"], folder, given.seconds, given.megabytes)
    if not (folder / "printed").read_text().rstrip().endswith(".e"):
        return Run(usage, crashed=usage.seconds < given.seconds)
    run = checked(Run(usage), unnamed, folder / "printed")
    return replace(run, lower_bound=run.cost or 0)


def known_figures(index: Path) -> dict[str, dict[str, str]]:
    if not index.exists():
        return {}
    with open(index) as file:
        return {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}


def files(given: argparse.Namespace, default: list[str]) -> list[Path]:
    paths = {path.resolve() for glob in given.match or default for path in given.folder.glob(glob)}
    return sorted(paths) or sys.exit(f"{given.folder} has no such files")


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


def summary(tool: str, runs: list[Run], limit: float) -> str:
    cells = [
        tool,
        f"{sum(run.proved for run in runs)} of {len(runs)}",
        f"{score((run.usage.seconds if run.proved else None for run in runs), limit):.2f}",
        f"{statistics.median(run.usage.seconds for run in runs):.2f}",
        f"{max(run.usage.megabytes for run in runs):.0f}",
    ]
    return markdown_row(cells)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--match", action="append", metavar="GLOB", help="default: all")
    parser.add_argument("--gpi", action="store_true", help="the folder holds machines")
    parser.add_argument("--encodeable", action="store_true", help="with --gpi")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--megabytes", type=int, default=4096)
    return parser.parse_args()


def main() -> int:
    given = arguments()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    runs = select_gpis(given) if given.gpi else compare_plas(given)
    print("\n" + markdown_head("tool", "proved", "score", "median s", "peak MB"))
    print(*(summary(tool, own, given.seconds) for tool, own in runs.items()), sep="\n")
    return int(any(run.fault for own in runs.values() for run in own))


if __name__ == "__main__":
    sys.exit(main())
