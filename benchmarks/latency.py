"""Times small jobs inside one Python process, beside RC2, and beside MeMin if that is on the PATH.

    python benchmarks/latency.py FOLDER [--match GLOB]

The tables are random ones of five clauses. The machines are those of FOLDER that its index does not
call generated. Our time includes reading, and MeMin's is that of its whole process. Each job's time
is the median of several runs.
"""

import logging
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from instances import files, flags, known_figures
from processes import markdown_head, markdown_row
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import implicit_cover as ic


def milliseconds(job: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        job()
        times.append(time.perf_counter() - started)
    return 1000 * statistics.median(times)


def solve_by_rc2(formula: WCNF) -> None:
    with RC2(formula) as solver:
        solver.compute()


def time_table(seed: int) -> tuple[float, float]:
    rng = random.Random(seed)
    clauses = [[rng.choice([at, at, -at]) for at in rng.sample(range(1, 6), 3)] for _ in range(5)]
    formula = WCNF()
    formula.extend(clauses)
    formula.extend([[-variable] for variable in range(1, 6)], weights=[1] * 5)
    ours = partial(ic.solve, ic.Table.from_clauses(clauses))
    return milliseconds(ours, 51), milliseconds(partial(solve_by_rc2, formula), 51)


def time_machine(path: Path, seconds: float) -> tuple[float, float]:
    ours = milliseconds(lambda: ic.fsm.minimize(ic.read(path), time_limit=seconds), 3)
    if not shutil.which("MeMin"):
        return ours, float("nan")
    with tempfile.TemporaryDirectory() as folder:
        ic.write(ic.read(path), Path(folder, "plain.kiss2"))
        line = ["MeMin", "plain.kiss2"]
        memin = partial(subprocess.run, line, cwd=folder, stdout=subprocess.DEVNULL)
        return ours, milliseconds(memin, 3)


def main() -> None:
    given = flags(__doc__, seconds=15).parse_args()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    known = known_figures(given.folder / "index.tsv")
    machines = [
        path
        for path in files(given, ["*.kiss*"])
        if known.get(path.name, {}).get("family") != "generated"
    ]
    jobs = {
        "five clauses, RC2": [time_table(seed) for seed in range(100)],
        "machines, MeMin": [time_machine(at, given.seconds) for at in machines],
    }
    print(markdown_head("job, peer", "count", "our median ms", "the peer's"))
    for name, times in jobs.items():
        medians = (f"{statistics.median(own):.2f}" for own in zip(*times, strict=True))
        print(markdown_row([name, len(times), *medians]))


if __name__ == "__main__":
    main()
