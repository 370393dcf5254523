"""Random tables, and brute force that shares no code with the package."""

import itertools
import math
import subprocess
import sys

from hypothesis import strategies as st

from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.registry import REGISTRY, Takes, engines_for
from implicit_cover.tables.table import numbered_table

ENGINES = [name for name in engines_for(Takes.TABLES) if REGISTRY[name].proves]
"""Those that prove the optimum of any table."""


@st.composite
def tables(draw, max_columns=8, max_rows=14, max_zeros=3, costs=(0, 1, 1, 1, 2, 3, 7)):
    """Weighted binate tables, some infeasible. `max_zeros` is per row."""
    rng = draw(st.randoms(use_true_random=True))
    columns = draw(st.integers(1, max_columns))
    zero_share = rng.choice([0, 0.2, 0.5])
    shortest = min(rng.choice([1, 2, 2, 3]), columns)
    rows = []
    for _ in range(draw(st.integers(0, max_rows))):
        row = rng.sample(range(1, columns + 1), rng.randint(shortest, min(columns, 4)))
        for at in range(min(max_zeros, len(row))):
            row[at] *= -1 if rng.random() < zero_share else 1
        rows.append(row)
    palette = rng.choice([(1,), costs])
    return numbered_table(rows, [rng.choice(palette) for _ in range(columns)])


def is_cover(table, cover):
    def is_true(literal):
        return bool(cover[abs(literal) - 1]) == (literal > 0)

    return all(any(map(is_true, row)) for row in table.rows()) and all(
        sum(itertools.compress(each.weights, map(is_true, each.literals))) >= each.bound
        for each in table.inequalities
    )


def cost(table, cover):
    return table.offset + sum(c for c, chosen in zip(table.costs, cover, strict=True) if chosen)


def all_covers(table):
    choices = itertools.product((0, 1), repeat=table.column_count)
    return [bytes(cover) for cover in choices if is_cover(table, cover)]


def optimum(table):
    """The least cost, or infinity."""
    return min((cost(table, cover) for cover in all_covers(table)), default=math.inf)


def optimal_covers(table):
    best = optimum(table)
    return [cover for cover in all_covers(table) if cost(table, cover) == best]


def run_engine(engine, table, options):
    """Run an engine's function in this process, and return its search."""
    search = Search("test")
    with search.running():
        engine(table, options, search)
    return search


def truth_of(table, best):
    """A listener that asserts that each cover and bound is true."""

    def check(event):
        if isinstance(event, Found):
            assert is_cover(table, event.answer)
            assert cost(table, event.answer) == event.cost
        elif isinstance(event, Proved):
            assert event.lower <= best

    return check


def assert_solves(engine, table, options, best):
    search = Search("test", truth_of(table, best))
    with search.running():
        engine(table, options, search)
    assert search.lower == search.upper == best, options


def command(*arguments, **keywords):
    """Run the command line as a user would."""
    line = [sys.executable, "-m", "implicit_cover", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=120, **keywords)
