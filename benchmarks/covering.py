"""Runs `implicit-cover solve` on a folder of tables, beside the peers of `peers.py`.

    python benchmarks/covering.py FOLDER [--tool NAME]... [--shuffle SEED] [--plot cactus.svg]

Each run is a whole process under a time and a memory cap. Every cover is checked against the file,
and every proof against the other covers. FOLDER/index.tsv may give each file's `objective`, and
`lower` and `upper` bounds on its optimum. The summary is Markdown. The exit code is 1 if anything
is wrong.
"""

import argparse
import json
import math
import random
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from instances import files, flags, known_figures
from peers import PEERS, WITHOUT_LIMIT
from processes import GRACE_SECONDS, Usage, markdown_head, markdown_row, measure, score

import implicit_cover as ic
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.files.format import with_extension
from implicit_cover.tables.checker import checked_cost, cover_of
from implicit_cover.tables.kind import FORMATS
from implicit_cover.tables.objectives import with_objective
from implicit_cover.tables.table import numbered_table

OURS = "implicit-cover"


@dataclass(frozen=True)
class Run:
    usage: Usage
    cost: float = math.inf
    proved: bool = False
    fault: str = ""

    @property
    def proof_seconds(self) -> float | None:
        return self.usage.seconds if self.proved and not self.fault else None

    def __str__(self) -> str:
        if self.fault:
            return f"WRONG: {self.fault}"
        if self.proved:
            return f"{self.usage.seconds:.2f}"
        return "-" if self.cost == math.inf else f"({self.cost})"


def run_tool(tool: str, path: Path, objective: str, given: argparse.Namespace) -> Run:
    limit = str(given.seconds)
    if tool == OURS:
        command = ["-m", "implicit_cover", "solve", str(path), "--objective", objective, "--json"]
        command += ["--time-limit", limit]
    else:
        command = [
            str(Path(__file__).with_name("peers.py").resolve()),
            tool,
            str(path),
            objective,
            limit,
        ]
    grace = 0 if tool in WITHOUT_LIMIT else GRACE_SECONDS
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        usage = measure([sys.executable, *command], folder, given.seconds + grace, given.megabytes)
        printed, errors = ((folder / file).read_text() for file in ("printed", "errors"))
        if (own_time := folder / "seconds").exists():
            usage = replace(usage, seconds=float(own_time.read_text()))
    if "{" not in printed:
        return Run(usage, fault=errors.strip().rpartition("\n")[2])
    answer, _ = json.JSONDecoder().raw_decode(printed, printed.index("{"))
    proved = answer["status"] in ("optimal", "infeasible") and usage.seconds <= given.seconds
    if answer["selected"] is None:
        return Run(usage, proved=proved)
    table = with_objective(ic.read(path), objective)
    try:
        return Run(usage, checked_cost(table, cover_of(table, answer["selected"])), proved)
    except WrongAnswer as wrong:
        return Run(usage, fault=str(wrong))


def shuffled(table: ic.Table, seed: int) -> ic.Table:
    """The same table with its rows, columns and entries in another order."""
    if table.inequalities or table.offset or table.scale != 1:
        sys.exit("--shuffle takes tables of plain rows and whole costs")
    rng = random.Random(seed)
    order = rng.sample(range(1, table.column_count + 1), table.column_count)
    image = {sign * old: sign * new for new, old in enumerate(order, 1) for sign in (1, -1)}
    rows = [[image[at] for at in rng.sample(row, len(row))] for row in table.rows()]
    rng.shuffle(rows)
    return numbered_table(rows, (table.costs[old - 1] for old in order))


def run_tools(
    tools: list[str], path: Path, objective: str, given: argparse.Namespace
) -> dict[str, Run]:
    with tempfile.TemporaryDirectory() as folder:
        if given.shuffle is not None:
            table = shuffled(with_objective(ic.read(path), objective), given.shuffle)
            ic.write(table, path := Path(folder, "shuffled.wcnf"))
            objective = "given"
        return {tool: run_tool(tool, path, objective, given) for tool in tools}


def cross_checked(runs: dict[str, Run], known: dict[str, str]) -> dict[str, Run]:
    least = min(*(run.cost for run in runs.values()), int(known.get("upper") or 10**40))
    floor = int(known.get("lower") or -(10**40))

    def is_wrong(run: Run) -> bool:
        return run.cost < floor or (run.proved and least < min(run.cost, 10**40))

    return {
        tool: replace(run, fault=f"cost {run.cost}") if is_wrong(run) else run
        for tool, run in runs.items()
    }


def proof_times(runs: dict[str, list[Run]]) -> dict[str, list[float | None]]:
    times = {tool: [run.proof_seconds for run in own] for tool, own in runs.items()}
    if len(peers := [times[tool] for tool in times if tool in PEERS]) > 1:
        times["best peer per table"] = [
            min(filter(None, table), default=None) for table in zip(*peers, strict=True)
        ]
    return times


def print_summary(runs: dict[str, list[Run]], limit: float) -> None:
    print("\n" + markdown_head("tool", "proved", "score", "peak MB"))
    for tool, times in proof_times(runs).items():
        peak = f"{max(run.usage.megabytes for run in runs[tool]):.0f}" if tool in runs else ""
        proved = f"{sum(time is not None for time in times)} of {len(times)}"
        print(markdown_row([tool, proved, f"{score(times, limit):.2f}", peak]))


def print_covers(runs: dict[str, list[Run]]) -> None:
    """How our covers compare with the best peer's, on the tables that we leave open."""
    peers = zip(*(own for tool, own in runs.items() if tool in PEERS), strict=True)
    pairs = [
        (ours.cost, min(run.cost for run in theirs))
        for ours, theirs in zip(runs.get(OURS, ()), peers, strict=False)
        if not ours.proved
    ]
    if pairs:
        as_good = sum(ours <= theirs for ours, theirs in pairs)
        missing = sum(theirs < ours == math.inf for ours, theirs in pairs)
        print(f"\nOf {len(pairs)} open tables, our cover is at least as good on {as_good}.")
        print(f"On {missing}, only a peer has one.")


def plot_cactus(runs: dict[str, list[Run]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for tool, times in proof_times(runs).items():
        proved = sorted(filter(None, times))
        width = 2.5 if tool == OURS else 1.2
        axes.plot(
            range(1, len(proved) + 1), proved, "-" if tool in runs else "k:", label=tool, lw=width
        )
    axes.set(xlabel="tables proved", ylabel="seconds for each", yscale="log")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left", fontsize="small")
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)


def arguments() -> argparse.Namespace:
    parser = flags(__doc__, seconds=10)
    parser.add_argument("--tool", action="append", choices=[OURS, *PEERS])
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="reorder rows and columns")
    parser.add_argument("--plot", type=Path)
    return parser.parse_args()


def main() -> int:
    given = arguments()
    paths = [path for path in files(given, ["**/*"]) if with_extension(FORMATS, path.name)]
    if not paths:
        sys.exit(f"{given.folder} has no such tables")
    index = known_figures(given.folder / "index.tsv")
    runs: dict[str, list[Run]] = {tool: [] for tool in given.tool or [OURS, *PEERS]}

    print(markdown_head("table", "best cost", *runs))
    for path in paths:
        known = index.get(str(path.relative_to(given.folder.resolve())), {})
        objective = known.get("objective", "given")
        own = cross_checked(run_tools(list(runs), path, objective, given), known)
        for tool, run in own.items():
            runs[tool].append(run)
        best = min(run.cost for run in own.values())
        print(markdown_row([path.name, best, *own.values()]), flush=True)

    print_summary(runs, given.seconds)
    print_covers(runs)
    if given.plot:
        plot_cactus(runs, given.plot)
    return int(any(run.fault for own in runs.values() for run in own))


if __name__ == "__main__":
    sys.exit(main())
