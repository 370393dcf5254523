"""Times cutting stock on BPPLIB's instances, from the widths to the proof.

    python benchmarks/cutting.py INDEX FOLDER [--times 100] [--arc-flow] [--seconds 20]

FOLDER holds the unpacked archives that the index names. `--times` multiplies each demand, and
`--arc-flow` runs Valério de Carvalho's model on HiGHS in our place. The summary is Markdown.
"""

import argparse
import csv
import math
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from processes import markdown_head, markdown_row

import implicit_cover as ic


def read(path: Path, times: int) -> tuple[int, Counter]:
    _, stock, *numbers = map(int, path.read_text().split())
    demands = Counter()
    for width, demand in zip(numbers[::2], numbers[1::2], strict=True):
        demands[width] += demand * times
    return stock, demands


def by_us(stock: int, demands: Counter, seconds: float) -> tuple[float, float]:
    copies, widths = {at: stock // at for at in demands}, {at: at for at in demands}
    rolls = ic.implicit.Subsets(demands, copies).weighing(widths, at_most=stock)
    result = ic.solve(rolls.table(rows=demands), time_limit=seconds, memory_limit="4G")
    return result.lower_bound, result.cost or math.inf


def by_arc_flow(stock: int, demands: Counter, seconds: float) -> tuple[float, float]:
    """Widths come in falling order along a path, which ends in one arc of waste."""
    import highspy

    started, reached, arcs = time.monotonic(), {0}, []
    for width in sorted(demands, reverse=True):
        tails, fresh = set(), reached
        for _ in range(min(demands[width], stock // width)):
            tails |= (fresh := {at for at in fresh - tails if at + width <= stock})
            fresh = {at + width for at in fresh}
        arcs += [(at, at + width, width) for at in sorted(tails)]
        reached |= {at + width for at in tails}
    highs, rows = highspy.Highs(), defaultdict(dict)
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, value)
    for number, (tail, head, width) in enumerate(arcs):
        if time.monotonic() > started + seconds:
            return 0, math.inf
        highs.addCol(tail == 0, 0, demands[width], 0, [], [])
        highs.changeColIntegrality(number, highspy.HighsVarType.kInteger)
        rows[head][number], rows[tail][number], rows[-width][number] = 1, -1, 1
    del rows[0]
    for row, terms in rows.items():
        least = demands[-row] if row < 0 else 0
        highs.addRow(least, math.inf, len(terms), list(terms), list(terms.values()))
    highs.setOptionValue("time_limit", max(seconds - (time.monotonic() - started), 0.0))
    highs.run()
    info = highs.getInfo()
    cost = info.objective_function_value
    return math.ceil(max(info.mip_dual_bound, 0) - 1e-6), round(cost) if cost < math.inf else cost


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("index", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--times", type=int, default=1)
    parser.add_argument("--arc-flow", action="store_true")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--only", nargs="*", default=[""], help="parts of the names to run")
    given = parser.parse_args()
    print(markdown_head("instance", "bound", "rolls", "s"))
    proved, all_right = [], True
    for row in csv.DictReader(given.index.read_text().splitlines(), delimiter="\t"):
        if not any(part in row["member"] for part in given.only):
            continue
        path, started = given.folder / row["member"], time.monotonic()
        solve = by_arc_flow if given.arc_flow else by_us
        lower, cost = solve(*read(path, given.times), given.seconds)
        proved.append(lower == cost)
        all_right &= given.times > 1 or lower <= int(row["optimum"]) <= cost
        print(
            markdown_row([path.stem, lower, cost, f"{time.monotonic() - started:.1f}"]), flush=True
        )
    print(f"\n{sum(proved)} of {len(proved)} are proved.")
    return int(not all_right)


if __name__ == "__main__":
    sys.exit(main())
