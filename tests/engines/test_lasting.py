"""The lasting solver against brute force, with rows that come between calls or during one."""

import math
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import lasting
from implicit_cover.engines.lasting import LastingSolver
from implicit_cover.tables.table import numbered_table
from tests.referee import is_cover, optimum, tables, truth_of
from tests.samples import medium_table

ALONE = [[role.taking(1)._replace(opening=0, when=())] for role in lasting.SCHEDULE]
RACE = [role for role in lasting.SCHEDULE if role.share]
schedules = st.sampled_from([lasting.SCHEDULE, RACE, *ALONE])
pytestmark = pytest.mark.native


def assert_finds(solver, table, engine="auto", source=None, assumptions=()):
    best = optimum(table)
    search = Search("test", truth_of(table, best))
    with search.running():
        solver.search(engine, search, source, assumptions)
    assert search.lower == search.upper == best


@given(tables(max_rows=20), st.lists(schedules, min_size=6, max_size=6), st.randoms())
def test_rows_and_assumptions_between_calls_match_brute_force(table, turns, rng):
    waiting, rows = list(map(list, table.rows())), []
    solver = LastingSolver(numbered_table([], table.costs), Options())
    for schedule in turns:
        for _ in range(min(rng.randint(0, 6), len(waiting))):
            rows.append(waiting.pop())
            solver.add_row(rows[-1])
        columns = rng.choices(range(1, table.column_count + 1), k=rng.choice([0, 0, 1, 3]))
        assumed = [rng.choice([at, -at]) for at in columns]
        posed = numbered_table([*rows, *([at] for at in assumed)], table.costs)
        with patch.object(lasting, "SCHEDULE", schedule):
            assert_finds(solver, posed, assumptions=assumed)


@given(
    tables(max_rows=20),
    schedules,
    st.sampled_from(["auto", "auto", "auto", "branch"]),
    st.booleans(),
)
def test_a_row_source_matches_brute_force(table, schedule, engine, by_new_columns):
    solver = LastingSolver(numbered_table([], table.costs), Options())

    def source(search, found):
        cover = found.answer[: table.column_count]
        for row in table.rows():
            if not is_cover(numbered_table([row], table.costs), cover):
                link = [solver.add_column()] if by_new_columns else []
                solver.add_row([*row[:1], *link] if link else row)
                if link:
                    solver.add_row([-link[0], *row[1:]])
                return False
        search.accept(found._replace(answer=cover))
        return True

    with patch.object(lasting, "SCHEDULE", schedule):
        assert_finds(solver, table, engine, source)


def test_a_second_call_starts_from_what_the_first_has_learnt():
    def conflicts_after_a_call():
        search = Search("test")
        with search.running():
            solver.search("auto", search)
        assert search.lower == search.upper < math.inf
        return solver.learner().conflicts

    solver = LastingSolver(medium_table(3), Options())
    first = conflicts_after_a_call()
    assert conflicts_after_a_call() - first < first / 4
