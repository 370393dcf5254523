"""Seeded tables and machines beyond the reach of brute force."""

import random

from implicit_cover.fsm import Machine
from implicit_cover.tables.table import numbered_table


def medium_table(seed):
    """30 to 80 columns, unate or binate, with or without weights."""
    rng = random.Random(seed)
    columns = rng.randint(30, 80)
    zero_share = rng.choice([0, 0.15, 0.4])
    longest = rng.choice([3, 4, 7])
    rows = [
        [-at if rng.random() < zero_share else at for at in rng.sample(range(1, columns + 1), size)]
        for size in (rng.randint(2, longest) for _ in range(int(columns * rng.uniform(1, 2.5))))
    ]
    dearest = rng.choice([1, 4, 1000])
    return numbered_table(rows, [rng.randint(1, dearest) for _ in range(columns)])


def soft_table(seed, variables):
    """MaxSAT with a few hard rows and costly variables. Each other row has a slack of its own."""
    rng = random.Random(seed)
    weights = rng.choice([(1,), (1, 2, 5), (0, 1, 2**100)])
    costs, rows = [rng.choice([0, 0, *weights]) for _ in range(variables)], []
    for _ in range(rng.randint(2, 7) * variables):
        columns = rng.sample(range(1, variables + 1), rng.choice([1, 2, 2, 2, 3]))
        rows.append([rng.choice([at, -at]) for at in columns])
        if rng.random() < 0.93:
            costs.append(rng.choice(weights))
            rows[-1].append(len(costs))
    return numbered_table(rows, costs)


def hard_table():
    """A random set cover that no engine proves in minutes."""
    rng = random.Random(1)
    return numbered_table((rng.sample(range(1, 401), 12) for _ in range(1200)), [1] * 400)


def wcnf_text(table):
    hard = (f"h {' '.join(map(str, row))} 0\n" for row in table.rows())
    soft = (f"{cost} -{column} 0\n" for column, cost in enumerate(table.costs, 1))
    return "".join((*hard, *soft))


def complete_machine(states, inputs):
    """A random Mealy machine on symbols, with a transition for each state and input."""
    rng = random.Random(1)
    rows = [
        (f"i{given}", f"s{state}", f"s{rng.randrange(states)}", rng.choice("xyz"))
        for state in range(states)
        for given in range(inputs)
    ]
    return Machine.from_rows(rows, "s0")
