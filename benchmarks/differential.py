"""Solves random tables with every engine under random options, and compares their answers.

    python benchmarks/differential.py [--minutes 60 | --tables N] [--first-seed 0] [--programs]

Each cover is checked, so no engine's bound may exceed another's cover. A run that is stopped must
still bracket the optimum. Each disagreement is printed with its seed, and makes the exit code 1,
unless the bound is that of `mip`, which proves in floating point. The counts at the end tell how
many runs each role of `auto` had a turn in.
"""

import argparse
import itertools
import math
import random
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from unittest.mock import patch

import implicit_cover as ic
from implicit_cover.base.options import option_table
from implicit_cover.base.search import Search
from implicit_cover.engines import scheduler
from implicit_cover.engines.auto import roles
from implicit_cover.engines.registry import Takes, engines_for
from implicit_cover.runtime import race as racing
from implicit_cover.runtime.racers import Racer
from implicit_cover.tables.table import Inequality, numbered_table

SECONDS_PER_RUN = 0.5
BDD_ENGINES = ("implicit", "labels", "path", "price", "product")
MOST_COLUMNS_FOR_BDDS = 30
MOST_COLUMNS_TO_SOFTEN = 30
ROLES = {own.run: name for name, own in vars(roles).items() if isinstance(own, scheduler.Role)}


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


def with_inequalities(table: ic.Table, hidden: list[bool], rng: random.Random) -> ic.Table:
    """Knapsacks, groups and equations in place of most rows. The hidden choice satisfies them."""
    count = table.column_count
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


def hard_program(rng: random.Random) -> ic.Table:
    """Dense knapsacks and equations, which take any engine many turns, beside some small ones."""
    count = rng.randint(18, 34)
    hidden = [rng.random() < 0.5 for _ in range(count)]
    literals, inequalities = tuple(range(1, count + 1)), []
    for _ in range(rng.randint(2, 6)):
        heaviest = rng.choice([9, 100, 100, 10**4, 10**12])
        weights = tuple(rng.randint(1, heaviest) for _ in literals)
        reached = sum(itertools.compress(weights, hidden)) + (rng.random() < 0.05)
        inequalities.append(Inequality(weights, literals, reached))
        if rng.random() < 0.6:
            negated = tuple(-at for at in literals)
            inequalities.append(Inequality(weights, negated, sum(weights) - reached))
    dearest = rng.choice([1, 9, 1000])
    table = numbered_table([], [rng.randint(1, dearest) for _ in literals])
    small = with_inequalities(table, hidden, rng).inequalities[: rng.choice([0, 2, 6])]
    return replace(table, inequalities=(*inequalities, *small))


def random_options(rng: random.Random) -> dict[str, object]:
    options: dict[str, object] = {}
    for name, option in option_table().items():
        choices = (True, False) if isinstance(option.default, bool) else option.metadata["choices"]
        if choices and rng.random() < 0.5:
            options[name] = rng.choice(choices)
    return options


def random_run(table: ic.Table, engine: str, rng: random.Random) -> tuple[ic.Result, str]:
    """The result, and how it was run. `auto` mostly skips its opening, and has short turns."""
    settings = {
        "options": random_options(rng) | {"opening": rng.random() < 0.25},
        "seed": rng.randrange(1000),
        "threads": rng.choice([1, 1, 2, 5]),
    }
    race, racer_of = racing.race, scheduler._racer_of

    def race_at_once(racers: list[Racer], *more: object) -> None:
        race([racer._replace(delay=0) for racer in rng.sample(racers, len(racers))], *more)

    def noting_its_turn(role: scheduler.Role, run: Callable, size: int) -> Racer:
        def noted(search: Search) -> None:
            search.note(**{f"turns of {ROLES.get(role.run, role.engine)}": 1})
            run(search)

        return racer_of(role, noted, size)

    with (
        patch.object(scheduler, "_racer_of", noting_its_turn),
        patch.multiple(racing, race=race_at_once, _SHORTEST_TURN=0.002),
    ):
        result = ic.solve(table, engine, time_limit=SECONDS_PER_RUN, **settings)
    return result, f"{engine} with {settings}"


def bracket(result: ic.Result) -> tuple[float, float]:
    lower = math.inf if result.status == "infeasible" else result.lower_bound
    return lower, math.inf if result.cost is None else result.cost


def crashed(result: ic.Result) -> bool:
    """A racer may give up on a table that is too large for it, and for no other reason."""
    dropouts = [remark for remark in result.stats.get("remarks", ()) if "dropped out" in remark]
    return "crashed" in result.stats or any("outgrows" not in remark for remark in dropouts)


def any_table(rng: random.Random) -> ic.Table:
    table = random_table(rng)
    if table.column_count <= MOST_COLUMNS_TO_SOFTEN and rng.random() < 0.3:
        return softened(table, rng)
    if rng.random() < 0.4:
        return with_inequalities(table, [rng.random() < 0.5 for _ in table.costs], rng)
    return hard_program(rng) if rng.random() < 0.1 else table


def compare(table: ic.Table, seed: int, rng: random.Random) -> Counter[str]:
    counts, runs = Counter(tables=1), []
    for engine in ("auto", "auto", *engines_for(Takes.TABLES)):
        if engine in BDD_ENGINES and table.column_count > MOST_COLUMNS_FOR_BDDS:
            continue
        runs.append((engine, *random_run(table, engine, rng)))
    cheapest = min(bracket(result)[1] for _, result, _ in runs)
    for engine, result, run in runs:
        counts["stopped" if result.stopped else "proved"] += 1
        counts.update(key for key in result.stats if key.startswith("turns of"))
        if bracket(result)[0] > cheapest or crashed(result):
            counts["errors of mip" if engine == "mip" else "disagreements"] += 1
            print(f"seed {seed}: {run} gives {result}, not {cheapest}", flush=True)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--tables", type=int, help="stop after so many")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--programs", action="store_true", help="only hard inequalities")
    given = parser.parse_args()
    deadline = time.monotonic() + 60 * given.minutes
    counts: Counter[str] = Counter()
    for seed in itertools.islice(itertools.count(given.first_seed), given.tables):
        if time.monotonic() > deadline:
            break
        rng = random.Random(seed)
        counts += compare(hard_program(rng) if given.programs else any_table(rng), seed, rng)
    print({"disagreements": 0, **dict(sorted(counts.items()))})
    return int(counts["disagreements"] > 0)


if __name__ == "__main__":
    sys.exit(main())
