"""A run that minimizes a machine or a function, and the summary of many."""

import argparse
import json
import statistics
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from processes import GRACE_SECONDS, Usage, markdown_head, markdown_row, measure, score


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


def print_summary(runs: dict[str, list[Run]], limit: float, *titles: str) -> None:
    print("\n" + markdown_head("tool", *titles))
    for tool, own in runs.items():
        seconds = [run.usage.seconds for run in own]
        proofs = [run.usage.seconds if run.proved else None for run in own]
        cells = {
            "proved": f"{sum(run.proved for run in own)} of {len(own)}",
            "score": f"{score(proofs, limit):.2f}",
            "median s": f"{statistics.median(seconds):.2f}",
            "longest s": f"{max(seconds):.2f}",
            "peak MB": f"{max(run.usage.megabytes for run in own):.0f}",
        }
        print(markdown_row([tool, *(cells[title] for title in titles)]))
