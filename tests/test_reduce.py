import math

import pytest
from hypothesis import given, settings

import implicit_cover as ic
from implicit_cover.tables.checker import checked_cost, cover_of
from tests import referee
from tests.implicit.forms import general_tables, spelled_out


@given(referee.tables(costs=(-2, -1, 0, 1, 1, 1, 3)))
def test_an_optimum_of_the_core_lifts_to_one_of_the_table(table):
    reduction, best = ic.reduce(table), referee.optimum(table)
    assert reduction.fixed_cost + referee.optimum(reduction.core) == best
    assert referee.optimum(reduction.to_table()) == best
    for cover in referee.optimal_covers(reduction.core):
        lifted = cover_of(table, reduction.lift(reduction.core.names_in(cover)))
        assert checked_cost(table, lifted) == best
    if not reduction.infeasible:
        gone = [name for step in reduction.steps for name in step.columns]
        assert sorted([*gone, *reduction.core.names]) == list(table.names)


@settings(max_examples=20)
@given(general_tables(costs=(-1, 0, 1, 1, 3)))
def test_the_same_holds_for_an_implicit_table(table):
    reduction = ic.reduce(table)
    (listed, labels), (core, core_labels) = spelled_out(table), spelled_out(reduction.core)
    best = referee.optimum(listed)
    assert reduction.fixed_cost + referee.optimum(core) == best
    assert referee.optimum(reduction.to_table()) == best
    assert not (reduction.infeasible and best < math.inf)
    for cover in referee.optimal_covers(core):
        lifted = reduction.lift([at for at, on in zip(core_labels, cover, strict=True) if on])
        assert bytes(label in lifted for label in labels) in referee.optimal_covers(listed)
    gone = sum(table.row_axis.count(step.rows) for step in reduction.steps)
    assert gone == sum(rows for rows, _ in reduction.removed.values())
    assert gone == table.row_count - reduction.stats["core_rows"]


def test_steps_give_their_reasons():
    steps = ic.reduce(ic.Table.from_clauses([[7], [-7, 9]])).steps
    assert [(s.rule, s.reason, list(s.rows), s.columns, s.chosen) for s in steps] == [
        ("essential", "its 1 is the only entry of row 1", [0], (7,), True),
        ("essential", "its 1 is the only entry of row 2", [1], (9,), True),
    ]


def test_a_stopped_reduction_is_still_valid():
    table = ic.Table.from_clauses([[1], [1, 2]])
    reduction = ic.reduce(table, time_limit=0)
    assert reduction.stopped == "time limit"
    assert reduction.stats["rows"] == 2
    assert reduction.lift(ic.solve(reduction.core).selected) == [1]


def test_bad_arguments_are_refused():
    with pytest.raises(ic.InputError, match="not a str"):
        ic.reduce("file.cnf")
    with pytest.raises(ic.InputError, match="no column 5"):
        ic.reduce(ic.Table.from_clauses([[1]])).lift([5])
