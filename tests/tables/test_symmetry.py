from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from implicit_cover.base.options import Options
from implicit_cover.engines import cdcl
from implicit_cover.tables.symmetry import without_mirror_images
from implicit_cover.tables.table import numbered_table
from tests.referee import all_covers, optimum, run_engine

pytestmark = pytest.mark.native


def no_limit(work):
    pass


@st.composite
def symmetric_tables(draw):
    """A grid of columns, whose rows are closed under turning it along both axes."""
    height, width = draw(st.sampled_from([(2, 3), (3, 3), (2, 4), (1, 7)]))
    cells = st.tuples(st.integers(0, height - 1), st.integers(0, width - 1))
    seeds = st.dictionaries(cells, st.sampled_from([1, 1, -1]), min_size=2, max_size=4)
    rows = {
        tuple(
            sorted(
                sign * ((y + down) % height * width + (x + across) % width + 1)
                for (y, x), sign in seed.items()
            )
        )
        for seed in draw(st.lists(seeds, min_size=1, max_size=3))
        for down in range(height)
        for across in range(width)
    }
    costs = draw(st.lists(st.integers(1, 2), min_size=height, max_size=height))
    return numbered_table(sorted(rows), [cost for cost in costs for _ in range(width)])


@given(symmetric_tables(), st.booleans(), st.booleans())
def test_breaking_symmetries_keeps_the_optimum(table, ones_first, mixed_groups):
    broken = without_mirror_images(table, ones_first, no_limit)
    options = replace(Options(), bound="cores", local_search=False, mixed_groups=mixed_groups)
    assert run_engine(cdcl.search, broken, options).upper == optimum(table)


def test_of_equal_columns_only_the_number_chosen_is_left_open():
    broken = without_mirror_images(numbered_table([[1, 2, 3, 4]], [1] * 4), True, no_limit)
    assert sorted(map(sum, {tuple(cover[:4]) for cover in all_covers(broken)})) == [1, 2, 3, 4]


def test_unequal_costs_leave_no_symmetry():
    assert without_mirror_images(numbered_table([[1, 2]], [1, 2]), True, no_limit) is None
