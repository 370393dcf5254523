"""Runs `implicit-cover fsm` on a folder of controllers or samples.

    python benchmarks/automata.py FOLDER [--match GLOB] [--seconds 10] [--spot PYTHON]
    python benchmarks/automata.py FOLDER --states 25 [--seeds 10]

Each run is a whole process under a time and a memory cap. Every machine written is checked against
its original, and each minimum against any FOLDER/index.tsv. With `--states`, the samples are those
that FOLDER/generate.py prints. `--spot` names a Python that has Spot, which must then accept each
of our controllers. Both tools are also timed inside a process, reading aside: the least CPU time of
three runs, each on a fresh copy. The summary is Markdown. The exit code is 1 if anything is wrong.
"""

import argparse
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from instances import files, flags, known_figures
from processes import markdown_head, markdown_row
from runs import Run, print_summary, run_ours

import implicit_cover as ic
from implicit_cover.files.text import load

REPEATS = 3
SPOT = f"""
import sys, time, spot
assert spot.contains(spot.automaton(sys.argv[1]), spot.automaton(sys.argv[2]))
print("loaded", flush=True)
for _ in range({REPEATS}):
    controller = spot.automaton(sys.argv[1])
    started = time.process_time()
    smallest = spot.minimize_mealy(controller, -1)
    seconds = time.process_time() - started
    print(spot.unsplit_mealy(smallest).num_states(), seconds, flush=True)
"""


def run_fsm(path: Path, folder: Path, given: argparse.Namespace) -> Run:
    problem = ic.read(path)
    answer = folder / ("ours.hoa" if isinstance(problem, ic.fsm.Controller) else "ours.dot")
    run = run_ours(["fsm", str(path), "-o", answer.name], folder, given)
    try:
        ic.fsm.check(problem, ic.read(answer))
    except (ic.InputError, ic.WrongAnswer) as error:
        return replace(run, fault=run.fault or str(error))
    return run


def cpu_seconds() -> float:
    """Of this process and of its workers."""
    return time.process_time() + sum(os.times()[2:4])


def inside_our_process(path: Path, limit: float) -> float:
    times = []
    for _ in range(REPEATS):
        controller, started = ic.read(path), cpu_seconds()
        ic.fsm.minimize(controller, time_limit=limit)
        times.append(cpu_seconds() - started)
    return min(times)


def inside_spot(path: Path, folder: Path, given: argparse.Namespace) -> tuple[int, float] | None:
    """Its minimum and its time, if it has them. Raises `WrongAnswer` if it rejects our answer."""
    (folder / "given.hoa").write_bytes(load(path).data)
    command = [given.spot, "-c", SPOT, "given.hoa", "ours.hoa"]
    try:
        ended = subprocess.run(command, cwd=folder, capture_output=True, timeout=given.seconds)
        printed = ended.stdout
        if not printed:
            raise ic.WrongAnswer(f"Spot: {ended.stderr.decode().splitlines()[-1:]}")
    except subprocess.TimeoutExpired as late:
        printed = late.stdout or b""
    results = [line.split() for line in printed.splitlines()[1:]]
    return min(((int(states), float(seconds)) for states, seconds in results), default=None)


def generated(given: argparse.Namespace, folder: Path) -> list[Path]:
    paths = []
    for seed in range(1, given.seeds + 1):
        command = [sys.executable, given.folder / "generate.py", str(given.states), str(seed)]
        paths.append(folder / f"{given.states}-{seed}.abbadingo")
        paths[-1].write_bytes(subprocess.check_output(command))
    return paths


def arguments() -> argparse.Namespace:
    parser = flags(__doc__, seconds=10)
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--spot", metavar="PYTHON")
    parser.add_argument("--states", type=int)
    parser.add_argument("--seeds", type=int, default=10)
    parser.set_defaults(megabytes=1024)
    return parser.parse_args()


def main(folder: Path) -> int:
    given = arguments()
    paths = generated(given, folder) if given.states else files(given, ["*.hoa*", "*.abbadingo*"])
    known, runs, pairs = known_figures(given.folder / "index.tsv"), [], []
    print(markdown_head("file", "states", "s", *["inside, ms", "Spot, ms"] * bool(given.spot)))
    for path in paths:
        figures = known.get(path.name, {})
        upper = float(figures.get("upper") or given.states or math.inf)
        run, cells = run_fsm(path, folder, given).within(int(figures.get("lower") or 0), upper), []
        if given.spot:
            try:
                spots = inside_spot(path, folder, given)
            except ic.WrongAnswer as wrong:
                spots, run = None, replace(run, fault=str(wrong))
            ours = inside_our_process(path, given.seconds)
            cells = [f"{1000 * ours:.1f}", f"{1000 * spots[1]:.1f}" if spots else ""]
            if spots:
                run = run.within(spots[0], spots[0])
                pairs.append((ours, spots[1]))
        runs.append(run)
        print(markdown_row([path.name, *run.cells(), *cells]), flush=True)

    titles = "proved", "median s", "longest s", "peak MB"
    print_summary({"implicit-cover": runs}, given.seconds, *titles)
    if pairs:
        ours, spots = (
            1000 * statistics.geometric_mean(times) for times in zip(*pairs, strict=True)
        )
        print(f"\nGeometric mean on Spot's {len(pairs)}: {ours:.1f} ms, and Spot {spots:.1f} ms")
    return int(any(run.fault for run in runs))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
