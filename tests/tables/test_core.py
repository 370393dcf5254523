import math
from dataclasses import replace

import pytest
from hypothesis import given

from implicit_cover.base.options import Options
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.table import numbered_table
from tests.referee import all_covers, cost, is_cover, optimum, tables

pytestmark = pytest.mark.native

FORCED_ONLY = Options(
    dominance="none",
    row_dominance=False,
    consensus=False,
    mutual_dominance=False,
    trial=False,
    gimpel=False,
)
# For each rule: the option that turns it on, and a table to which it applies.
RULES = {
    "row dominance": ({"row_dominance": True}, [[1, 2], [1, 2, 3]]),
    "alpha dominance": ({"dominance": "alpha"}, [[1, 2], [1, 3]]),
    "beta dominance": ({"dominance": "beta"}, [[1, 2], [-1, 3, 4], [-2, 3], [4, 5], [5, 3, -4]]),
    "mutual dominance": ({"mutual_dominance": True}, [[1, -2], [-1, 2]]),
    "consensus": ({"consensus": True}, [[1, 2], [-1, 2, 3]]),
    "trial": ({"trial": True}, [[1, -2], [1, -3], [2, 3]]),
    "gimpel": ({"gimpel": True}, [[1, 2], [2, 3], [3, 1]]),
}
EACH_RULE_AND_ALL = [
    FORCED_ONLY,
    *(replace(FORCED_ONLY, **on) for on, _ in RULES.values()),
    Options(),
]


@given(tables() | tables(max_zeros=0, costs=(1, 1, 2)))
def test_rules_keep_the_optimum_and_every_core_cover_lifts(table):
    best = optimum(table)
    for options in EACH_RULE_AND_ALL:
        core = reduce_table(table, options)
        assert optimum(core.table) + core.offset == best
        for cover in all_covers(core.table):
            lifted = core.lift(cover)
            assert is_cover(table, lifted)
            assert cost(table, lifted) == cost(core.table, cover) + core.offset


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_applies_and_is_named(rule):
    on, rows = RULES[rule]
    table = numbered_table(rows, [1] * 5)
    assert rule in {step.rule for step in reduce_table(table, replace(FORCED_ONLY, **on)).removals}
    assert rule not in {step.rule for step in reduce_table(table, FORCED_ONLY).removals}


def test_removals_name_their_witness():
    core = reduce_table(numbered_table([[1, 2], [3], [-3, 1]], [1, 1, 1]), FORCED_ONLY)
    chosen = [(step.rule, step.column, step.witness) for step in core.removals if step.chosen]
    assert chosen == [("essential", 2, 1), ("essential", 0, 2)]


def test_a_long_odd_ring_melts_away():
    count = 20_001
    ring = numbered_table(([at, at % count + 1] for at in range(1, count + 1)), [1] * count)
    core = reduce_table(ring, Options())
    assert (core.table.row_count, core.offset) == (0, math.ceil(count / 2))
    assert is_cover(ring, core.lift(b""))
