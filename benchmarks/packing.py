"""Times bin packing as a plain `ImplicitTable`, from the finished table to the proof.

    python benchmarks/packing.py [--seeds 3] [--seconds 20]

Items weigh 20 to 100, drawn evenly. The summary is Markdown, with the slowest seed of each size.
"""

import argparse
import random

from processes import markdown_head, markdown_row

import implicit_cover as ic

SIZES = [(60, 150), (120, 150), (60, 400), (120, 400), (250, 150), (250, 400)]
VARIANTS = [(120, 150), (120, 400)]


def table_of(items: int, capacity: int, variant: str, seed: int) -> ic.ImplicitTable:
    rng = random.Random(seed)
    weights = {item: rng.randint(20, 100) for item in range(items)}
    bins = ic.implicit.Subsets(weights).weighing(weights, at_most=capacity)
    if variant == "few items":
        return bins.sized(at_most=max(capacity // 66, 3)).table()
    if variant == "three costs":
        shares = {10: 2 / 3, 13: 0.9, 15: 1}
        sizes = {cost: int(share * capacity) for cost, share in shares.items()}
        return bins.table({cost: bins.weighing(weights, at_most=at) for cost, at in sizes.items()})
    return bins.table()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=20)
    given = parser.parse_args()
    cases = [(*size, "plain") for size in SIZES]
    cases += [(*size, variant) for variant in ("few items", "three costs") for size in VARIANTS]
    print(markdown_head("items, capacity", "variant", "columns", "proved", "first cover s", "s"))
    for items, capacity, variant in cases:
        tables = (table_of(items, capacity, variant, seed) for seed in range(1, given.seeds + 1))
        results = [ic.solve(at, time_limit=given.seconds, memory_limit="2G") for at in tables]
        first = max(next(at.seconds for at in run.history if at.cost) for run in results)
        cells = [
            f"{items}, {capacity}",
            variant,
            f"{max(run.stats['columns'] for run in results):.0e}",
            f"{sum(run.status == 'optimal' for run in results)} of {len(results)}",
            f"{first:.2f}",
            f"{max(run.seconds for run in results):.2f}",
        ]
        print(markdown_row(cells), flush=True)


if __name__ == "__main__":
    main()
