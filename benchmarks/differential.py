"""Solves random tables with every engine under random options, and compares them with HiGHS.

    python benchmarks/differential.py [--minutes 60] [--first-seed 0]

HiGHS gets the table unreduced. A run that is stopped must still bracket the optimum. Each
disagreement is printed with its seed, and makes the exit code 1.
"""

import argparse
import itertools
import math
import random
import sys
import time
from collections import Counter
from dataclasses import replace
from unittest.mock import patch

import implicit_cover as ic
from implicit_cover.base.options import option_table
from implicit_cover.engines.auto import tuning
from implicit_cover.engines.registry import ENGINES
from implicit_cover.tables.table import Inequality, numbered_table

SECONDS_PER_RUN = 0.5
BDD_ENGINES = ("implicit", "labels", "path", "price", "product")
MOST_COLUMNS_FOR_BDDS = 30
MOST_COLUMNS_TO_SOFTEN = 30


def random_table(rng: random.Random) -> ic.Table:
    """Plain, banded or symmetric; unate or binate; with equal, small or spread costs."""
    copies = rng.choice([1, 1, 1, 2, 3, 7])
    width = max(rng.choice([8, 14, 22, 30, 50, 80, 120]) // copies, 2)
    count = width * copies
    reach = rng.choice([count, count, 8])
    zero_share, longest = rng.choice([0, 0, 0.1, 0.3, 0.5]), rng.choice([2, 3, 4, 8])
    rows = []
    for _ in range(int(width * rng.uniform(0.7, 3.5))):
        first = rng.randrange(count)
        columns = {
            (first + rng.randrange(reach)) % count for _ in range(rng.randint(3, longest + 1))
        }
        signs = [-1 if rng.random() < zero_share else 1 for _ in columns]
        for turn in range(0, count, width):
            rows.append(
                [sign * ((at + turn) % count + 1) for sign, at in zip(signs, columns, strict=True)]
            )
    lowest, highest = rng.choice([(1, 1), (1, 1), (0, 3), (1, 1000), (-5, 20)])
    return numbered_table(rows, [rng.randint(lowest, highest) for _ in range(width)] * copies)


def softened(table: ic.Table, rng: random.Random) -> ic.Table:
    """MaxSAT: most rows get a slack of their own and random signs, and most columns become free."""
    dearest = rng.choice([1, 9])
    costs, rows = [cost * (rng.random() < 0.2) for cost in table.costs], []
    for row in [*table.rows()] * rng.randint(1, 3):
        rows.append([rng.choice([at, -at]) for at in rng.sample(row, min(len(row), 2))])
        if rng.random() < 0.95:
            costs.append(rng.randint(1, dearest))
            rows[-1].append(len(costs))
    return numbered_table(rows, costs)


def with_inequalities(table: ic.Table, rng: random.Random) -> ic.Table:
    """Knapsacks, groups and equations in place of most rows. A hidden choice satisfies them."""
    count = table.column_count
    hidden = [rng.random() < 0.5 for _ in range(count)]
    inequalities = []
    for _ in range(rng.randint(1, count // 3 + 1)):
        columns = rng.sample(range(1, count + 1), rng.randint(2, min(count, 14)))
        literals = tuple(rng.choice([at, at, -at]) for at in columns)
        heaviest = rng.choice([1, 1, 5, 300])
        weights = tuple(rng.randint(1, heaviest) for _ in columns)
        reached = sum(
            weight
            for weight, at in zip(weights, literals, strict=True)
            if hidden[abs(at) - 1] == (at > 0)
        )
        inequalities.append(Inequality(weights, literals, reached))
        if rng.random() < 0.3:
            negated = tuple(-at for at in literals)
            inequalities.append(Inequality(weights, negated, sum(weights) - reached))
        if rng.random() < 0.3:
            group = tuple(at if hidden[at - 1] else -at for at in columns)
            group = (-group[0], *group[1:])
            inequalities.append(Inequality((1,) * len(group), group, len(group) - 1))
    rows = [row[: rng.choice([2, 9])] for row in table.rows() if rng.random() < 0.3]
    return replace(numbered_table(rows, table.costs), inequalities=tuple(inequalities))


def random_options(rng: random.Random) -> dict[str, object]:
    options: dict[str, object] = {}
    for name, option in option_table().items():
        choices = (True, False) if isinstance(option.default, bool) else option.metadata["choices"]
        if choices and rng.random() < 0.5:
            options[name] = rng.choice(choices)
    return options


def random_run(table: ic.Table, engine: str, rng: random.Random) -> tuple[ic.Result, str]:
    """The result, and how it was run. Without its opening, `auto` races on small tables too."""
    settings = {
        "options": random_options(rng),
        "seed": rng.randrange(1000),
        "threads": rng.choice([1, 2, 5]),
    }
    opening = rng.choice([0, 0, tuning.OPENING_WORK])
    schedules = {
        name: {role: turns._replace(delay=turns.delay / 20) for role, turns in schedule.items()}
        for name, schedule in vars(tuning).items()
        if name.isupper() and isinstance(schedule, dict) and "cuts" in schedule
    }
    with patch.multiple(tuning, OPENING_WORK=opening, **schedules):
        result = ic.solve(table, engine, time_limit=SECONDS_PER_RUN, **settings)
    return result, f"{engine} with {settings} and an opening of {opening}"


def bracket(result: ic.Result) -> tuple[float, float]:
    lower = math.inf if result.status == "infeasible" else result.lower_bound
    return lower, math.inf if result.cost is None else result.cost


def crashed(result: ic.Result) -> bool:
    """A racer may give up on a table that is too large for it, and for no other reason."""
    dropouts = [remark for remark in result.stats.get("remarks", ()) if "dropped out" in remark]
    return "crashed" in result.stats or any("outgrows" not in remark for remark in dropouts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--first-seed", type=int, default=0)
    given = parser.parse_args()
    deadline = time.monotonic() + 60 * given.minutes
    counts: Counter[str] = Counter()
    for seed in itertools.count(given.first_seed):
        if time.monotonic() > deadline:
            break
        rng = random.Random(seed)
        table = random_table(rng)
        if table.column_count <= MOST_COLUMNS_TO_SOFTEN and rng.random() < 0.3:
            table = softened(table, rng)
        elif rng.random() < 0.4:
            table = with_inequalities(table, rng)
        as_it_is = {"reduce": False, "groups": False}
        lower, upper = bracket(ic.solve(table, "mip", options=as_it_is, time_limit=10))
        counts["tables"] += 1
        for engine in ENGINES:
            if engine in BDD_ENGINES and table.column_count > MOST_COLUMNS_FOR_BDDS:
                continue
            result, run = random_run(table, engine, rng)
            own_lower, own_upper = bracket(result)
            counts["stopped" if result.stopped else "proved"] += 1
            if own_lower > upper or own_upper < lower or crashed(result):
                counts["disagreements"] += 1
                print(f"seed {seed}: {run} gives {result}, not {upper}", flush=True)
            lower, upper = max(lower, own_lower), min(upper, own_upper)
    print({"disagreements": 0, **counts})
    return int(counts["disagreements"] > 0)


if __name__ == "__main__":
    sys.exit(main())
