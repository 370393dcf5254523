"""`solve` as users call it: the pipeline, `auto`, objectives and results."""

import itertools
import math
from dataclasses import replace
from decimal import Decimal
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.errors import InternalError
from implicit_cover.engines.api import listed as api
from implicit_cover.engines.auto import blocks, roles
from implicit_cover.engines.scheduler import Role
from implicit_cover.tables.table import numbered_table
from tests.racing import solve_by_roles
from tests.referee import ENGINES, is_cover, optimum, tables
from tests.samples import medium_table


def side_by_side(parts):
    rows, costs = [], []
    for part in parts:
        rows += ([at + len(costs) * (1 if at > 0 else -1) for at in row] for row in part.rows())
        costs += part.costs
    return numbered_table(rows, costs)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=settings().max_examples // 6)
@given(tables(max_columns=6, costs=(-3, -1, 0, 1, 2)), st.booleans())
def test_every_engine_matches_brute_force_and_is_named(engine, table, reduce):
    result = ic.solve(table, engine, options={"reduce": reduce})
    if (best := optimum(table)) == math.inf:
        assert (result.status, result.cost, result.selected) == ("infeasible", None, None)
    else:
        assert (result.status, result.cost, result.lower_bound) == ("optimal", best, best)
        assert is_cover(table, [name in result.selected for name in table.names])
    hands_on = engine in ("auto", "price")
    assert result.engine in [*(ENGINES[1:] if hands_on else [engine]), "local search"]
    assert (result.stats["rows"], result.stats["columns"]) == (table.row_count, table.column_count)
    assert {"core_rows", "core_columns"} <= result.stats.keys()


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("rows", "cost"), [([], 0), ([[]], None)])
def test_every_engine_takes_a_table_with_no_column(engine, rows, cost):
    result = ic.solve(ic.Table.from_clauses(rows), engine, options={"reduce": False})
    assert (result.status, result.cost) == ("optimal" if cost == 0 else "infeasible", cost)


BARE = {"reduce": False, "opening": False}
ROLES = {name: role for name, role in vars(roles).items() if isinstance(role, Role)}


@pytest.mark.parametrize("leader", sorted(ROLES.keys() - {"WARM_UP", "AS_CLAUSES"}))
@settings(max_examples=settings().max_examples // 6)
@given(tables(max_columns=12, max_rows=30))
def test_a_race_matches_brute_force_whichever_role_leads(leader, table):
    result, best = solve_by_roles(table, ROLES[leader], roles.CORES), optimum(table)
    assert (result.status, result.cost) == (
        ("infeasible", None) if best == math.inf else ("optimal", best)
    )
    assert "remarks" not in result.stats


@pytest.mark.parametrize("keywords", [{}, {"threads": 3}, {"threads": 9}])
@settings(max_examples=settings().max_examples // 12)
@given(st.lists(tables(max_columns=10, max_rows=20), min_size=1, max_size=4))
def test_auto_races_each_block_to_the_optimum_of_brute_force(keywords, parts):
    with patch.object(blocks, "_FEW_COLUMNS", 0):
        result = ic.solve(side_by_side(parts), options=BARE, **keywords)
    best = sum(map(optimum, parts))
    assert (result.status, result.cost) == (
        ("infeasible", None) if best == math.inf else ("optimal", best)
    )


def test_one_thread_and_one_seed_give_one_cover():
    table = replace(medium_table(3), costs=(1,) * medium_table(3).column_count)
    runs = [ic.solve(table, seed=5, options=BARE) for _ in range(4)]
    assert len({(tuple(run.selected), run.engine) for run in runs}) == 1


@settings(max_examples=settings().max_examples // 3)
@given(tables(max_columns=5))
def test_objectives_match_brute_force(table):
    assert ic.solve(table, objective="min-ones").cost == (
        None
        if (best := optimum(replace(table, costs=(1,) * len(table.costs)))) == math.inf
        else best
    )
    choices = itertools.product(*([0, at, -at] for at in table.names))
    sizes = [
        len(set(choice) - {0})
        for choice in choices
        if all(set(row) & set(choice) for row in table.rows())
    ]
    result = ic.solve(table, objective="min-implicant")
    assert result.cost == min(sizes, default=None)
    assert not sizes or all(set(row) & set(result.selected) for row in table.rows())


def test_decimal_costs_are_exact():
    result = ic.solve(ic.Table.from_clauses([[1], [2], [-3, 1]], {1: 0.1, 2: 0.2, 3: "-1e-20"}))
    assert result.cost == Decimal("0.29999999999999999999")


def test_a_wrong_cover_is_never_returned(monkeypatch):
    monkeypatch.setattr(api, "search_table", lambda table, _, __, search: search.offer(0, b"\0"))
    with pytest.raises(InternalError, match="row 1 is not satisfied"):
        ic.solve(ic.Table.from_clauses([[1]]))


def test_progress_reaches_a_callback_and_the_log(caplog):
    seen = []
    with caplog.at_level("INFO", "implicit_cover"):
        result = ic.solve(medium_table(3), progress=seen.append)
    assert (seen[-1].lower_bound, seen[-1].cost) == (result.cost, result.cost)
    assert {"reduce", "search"} <= {moment.phase for moment in seen} & set(caplog.messages)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"engine": "fast"}, "there is no engine 'fast'"),
        ({"options": {"colour": 1}}, "there is no option 'colour'"),
        ({"options": {"dominance": "gamma"}}, "takes none or alpha or beta"),
        ({"time_limit": -1}, "seconds from 0"),
        ({"time_limit": math.nan}, "seconds from 0"),
        ({"memory_limit": "much"}, "such as 500M"),
        ({"threads": 0}, "from 1"),
        ({"objective": "max"}, "the objective is one of"),
    ],
)
def test_bad_settings_are_refused(given, cause):
    with pytest.raises(ic.InputError, match=cause):
        ic.solve(ic.Table.from_clauses([[1]]), **given)
