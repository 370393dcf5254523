"""The search on cost networks."""

import math
import random
from itertools import combinations, compress, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.tables.table import numbered_table
from tests.referee import truth_of

pytestmark = pytest.mark.native


def network(rng, strays):
    """A table, and its optimum. Stray rows have a 1 for a value, so no network has them."""
    costs, variables, soft = [], [], []
    for _ in range(rng.randint(2, 4)):
        size = rng.randint(1, 3)
        variables.append(range(len(costs) + 1, len(costs) + size + 1))
        costs += [rng.randint(0, 9) for _ in range(size)]
    values = len(costs)
    hard = [list(own) for own in variables]
    hard += [[-a, -b] for own in variables for a, b in combinations(own, 2) if rng.random() < 0.5]
    for _ in range(6):
        for chosen in product(*rng.sample(variables, rng.randint(1, min(3, len(variables))))):
            if (luck := rng.random()) < 0.03:
                hard.append([-at for at in chosen])
            elif luck < 0.8:
                costs.append(rng.randint(0, 20))
                soft.append([*(-at for at in chosen), len(costs)])
    for _ in range(strays):
        first, second = rng.sample(range(1, values + 1), 2)
        hard.append([first, -second])

    def cost_of(bits):
        def holds(row):
            return any(bits[abs(at) - 1] == (at > 0) for at in row)

        slacks = sum(costs[row[-1] - 1] for row in soft if not holds(row[:-1]))
        return sum(compress(costs, bits)) + slacks if all(map(holds, hard)) else math.inf

    return numbered_table(hard + soft, costs), min(map(cost_of, product((0, 1), repeat=values)))


def searched(table, best):
    """With interruptions. Returns the search, and whether it claims a proof."""
    learner, search = covering.Learner(table, Options()), Search("test", truth_of(table, best))
    is_proved = None if learner.is_network() else False
    while is_proved is None and not search.closed:
        with search.attempt(work=1e-6) as attempt:
            is_proved = learner.search_by("network", attempt)
    return search, is_proved or search.closed


@given(st.integers(), st.integers(0, 2))
def test_a_proof_matches_brute_force_whatever_rows_the_network_lacks(seed, strays):
    table, best = network(random.Random(seed), strays)
    search, is_proved = searched(table, best)
    assert search.lower <= best <= search.upper
    assert not is_proved or search.upper == best


def test_a_table_that_is_all_network_is_proved():
    proved = [searched(*network(random.Random(seed), 0))[1] for seed in range(30)]
    assert all(proved)
