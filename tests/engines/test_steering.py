"""Rows by name, the keywords that steer `solve`, `Solver` and `conflict`, against brute force."""

import io
import json
import os
from fractions import Fraction
from itertools import chain, combinations
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover import Row
from implicit_cover.engines.lasting import search as lasting
from tests.referee import command
from tests.samples import hard_table, medium_table, soft_table

NAMES = ["a", "b", 3, ("c", 1), None, frozenset("d"), "e"]
FEWER = settings(max_examples=settings().max_examples // 3)


def random_row(rng):
    """A row, and a test of it that shares no code with it."""
    names = rng.sample(NAMES, rng.randint(1, 4))
    if rng.random() < 0.6:
        ones, zeros = names[: (cut := rng.randint(1, 4))], names[cut:]
        return Row.any_of(ones, zeros), lambda at: bool(at & {*ones} or {*zeros} - at)
    terms = {name: rng.choice([1, 1, 2, -1, 0.1, 0.2, Fraction(1, 3), 10**20]) for name in names}
    exact = {name: Fraction(str(weight)) for name, weight in terms.items()}
    bound = sum(weight for weight in exact.values() if rng.random() < 0.5)
    make, signs = rng.choice([(Row.at_least, [1]), (Row.at_most, [-1]), (Row.exactly, [1, -1])])
    return make(bound, terms), lambda at: all(
        sign * (sum(exact.get(name, 0) for name in at) - bound) >= 0 for sign in signs
    )


class Problem:
    def __init__(self, rng, most=8):
        self.rng, self.maximize = rng, rng.random() < 0.3
        self.costs = {name: rng.choice([1, 1, 2, 5, 0, -1, 0.5]) for name in NAMES}
        self.rows = [random_row(rng) for _ in range(rng.randint(0, most))]

    def table(self, count=None):
        rows = [row for row, _ in self.rows[:count]]
        return ic.Table.from_rows(rows, self.costs, maximize=self.maximize)

    def covers(self, rows, force=(), forbid=()):
        subsets = chain.from_iterable(combinations(NAMES, size) for size in range(len(NAMES) + 1))
        allowed = (at for at in map(set, subsets) if at >= {*force} and not at & {*forbid})
        return [at for at in allowed if all(holds(at) for _, holds in rows)]

    def assert_best(self, result, count=None, **fixed):
        covers = self.covers(self.rows[:count], **fixed)
        costs = [sum(self.costs[name] for name in at) for at in covers]
        assert result.status == ("optimal" if covers else "infeasible")
        assert result.cost == (max if self.maximize else min)(costs, default=None)
        assert not covers or set(result.selected) in covers

    def some(self, most):
        return self.rng.sample(NAMES, self.rng.randint(0, most))

    def missed(self, selected):
        return [row for row, holds in self.rows if not holds(set(selected))][:2]


problems = st.builds(Problem, st.randoms(use_true_random=True))


@given(problems, st.sampled_from(["auto", "cdcl"]))
def test_rows_with_a_start_and_fixed_columns_match_brute_force(problem, engine):
    fixed = {"force": problem.some(2), "forbid": problem.some(2)}
    result = ic.solve(problem.table(), engine, start=(start := problem.some(7)), **fixed)
    problem.assert_best(result, **fixed)
    is_cover = set(start) in problem.covers(problem.rows, **fixed)
    assert ("start is no cover" in str(result.stats.get("remarks"))) != is_cover


@given(problems, st.sampled_from([{}, {}, {"memory_limit": "1G"}, {"engine": "branch"}]))
def test_lazy_rows_match_brute_force(problem, keywords):
    fixed, start = {"forbid": problem.some(1)}, problem.rng.choice([None, problem.some(7)])
    result = ic.solve(problem.table(2), lazy=problem.missed, start=start, **fixed, **keywords)
    problem.assert_best(result, **fixed)


@FEWER
@given(problems, st.sampled_from([1, 4]))
def test_racers_ask_the_users_process_about_each_cover_once(problem, threads):
    def missed(selected):
        asked.append((os.getpid(), frozenset(selected)))
        return problem.missed(selected)

    race, asked = {(): [role for role in lasting.SCHEDULES[()] if role.share]}, []
    with patch.object(lasting, "SCHEDULES", race):
        result = ic.solve(problem.table(0), lazy=missed, threads=threads, time_limit=60)
    problem.assert_best(result)
    assert {pid for pid, _ in asked} == {os.getpid()}
    assert len(set(asked)) == len(asked) == result.stats["lazy_calls"]


@given(problems)
def test_a_solver_matches_brute_force_after_each_row(problem):
    solver = ic.Solver(problem.table(0))
    for count, (row, _) in enumerate(problem.rows, 1):
        solver.add(row)
        fixed = problem.rng.choice([{}, {"force": problem.some(2), "forbid": problem.some(1)}])
        if problem.rng.random() < 0.2:
            problem.assert_best(solver.solve(lazy=problem.missed))
        problem.assert_best(solver.solve(**fixed), count, **fixed)


def test_a_solver_takes_new_columns_and_named_rows():
    solver = ic.Solver(ic.Table.from_rows([], {"a": 2.5}))
    solver.add(Row.any_of("ab"), [Row.any_of("ac")])
    assert solver.solve().selected == ["b", "c"]
    solver.add({"no b": Row.at_most(0, "b"), "no a": Row.at_most(0, "a")})
    assert solver.solve().status == "infeasible"
    assert ic.conflict(solver.table) == [Row.any_of("ab"), "no b", "no a"]


def test_added_rows_stay_apart_from_numbered_ones_in_a_conflict():
    solver = ic.Solver(ic.Table.from_clauses([[1, -1], [1, 2], [3]]))
    solver.add(none := Row.exactly(0, [1, 2]), Row.any_of([1, 3]))
    assert set(ic.conflict(solver.table)) == {2, none}


def test_the_top_cost_of_soft_constraints_is_part_of_a_conflict():
    text = "soft: 1 ;\n[2] +1 x1 +1 x2 >= 2 ;\n[2] +1 ~x1 +1 x2 >= 2 ;\n"
    assert ic.conflict(ic.read(io.StringIO(text), format="opb")) == ["line 1"]


def test_a_solver_keeps_no_bound_of_mip():
    def lie(table, options, search):
        search.offer(table.cost_of(everything := b"\1" * table.column_count), everything)
        search.close()

    solver = ic.Solver(ic.Table.from_rows([Row.at_least(2, "abc")]))
    with patch("implicit_cover.engines.mip.search", lie):
        assert solver.solve("mip").cost == 3
    assert solver.solve().cost == 2


def test_a_start_beyond_an_integers_narrowed_range_is_a_hint():
    text = "max\n k\nst\n c: k <= 1\nbounds\n k <= 9\ngeneral\n k\nend\n"
    result = ic.solve(ic.read(io.StringIO(text), format="lp"), start=["k=5"])
    assert result.selected == ["k=1"]
    assert "k=5 is out of range" in result.stats["remarks"][0]


def test_named_engines_take_huge_weights_or_say_why_not():
    table = ic.Table.from_rows([Row.at_least(10**20 + 1, {"a": 10**20, "b": 10**20 - 1, "c": 1})])
    assert ic.solve(table, "cdcl", threads=2).cost == 2
    assert "too large" in ic.solve(table, "local search").stats["stopped"]


@pytest.mark.parametrize("row", [Row.any_of([]), Row.at_least(3, "ab")])
def test_local_search_ends_on_a_row_that_cannot_hold(row):
    table = ic.Table.from_rows([row, Row.at_least(2, "cde")])
    assert ic.solve(table, "local search", time_limit=10).status == "infeasible"
    with patch.dict(lasting.SCHEDULES, {(): [lasting._WALK.trying(0.03)]}):
        open_table = ic.Table.from_rows([Row.any_of("ab")])
        assert ic.solve(open_table, lazy=lambda _: [row]).status == "infeasible"


def test_an_implicit_table_refuses_fixed_columns_of_any_collection():
    table = ic.implicit.Subsets(range(3)).table()
    assert ic.solve(table, force=set()).status == "optimal"
    with pytest.raises(ic.InputError, match="force takes a Table"):
        ic.solve(table, force=np.array([1, 2]))


@given(st.builds(Problem, st.randoms(use_true_random=True), st.just(16)), st.booleans())
def test_a_conflict_is_minimal(problem, only_clauses):
    rows = {f"r{at}": own for at, own in enumerate(problem.rows)}
    if only_clauses:
        rows = {name: own for name, own in rows.items() if own[0].least == 1}
        rows |= {
            ("no", at): (Row.any_of([], [at]), lambda s, at=at: at not in s)
            for at in problem.some(4)
        }
    found = ic.conflict(ic.Table.from_rows({name: row for name, (row, _) in rows.items()}))
    assert (found is None) == bool(problem.covers(rows.values()))
    if found is not None:
        assert not problem.covers([rows[name] for name in found])
        assert all(problem.covers([rows[at] for at in found if at != spared]) for spared in found)


@pytest.mark.parametrize("keywords", [{}, {"memory_limit": "1G"}, {"threads": 2}])
@pytest.mark.parametrize("error", [KeyError("mine"), ic.Stopped("mine"), MemoryError("mine")])
def test_an_error_of_the_lazy_function_reaches_the_user_unchanged(error, keywords):
    def fail(_):
        raise error

    with pytest.raises(type(error)) as raised:
        ic.solve(medium_table(3), lazy=fail, **keywords)
    assert raised.value is error


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"lazy": lambda _: [Row.any_of("ab")]}, "does not miss"),
        ({"lazy": lambda _: [Row.any_of("z")]}, "no column 'z'"),
        ({"lazy": lambda _: [["a"]]}, "is no Row"),
        ({"lazy": lambda _: False}, "not a bool"),
        ({"lazy": lambda _: [], "count": True}, "none of count"),
        ({"force": ["z"]}, "no column 'z'"),
        ({"start": ["z"]}, "no column 'z'"),
        ({"start": {"a": 0}}, "not a dict"),
        ({"gap": -1}, "share from 0"),
    ],
)
def test_a_wrong_keyword_is_a_clear_error(keywords, cause):
    with pytest.raises(ic.InputError, match=cause):
        ic.solve(ic.Table.from_rows([Row.any_of("ab")]), **keywords)


def test_a_stopped_lazy_run_returns_only_a_cover_that_passed():
    def missed(selected):
        rows = [Row.any_of(row) for row in whole.rows() if set(row).isdisjoint(selected)]
        passed.extend([] if rows else [selected])
        return rows

    whole, passed = hard_table(), []
    empty = ic.Table.from_rows([], dict.fromkeys(whole.names, 1))
    result = ic.solve(empty, lazy=missed, gap=0.9)
    assert (result.stopped, result.selected in passed) == ("gap", True)


@pytest.mark.parametrize("table", [medium_table(3), soft_table(1, 12)])
def test_a_valid_start_is_the_answer_when_there_is_no_time(table):
    best = ic.solve(table)
    result = ic.solve(table, start=best.selected, time_limit=0)
    assert (result.cost, result.selected) == (best.cost, best.selected)


def test_a_run_stops_at_its_gap():
    result = ic.solve(hard_table(), gap=0.6)
    assert (result.status, result.stopped) == ("feasible", "gap")
    assert result.cost - result.lower_bound <= 0.6 * result.cost


def test_demands_and_transposes():
    sets = {"x": "ab", "y": "a", "z": "ab", "w": "c"}
    assert ic.solve(ic.Table.from_sets(sets, universe={"a": 3, "c": 0})).selected == ["x", "y", "z"]
    assert ic.solve(ic.Table.from_sets(sets, universe={"b": 3})).status == "infeasible"
    assert ic.solve(ic.Table.from_matrix([[1, 0, 0], [1, 1, 1]], transpose=True)).selected == [1]
    text = "test,l1,l2,l3,cost\nt1,1,1,,2\nt2,,,1,1\nt3,1,1,1,4\n"
    for file in (io.StringIO(text), io.BytesIO(text.encode("utf-16"))):
        result = ic.solve(ic.read(file, "csv", {"transpose": True}))
        assert (result.selected, result.cost) == (["t1", "t2"], 3)


def test_the_command_takes_the_keywords_and_names_a_conflict(tmp_path):
    (tmp_path / "t.lp").write_text(
        "min\n a + b + 3 c + d\nst\n two: a + b + c >= 2\n some: a + d >= 1\n"
        " few: a + b + d <= 1\nbin\n a b c d\nend\n"
    )
    (tmp_path / "start").write_text("a c\n")

    def answer(*flags):
        return json.loads(command("solve", "t.lp", "--json", *flags, cwd=tmp_path).stdout)

    assert answer("--start", "start", "--time-limit", "0", "--gap", "0.1")["cost"] == 4
    assert sorted(answer("--forbid", "a")["stats"]["conflict"]) == [
        "few",
        "forbid a",
        "some",
        "two",
    ]
    run = command("solve", "t.lp", "--force", "a", "--force", "b", cwd=tmp_path)
    assert (run.returncode, "force b" in run.stdout, "two" in run.stdout) == (4, True, False)
    batch = command("batch", "solve", "t.lp", "--start", "start", "--force", "c", cwd=tmp_path)
    assert json.loads(batch.stdout)["cost"] == 4


def test_a_conflict_has_the_rows_that_narrowed_an_integer():
    text = (
        "min\n k\nst\n small: k <= 3\n large: k + 3 x >= 6\n off: x <= 0\n idle: x + y <= 1\n"
        "bounds\n 0 <= k <= 100\ngeneral\n k\nbin\n x y\nend\n"
    )
    assert set(ic.conflict(ic.read(io.StringIO(text), "lp"))) == {"small", "large", "off"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [("test,a,b\n", ":1: no line follows"), ("test,a,b\nt1,1,1\nthe end\n", ":3: .* a note")],
)
def test_a_transposed_chart_needs_columns_with_cells(text, cause):
    with pytest.raises(ic.InputError, match=cause):
        ic.read(io.StringIO(text), "csv", {"transpose": True})
