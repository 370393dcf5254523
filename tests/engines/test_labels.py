import math

import pytest
from hypothesis import given

from implicit_cover.base.options import Options
from implicit_cover.engines.labels import search as labels
from implicit_cover.implicit.checker import checked_cost
from tests import referee
from tests.implicit.forms import implicit_tables, optimum


@pytest.mark.parametrize("greedy", [False, True])
@given(table=implicit_tables())
def test_labels_match_brute_force(greedy, table):
    search = referee.run_engine(labels.search_core, table, Options(greedy=greedy))
    assert search.lower == search.upper == optimum(table)
    if search.upper < math.inf:
        assert checked_cost(table, list(map(table.column_axis.values, search.best))) == search.upper
