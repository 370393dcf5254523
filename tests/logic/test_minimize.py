import csv
import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.logic import LogicFunction, answer, core, order, search
from tests import logic_referee as referee
from tests.logic_referee import any_functions, functions, is_cover, literals
from tests.referee import ENGINES


def all_minimum_covers(function):
    ones, _ = referee.specification(function)
    return referee.smallest_covers(ones, referee.prime_points(function))


def random_function(inputs, outputs, seed=1):
    draw = random.Random(seed).choices
    table = {f"f{at}": draw("01-", k=2**inputs) for at in range(outputs)}
    return LogicFunction.from_truth_table(table)


@pytest.mark.native
@given(any_functions())
def test_primes_are_the_largest_implicants(function):
    primes, (ones, _) = referee.prime_points(function), referee.specification(function)
    found = ic.logic.primes(function)
    assert (found.count, sorted(found)) == (len(primes), sorted(primes))
    coverers = [[term for term, own in primes.items() if row in own] for row in ones]
    essential = {own[0] for own in coverers if len(own) == 1}
    assert set(ic.logic.essential_primes(function)) == essential
    chart = ic.logic.prime_chart(function)
    named_rows = [sorted(chart.names[at - 1] for at in row) for row in chart.rows()]
    assert sorted(named_rows) == sorted(map(sorted, coverers))


@pytest.mark.native
@settings(max_examples=60)
@given(any_functions(), st.sampled_from(["terms", "literals"]), st.booleans())
def test_the_cover_is_a_minimum_and_tidy(function, cost, implicitly):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(core, "_ENTRIES_PER_NODE", 0 if implicitly else 10**6)
        result = ic.logic.minimize(function, options={"cost": cost})
    best, terms = all_minimum_covers(function), result.selected
    assert (result.status, result.cost) == ("optimal", len(next(iter(best))))
    assert is_cover(function, terms)
    assert result.stats["rows"] == len(referee.specification(function)[0])
    if cost == "literals":
        assert result.stats["literals"] == min(
            function.covered_by(own).literal_count for own in best
        )
    assert referee.is_tidy(function, terms)


@pytest.mark.native
@settings(max_examples=30)
@given(functions())
def test_the_core_keeps_the_optimum_and_lifts(function):
    reduction = ic.reduce(function)
    terms = reduction.lift(ic.solve(reduction.core).selected)
    assert frozenset(terms) in all_minimum_covers(function)
    gone = sum(rows for rows, _ in reduction.removed.values())
    assert (
        reduction.stats["rows"] - gone == reduction.stats["core_rows"] == reduction.core.row_count
    )


def test_no_rule_applies_to_a_core():
    """Most tiny functions have an empty core, so these are larger."""
    cores = [ic.reduce(random_function(7, 2, seed)).core for seed in range(6)]
    assert sum(table.row_count > 0 for table in cores) >= 3
    for table in cores:
        rows = [set(row) for row in table.rows()]
        columns = [
            {at for at, row in enumerate(rows) if column in row} for column in set().union(*rows)
        ]
        assert all(len(row) > 1 for row in rows)
        for lines in (rows, columns):
            assert all(sum(line <= other for other in lines) == 1 for line in lines)


@settings(max_examples=15)
@given(functions(max_inputs=3), st.sampled_from(["terms", "literals"]))
def test_every_minimum_cover_is_listed_once(function, cost):
    best = all_minimum_covers(function)
    if cost == "literals":
        best = {cover for cover in best if literals(cover) == min(map(literals, best))}
    found = [cover.terms for cover in ic.logic.minimum_covers(function, options={"cost": cost})]
    assert (len(found), set(map(frozenset, found))) == (len(best), best)


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_searches_the_core(engine):
    result = ic.logic.minimize(LogicFunction.from_minterms(4, range(1, 15)), engine)
    assert (result.status, result.cost) == ("optimal", 4)
    assert engine in ("auto", result.engine)


@pytest.mark.parametrize("seed", range(4))
def test_implicit_reductions_agree_with_the_whole_table(seed, monkeypatch):
    monkeypatch.setattr(core, "_ENTRIES_PER_NODE", 0)
    function = random_function(5, 3, seed)
    reduced, whole = (
        ic.logic.minimize(function, options={"cost": "literals", "reduce": reduce})
        for reduce in (True, False)
    )
    assert whole.stats["core_columns"] == whole.stats["columns"] > reduced.stats["core_columns"]
    assert (reduced.cost, reduced.stats["literals"]) == (whole.cost, whole.stats["literals"])


def test_primes_that_cannot_be_listed_are_counted(monkeypatch):
    monkeypatch.setattr(order, "_TRIAL_STEPS", 0)  # so that the order comes from sifting
    width = 70
    terms = [
        (("-" * at + "1").ljust(width, "-"), ("0" * at + "1").ljust(width, "0"))
        for at in range(width)
    ]
    result = ic.logic.minimize(LogicFunction.from_terms(terms))
    assert (result.status, result.cost, result.stats["columns"]) == ("optimal", width, 2**width - 1)


@pytest.mark.native
@pytest.mark.parametrize("width", [1998, 9999])
def test_deep_diagrams_overflow_no_stack(width):
    terms = [("1" * width + last, "1") for last in "01"]
    assert list(ic.logic.primes(LogicFunction.from_terms(terms))) == [("1" * width + "-", "1")]


def test_a_stopped_run_has_a_valid_cover():
    function = random_function(9, 4)
    result = ic.logic.minimize(function, time_limit=0)
    assert (result.status, result.stopped) == ("feasible", "time limit")
    ic.logic.check(function, result.cover)


def test_a_run_that_outgrows_its_diagrams_goes_on_improving(monkeypatch):
    monkeypatch.setattr(search, "_FRUITLESS_TURNS", 5)
    function = random_function(9, 4)
    first = ic.logic.minimize(function, "quick")
    result = ic.logic.minimize(function, options={"node_budget": 1})
    assert "node_budget" in result.stopped
    assert first.lower_bound < result.lower_bound < result.cost < first.cost


def test_samples_that_one_literal_explains_need_no_primes():
    draw = random.Random(5).choices
    points = ["".join(draw("01", k=60)) for _ in range(300)]
    function = LogicFunction.from_terms([(point, point[17]) for point in points], kind="fr")
    result = ic.logic.minimize(function)
    assert (result.status, result.cover.equations()) == ("optimal", ["f0 = x17"])
    assert "columns" not in result.stats


def random_terms(count, inputs, outputs):
    draw = random.Random(1).choices
    terms = (("".join(draw("01-", k=inputs)), "".join(draw("01", k=outputs))) for _ in range(count))
    return LogicFunction.from_terms(terms)


def test_tidying_a_large_cover_stops_at_the_limit():
    function = random_terms(40_000, 20, 16)
    result = ic.logic.minimize(function, time_limit=0)
    assert (result.status, result.stopped) == ("feasible", "time limit")
    assert result.cost > 30_000  # Tidying to the end would leave far fewer.
    ic.logic.check(function, result.cover)


def test_a_cover_that_cannot_be_checked_in_time_gives_way_to_an_earlier_one(monkeypatch):
    function, check = random_function(5, 2), answer.check_terms

    def slow_on_new_terms(function, terms, poll):
        if not {cube for cube, _ in terms} <= {cube for cube, _ in function.terms}:
            raise ic.Stopped("time limit")
        check(function, terms, poll)

    monkeypatch.setattr(answer, "check_terms", slow_on_new_terms)
    result = ic.logic.minimize(function, "quick")
    assert (result.status, result.stopped, result.engine) == ("feasible", "time limit", "input")
    assert is_cover(function, result.selected)


def test_a_small_function_loads_no_heavy_library():
    script = (
        "import sys, implicit_cover as ic\n"
        "for _ in 'twice':\n"
        "    ic.logic.minimize(ic.logic.LogicFunction.from_minterms(3, range(1, 7)))\n"
        "assert not {'dd', 'networkx', 'numpy'} & sys.modules.keys()"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_shared_cases(shared):
    with open(shared / "cases/expected.tsv") as file:
        cases = [case for case in csv.DictReader(file, delimiter="\t") if case["command"] == "pla"]
    assert cases
    for case in cases:
        if case["status"] == "refused":
            with pytest.raises(ic.InputError, match=f":{case['line']}: "):
                ic.read(shared / "cases" / case["file"])
        else:
            result = ic.logic.minimize(ic.read(shared / "cases" / case["file"]))
            assert (result.status, result.cost) == (case["status"], int(case["cost"])), case


@pytest.mark.native
@settings(max_examples=20)
@given(any_functions(), st.sampled_from(["terms", "literals"]))
def test_price_takes_the_core_of_a_function(function, cost):
    result = ic.logic.minimize(function, "price", options={"cost": cost})
    best = all_minimum_covers(function)
    assert (result.status, result.cost) == ("optimal", len(next(iter(best))))
    if cost == "literals":
        assert result.stats["literals"] == min(function.covered_by(at).literal_count for at in best)
