"""The lasting solver against brute force, with rows that come between calls or during one."""

import math
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.lasting import search as lasting
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.tables.table import Inequality, numbered_table, with_rows
from tests.engines.test_inequalities import programs
from tests.referee import optimum, tables, truth_of
from tests.samples import medium_table

ROLES = {role.run: role for schedule in lasting.SCHEDULES.values() for role in schedule}
ALONE = [[role.trying()] for role in ROLES.values() if role.engine != "local search"]
RACES = [[role for role in schedule if role.share] for schedule in lasting.SCHEDULES.values()]
schedules = st.sampled_from([*lasting.SCHEDULES.values(), *RACES, *ALONE, *ALONE])
problems = tables(max_rows=20) | programs(heaviest=(3, 50, 2**70))
MORE = settings(max_examples=3 * settings().max_examples)
pytestmark = pytest.mark.native


def rows_of(table):
    clauses = [Inequality((1,) * len(row), tuple(row), 1) for row in table.rows()]
    return [*clauses, *table.inequalities]


def assert_finds(own, table, schedule, options, engine="auto", source=None, assumptions=()):
    best = optimum(table)
    search = Search("test", truth_of(table, best))
    with patch.object(lasting, "SCHEDULES", {(): schedule}), search.running():
        lasting.search_lasting(own, engine, options, search, source, assumptions)
    assert search.lower == search.upper == best


@given(problems, st.lists(schedules, min_size=6, max_size=6), st.booleans(), st.randoms())
def test_rows_and_assumptions_between_calls_match_brute_force(table, turns, walks, rng):
    waiting, posed = rows_of(table), numbered_table([], table.costs)
    own = LastingTable(posed)
    for schedule in turns:
        for _ in range(min(rng.randint(0, 6), len(waiting))):
            own.add(row := waiting.pop())
            posed = with_rows(posed, [row])
        columns = rng.choices(range(1, table.column_count + 1), k=rng.choice([0, 0, 1, 3]))
        assumed = [rng.choice([at, -at]) for at in columns]
        narrowed = with_rows(posed, [Inequality((1,), (at,), 1) for at in assumed])
        assert_finds(own, narrowed, schedule, Options(local_search=walks), assumptions=assumed)


@MORE
@given(problems, schedules, st.sampled_from(["auto"] * 6 + ["branch", "sat"]), st.randoms())
def test_a_row_source_matches_brute_force(table, schedule, engine, rng):
    rows = rows_of(table)
    own = LastingTable(with_rows(numbered_table([], table.costs), rows[: rng.choice([0, 1, 4])]))

    def source(search, found):
        cover = found.answer[: table.column_count]
        missed = next((row for row in rows if not row.holds_in(cover)), None)
        if missed is None:
            search.accept(found._replace(answer=cover))
        elif missed.is_clause and by_new_columns:
            own.add_row([*missed.literals[:1], link := own.add_column()])
            own.add_row([-link, *missed.literals[1:]])
        else:
            own.add(missed)
        return missed is None

    by_new_columns, options = rng.random() < 0.3, Options(local_search=rng.random() < 0.5)
    assert_finds(own, table, schedule, options, engine, source)


def test_a_second_call_starts_from_what_the_first_has_learnt():
    def conflicts_after_a_call():
        search = Search("test")
        with search.running():
            lasting.search_lasting(own, "auto", options, search)
        assert search.lower == search.upper < math.inf
        return own.learner(options).conflicts

    own, options = LastingTable(medium_table(3)), Options(local_search=False)
    first = conflicts_after_a_call()
    assert conflicts_after_a_call() - first < first / 4
