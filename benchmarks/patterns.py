"""Times the smallest test patterns beside RC2, then all faults and compact sets of small netlists.

    python benchmarks/patterns.py FOLDER [--match GLOB] [--seconds 60]

FOLDER/index.tsv lists faults with their minima. `--match` names the netlists whose faults all run.
Times are inside one process: on the finished formula, and from the netlist, where ours are checked.
The exit code is 1 if a minimum is wrong.
"""

import csv
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from instances import files, flags
from processes import markdown_head, markdown_row
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.patterns.search import search_formula, table_of
from implicit_cover.patterns.stuck_at import parse_fault

Answer = TypeVar("Answer")


def timed(job: Callable[[], Answer]) -> tuple[Answer, float]:
    started = time.perf_counter()
    return job(), time.perf_counter() - started


def formula_of(table: ic.Table) -> WCNF:
    formula = WCNF()
    formula.extend(map(list, table.rows()))
    for column, cost in enumerate(table.costs, 1):
        if cost:
            formula.append([-column], weight=cost)
    return formula


def by_rc2(formula: WCNF) -> int:
    with RC2(formula, adapt=True, exhaust=True, minz=True) as solver:
        solver.compute()
        return solver.cost


def by_cores(table: ic.Table) -> int:
    with (search := Search()).running():
        search_formula(table, Options(), search)
    return search.upper


def time_faults(folder: Path, limits: dict[str, object]) -> bool:
    titles = ("our search s", "RC2's s", "ours from the netlist s", "RC2 with the encoding s")
    print(markdown_head("netlist", "fault", "minimum", *titles))
    times, all_right = [], True
    with open(folder / "index.tsv") as index:
        for row in csv.DictReader(index, delimiter="\t"):
            netlist, fault = ic.read(folder / row["file"]), f"{row['net']}/{row['stuck_at']}"
            result, whole = timed(partial(ic.patterns.smallest, netlist, fault, **limits))
            (table, _), encoding = timed(partial(table_of, netlist, parse_fault(netlist, fault)))
            formula, converting = timed(partial(formula_of, table))
            our_cost, ours = timed(partial(by_cores, table))
            cost, theirs = timed(partial(by_rc2, formula))
            all_right &= {result.cost, result.lower_bound, our_cost, cost} == {int(row["minimum"])}
            times.append((ours, theirs, whole, encoding + converting + theirs))
            print(markdown_row([row["file"], fault, cost, *(f"{at:.3f}" for at in times[-1])]))
    means = (f"{statistics.geometric_mean(own):.3f}" for own in zip(*times, strict=True))
    print(markdown_row(["geometric mean", "", "", *means]))
    return all_right


def main() -> int:
    given = flags(__doc__, seconds=60).parse_args()
    limits = {"time_limit": given.seconds}
    all_right = time_faults(given.folder, limits)
    print("\n" + markdown_head("netlist", "faults", "settled", "s", "compact set", "bound", "s"))
    for path in files(given, ["c[48]??.bench*"]):
        netlist = ic.read(path)
        each = ic.patterns.smallest_for_all(netlist, **limits)
        settled = sum(own.status in ("optimal", "infeasible") for own in each.faults.values())
        few = ic.patterns.compact(netlist, **limits)
        cells = [len(each.faults), settled, f"{each.seconds:.1f}", few.cost, few.lower_bound]
        print(markdown_row([path.name, *cells, f"{few.seconds:.1f}"]), flush=True)
    return int(not all_right)


if __name__ == "__main__":
    sys.exit(main())
