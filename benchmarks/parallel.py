"""Times hard tables alone, on two threads, on two Dask workers, and stopped five times.

    python benchmarks/parallel.py TABLE[@OBJECTIVE]... [--seconds 300] [--only threads]
    python benchmarks/parallel.py TABLE[@OBJECTIVE]... --simulate 16 64 256

Each run is a whole process. The Dask cluster is started beforehand, on the loopback address. The
resumed run has one thread, and each of its stops comes after a seventh of the time that the same
command takes unbroken.

`--simulate` performs and times the subproblems one after another, and gives their reports to the
real frontier in the order in which that many workers would. It leaves out the engines on the whole
table, once they have had a second to find a cover.

The summary is Markdown. The exit code is 1 if any optimum differs.
"""

import argparse
import heapq
import json
import logging
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple
from unittest.mock import patch

from processes import markdown_head, markdown_row, measure

import implicit_cover as ic
from implicit_cover.base.search import Found, Search
from implicit_cover.runtime.race import race
from implicit_cover.subproblems import sharing
from implicit_cover.subproblems.frontier import Frontier
from implicit_cover.subproblems.performing import perform_apart
from implicit_cover.subproblems.values import WHOLE, Subproblem

STOPS = 5
ROUND_TRIP = 0.02
"""Seconds that Dask adds to each task."""
SCHEDULING = 0.005
"""Seconds of each task that the one client and the one scheduler cannot overlap with others."""


class Timed(NamedTuple):
    seconds: float
    result: dict[str, Any]


def solve(table: str, seconds: float, *flags: str) -> Timed:
    path, _, objective = table.partition("@")
    line = [sys.executable, "-m", "implicit_cover", "solve", str(Path(path).resolve()), *flags]
    line += ["--objective", objective or "given", "--time-limit", str(seconds), "--json", "-q"]
    with tempfile.TemporaryDirectory() as name:
        usage = measure(line, folder := Path(name), seconds + 30, 4096)
        printed = (folder / "printed").read_text() or sys.exit((folder / "errors").read_text())
    print(name_of(table), *flags[:1], f"{usage.seconds:.1f} s", file=sys.stderr)
    return Timed(usage.seconds, json.loads(printed))


def resumed(table: str, seconds: float) -> list[Timed]:
    """The unbroken run with a checkpoint, and the sum of the runs that are stopped and resumed."""
    with tempfile.TemporaryDirectory() as folder:
        unbroken = solve(table, seconds, "--checkpoint", f"{folder}/unbroken")
        limits = [unbroken.seconds / (STOPS + 2)] * STOPS + [seconds]
        runs = [solve(table, limit, "--checkpoint", f"{folder}/stopped") for limit in limits]
    return [unbroken, Timed(sum(run.seconds for run in runs), runs[-1].result)]


@contextmanager
def two_workers() -> Iterator[str]:
    from distributed import LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
        yield cluster.scheduler_address


def name_of(table: str) -> str:
    return Path(table).name.partition(".")[0]


def compare(given: argparse.Namespace) -> bool:
    columns: dict[str, list[Timed]] = {}

    def run_all(title: str, *flags: str) -> None:
        columns[title] = [solve(table, given.seconds, *flags) for table in given.tables]

    run_all("alone")
    if "threads" in given.only:
        run_all("2 threads", "--threads", "2")
    if "cluster" in given.only:
        with two_workers() as address:
            run_all("2 workers", "--cluster", address)
    if "checkpoint" in given.only:
        pairs = [resumed(table, given.seconds) for table in given.tables]
        columns["checkpoint"], columns[f"{STOPS} stops"] = map(list, zip(*pairs, strict=True))

    print(markdown_head("table", "optimum", "engine", *(f"{title}, s" for title in columns)))
    is_right = True
    for table, *runs in zip(given.tables, *columns.values(), strict=True):
        proved = {run.result["cost"] for run in runs if run.result["status"] == "optimal"}
        is_right &= len(proved) <= 1
        cells = (f"{run.seconds:.1f}" + "+" * (run.result["status"] != "optimal") for run in runs)
        optimum = " or ".join(map(str, proved))
        print(markdown_row([name_of(table), optimum, runs[0].result["engine"], *cells]))
    means = [geometric_mean(run.seconds for run in runs) for runs in columns.values()]
    print(markdown_row(["speed-up", "", "", *(f"{means[0] / mean:.2f}" for mean in means)]))
    return is_right


class Simulated(NamedTuple):
    seconds: float
    """From the first subproblem to the proof."""
    busy: float
    tasks: int


def simulate(problem: Any, start: Search[bytes], workers: int) -> Simulated:
    """A cover reaches the other workers only with its report, and only their next tasks."""
    search: Search[bytes] = Search()
    search.learn(upper=start.upper)
    frontier = Frontier(problem, [Subproblem(WHOLE, 0)], search)
    frontier.workers = workers
    ends: list[tuple[float, Any, Any, list[Any]]] = []
    now = busy = 0.0
    while not search.closed:
        while frontier.running < workers and frontier.has_task():
            task, events, began = frontier.take(), [], time.process_time()
            own: Search[bytes] = Search(listener=events.append)
            own.learn(upper=search.upper)
            report = perform_apart(problem, task, own)
            busy += (seconds := time.process_time() - began)
            now += SCHEDULING
            heapq.heappush(ends, (now + seconds + ROUND_TRIP, task, report, events))
        end, task, report, events = heapq.heappop(ends)
        now = max(now, end)
        for event in events:
            if isinstance(event, Found):
                search.accept(event)
        frontier.finish(task, report)
    return Simulated(now, busy, frontier.reports)


def simulate_race(
    counts: Sequence[int], racers: Any, problem: Any, _: Any, search: Search[bytes]
) -> None:
    """Stands in for `race_with_subproblems`, and ends the run."""
    with search.attempt(work=1.0) as attempt:
        race(racers, attempt)
    search.note(simulated=[simulate(problem, search, count) for count in counts])
    raise ic.Stopped("simulated")


def simulate_all(given: argparse.Namespace) -> bool:
    titles = "workers", "tasks", "work, s", "busy", "s", "speed-up"
    print(markdown_head("table", *titles))
    counts, speed_ups = [1, *given.simulate], []
    for table in given.tables:
        path, _, objective = table.partition("@")
        with patch.object(sharing, "race_with_subproblems", partial(simulate_race, counts)):
            stats = ic.solve(ic.read(path), objective=objective or "given", threads=2).stats
        runs = stats.get("simulated") or sys.exit(f"{path} ended before the simulation did")
        speed_ups.append([runs[0].busy / run.seconds for run in runs])
        for count, run, speed_up in zip(counts, runs, speed_ups[-1], strict=True):
            cells = [count, run.tasks, f"{run.busy:.1f}", f"{run.busy / run.seconds / count:.0%}"]
            row = [name_of(table), *cells, f"{run.seconds:.2f}", f"{speed_up:.1f}"]
            print(markdown_row(row), flush=True)
    for count, own in zip(counts, zip(*speed_ups, strict=True), strict=True):
        print(markdown_row(["geometric mean", count, *[""] * 4, f"{geometric_mean(own):.1f}"]))
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("tables", nargs="+", metavar="TABLE[@OBJECTIVE]")
    parser.add_argument("--seconds", type=float, default=300)
    kinds = ["threads", "cluster", "checkpoint"]
    parser.add_argument("--only", nargs="*", choices=kinds, default=kinds)
    parser.add_argument("--simulate", nargs="+", type=int, metavar="WORKERS")
    given = parser.parse_args()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    return int(not (simulate_all if given.simulate else compare)(given))


if __name__ == "__main__":
    sys.exit(main())
