"""Times pairwise samples of feature models, from the clauses to the proof.

    python benchmarks/interactions.py FOLDER [--seconds 20]

FOLDER holds the models and their `index.tsv`. The summary is Markdown.
"""

import argparse
import csv
import lzma
import sys
import time
from pathlib import Path

from processes import markdown_head, markdown_row

import implicit_cover as ic


def clauses_in(path: Path) -> list[list[int]]:
    lines = lzma.decompress(path.read_bytes()).decode().splitlines()
    return [[*map(int, line.split()[:-1])] for line in lines if line[0] not in "pc"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--only", nargs="*", default=[""], help="parts of the names to run")
    given = parser.parse_args()
    heads = "model", "rows", "known", "samplers", "bound", "sample", "first cover s", "s"
    print(markdown_head(*heads))
    all_right = True
    index = (given.folder / "index.tsv").read_text().splitlines()
    for row in csv.DictReader(index, delimiter="\t"):
        if not any(part in row["file"] for part in given.only):
            continue
        clauses, started = clauses_in(given.folder / row["file"]), time.monotonic()
        products = ic.implicit.Subsets.from_clauses(clauses, range(1, int(row["features"]) + 1))
        result = ic.solve(products.interaction_table(), time_limit=given.seconds, memory_limit="4G")
        all_right &= result.lower_bound <= int(row["upper"]) and result.cost >= int(row["lower"])
        first = next(at.seconds for at in result.history if at.cost)
        known = " to ".join(dict.fromkeys([row["lower"], row["upper"]]))
        rows, published = result.stats["rows"], int(row["pairs"])
        counted = f"{rows:,}" if rows == published else f"{rows:,} (published: {published:,})"
        cells = [row["file"].split(".")[0], counted, known, row["samplers"]]
        times = [f"{at:.1f}" for at in (first, time.monotonic() - started)]
        print(markdown_row([*cells, result.lower_bound, result.cost, *times]), flush=True)
    return int(not all_right)


if __name__ == "__main__":
    sys.exit(main())
