"""Writes random tables of common kinds, for `covering.py` to run beside the public ones.

    python benchmarks/siblings.py FOLDER [--seed 0] [--hard]

Another seed gives other tables of the same kinds and sizes.
"""

import argparse
import random
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path

import implicit_cover as ic
from implicit_cover.tables.table import numbered_table


def set_cover(rows: int, columns: int, density: float, rng: random.Random) -> ic.Table:
    """As in the OR-Library, with costs from 1 to 100."""
    names = range(1, columns + 1)
    cells = [[at for at in names if rng.random() < density] for _ in range(rows)]
    return numbered_table(cells, [rng.randint(1, 100) for _ in names])


def clauses(variables: int, count: int, size: int, rng: random.Random) -> list[list[int]]:
    picks = (rng.sample(range(1, variables + 1), size) for _ in range(count))
    return [[rng.choice([at, -at]) for at in pick] for pick in picks]


def edges(nodes: int, count: int, rng: random.Random) -> list[tuple[int, int]]:
    return rng.sample(list(combinations(range(1, nodes + 1), 2)), count)


def soft(variables: int, rows: list[list[int]]) -> ic.Table:
    slackened = ([*row, variables + number] for number, row in enumerate(rows, 1))
    return numbered_table(slackened, [0] * variables + [1] * len(rows))


def max_cut(nodes: int, count: int, rng: random.Random) -> ic.Table:
    pairs = edges(nodes, count, rng)
    return soft(nodes, [[sign * one, sign * other] for one, other in pairs for sign in (1, -1)])


KINDS: dict[str, Callable[[random.Random], ic.Table]] = {
    "set-cover-300x3000": partial(set_cover, 300, 3000, 0.02),
    "set-cover-400x4000": partial(set_cover, 400, 4000, 0.05),
    "min-ones-150x570": lambda rng: numbered_table(clauses(150, 570, 3, rng), [1] * 150),
    "max-2-sat-80x400": lambda rng: soft(80, clauses(80, 400, 2, rng)),
    "max-3-sat-60x500": lambda rng: soft(60, clauses(60, 500, 3, rng)),
    "max-cut-50x300": partial(max_cut, 50, 300),
    "vertex-cover-150x1100": lambda rng: numbered_table(edges(150, 1100, rng), [1] * 150),
}

HARD_KINDS: dict[str, Callable[[random.Random], ic.Table]] = {
    "set-cover-500x5000": partial(set_cover, 500, 5000, 0.1),
    "max-cut-64x520": partial(max_cut, 64, 520),
    "vertex-cover-220x2400": lambda rng: numbered_table(edges(220, 2400, rng), [1] * 220),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--hard", action="store_true", help="larger ones, for parallel.py")
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    for name, make in (HARD_KINDS if given.hard else KINDS).items():
        ic.write(make(random.Random(f"{name} {given.seed}")), given.folder / f"{name}.wcnf")


if __name__ == "__main__":
    main()
