"""Times large inputs that are easy to solve, where reading and building take all the time.

    python benchmarks/large.py

The first table has whole processes. The second has the CPU time to read a 0/1 program inside a
process, beside HiGHS's.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import highspy
from diagrams import random_machine
from processes import markdown_head, markdown_row, measure
from siblings import clauses

import implicit_cover as ic
from implicit_cover.tables.table import numbered_table


def formula(variables: int, rows: int, size: int) -> ic.Table:
    rng = random.Random(1)
    costs = [rng.randint(1, 100) for _ in range(variables)]
    return numbered_table(clauses(variables, rows, size, rng), costs)


def weighted_path(columns: int) -> ic.Table:
    rng = random.Random(1)
    costs = [rng.randint(1, 100) for _ in range(columns)]
    return numbered_table(([at, at + 1] for at in range(1, columns)), costs)


def write_made(make: Callable[[], ic.Table | ic.fsm.Machine], path: Path) -> None:
    ic.write(make(), path)


def time_commands(folder: Path) -> None:
    jobs = {
        "a WCNF of a million literals": ("reduce", "in.wcnf", partial(formula, 50_000, 200_000, 5)),
        "a weighted path of 200,000 columns": ("solve", "in.wcnf", partial(weighted_path, 200_000)),
        "a machine of 10,000 states": ("fsm", "in.kiss2", partial(random_machine, 10_000, 2)),
        "a machine of 100,000 states": ("fsm", "in.kiss2", partial(random_machine, 100_000, 2)),
    }
    print(markdown_head("input", "command", "s", "MB"))
    for name, (verb, file, make) in jobs.items():
        # A command's peak memory starts at this process's, so another one makes the input.
        with ProcessPoolExecutor(1) as maker:
            maker.submit(write_made, make, folder / file).result()
        usage = measure([sys.executable, "-m", "implicit_cover", verb, file], folder, 60, 2048)
        printed = (folder / "printed").read_text()
        if not printed or "stopped" in printed:
            sys.exit(f"{name} failed: {(folder / 'errors').read_text()}")
        print(markdown_row([name, verb, f"{usage.seconds:.2f}", f"{usage.megabytes:.0f}"]))


def read_by_highs(path: str) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}")


def cpu_seconds(read: Callable[[str], object], path: Path) -> str:
    started = time.process_time()
    read(str(path))
    return f"{time.process_time() - started:.2f}"


def time_reading(folder: Path) -> None:
    programs = {
        "110,000 rows of 10": formula(10_000, 110_000, 10),
        "200,000 columns in 1,000 rows": formula(200_000, 1000, 10),
    }
    print("\n" + markdown_head("program", "format", "MB", "implicit-cover", "HiGHS"))
    for name, table in programs.items():
        for format in ("lp", "mps"):
            ic.write(table, path := folder / f"in.{format}")
            times = (cpu_seconds(read, path) for read in (ic.read, read_by_highs))
            print(markdown_row([name, format, path.stat().st_size >> 20, *times]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        time_commands(Path(scratch))
        time_reading(Path(scratch))
