import os
import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.signals import Signals
from implicit_cover.logic import LogicFunction, Term
from implicit_cover.logic.checker import check_terms
from implicit_cover.logic.quick import minimizer_of
from tests.logic_referee import any_functions, fewest_terms, is_cover, is_tidy, subsets

pytestmark = pytest.mark.native


@settings(max_examples=200)
@given(any_functions(), st.integers(0, 99))
def test_each_method_keeps_a_cover_and_the_bound_is_sound(function, seed):
    minimizer, fewest = minimizer_of(function, seed), fewest_terms(function)
    assert not minimizer.has_cover or is_cover(function, minimizer.terms())
    minimizer.descend(None, 1)
    assert is_cover(function, minimizer.terms())
    minimizer.walk(None, 2000)
    assert is_cover(function, minimizer.terms())
    assert min(fewest, 1) <= minimizer.bound(None, 200) <= fewest == minimizer.size
    minimizer.tidy(None)
    assert is_cover(function, minimizer.terms())
    assert is_tidy(function, minimizer.terms())


def wide_function(seed):
    """Its cubes take several words, and only a few of its inputs matter."""
    draw = random.Random(seed)
    binary, sizes, outputs = 70, [5, 66], 67
    used = draw.sample(range(binary), 7)
    fed = draw.sample(range(outputs), 3)
    terms = [
        Term(
            "".join(draw.choice("01-") if at in used else "-" for at in range(binary))
            + "".join(draw.choices("110", k=5))
            + draw.choice(["1" * 66, "1" * 40 + "0" * 26, "01" * 33]),
            "".join(draw.choice("110-") if at in fed else "0" for at in range(outputs)),
        )
        for _ in range(40)
    ]
    labels = tuple(tuple(map(str, range(size))) for size in sizes)
    signals = Signals(binary + sum(sizes)), Signals(outputs)
    return LogicFunction(
        *signals, tuple(terms), complement=frozenset(fed[: seed % 2]), labels=labels
    )


@pytest.mark.parametrize("seed", range(4))
def test_wide_cubes_agree_with_the_exact_search(seed):
    function = wide_function(seed)
    quick, exact = (ic.logic.minimize(function, engine) for engine in ("quick", "branch"))
    assert exact.status == "optimal"
    assert 1 < quick.lower_bound <= exact.cost <= quick.cost <= 1.1 * exact.cost


def test_the_cover_is_valid_wherever_a_method_is_stopped():
    draw = random.Random(2).choices
    function = LogicFunction.from_truth_table({name: draw("01-", k=1024) for name in "fghi"})
    minimizer, sizes = minimizer_of(function), []

    def look(_):
        check_terms(function, minimizer.terms())
        sizes.append(minimizer.size)
        if len(sizes) % 2 == 0:
            raise TimeoutError

    for method in (minimizer.descend, minimizer.walk, minimizer.walk):
        with pytest.raises(TimeoutError):
            method(look, 10**6)
    assert sizes == sorted(sizes, reverse=True)


def pairs(count):
    """A sum of products of two inputs, whose complement has 2^count terms."""
    cubes = (("--" * at + "11").ljust(2 * count, "-") for at in range(count))
    return LogicFunction.from_terms((cube, "1") for cube in cubes)


@pytest.mark.parametrize("phase", ["given", "best"])
def test_a_complement_that_explodes_is_never_built(phase):
    result = ic.logic.minimize(pairs(40), "quick", phase=phase)
    assert (result.status, result.cost) == ("optimal", 40)


def test_quick_on_a_small_function_needs_no_process(monkeypatch):
    monkeypatch.setattr("implicit_cover.runtime.supervisor._INLINE_SECONDS", 60)
    monkeypatch.delattr(os, "fork")
    result = ic.logic.minimize(LogicFunction.from_minterms(3, range(1, 7)), "quick")
    assert (result.status, result.cost, result.engine) == ("optimal", 3, "quick")


@settings(max_examples=40)
@given(any_functions(), st.sampled_from(["auto", "quick", "branch"]))
def test_the_best_phase_is_the_best_of_all(function, engine):
    phases = map(frozenset, subsets(range(function.outputs.width)))
    fewest = min(fewest_terms(replace(function, complement=phase)) for phase in phases)
    result = ic.logic.minimize(function, engine, phase="best")
    assert result.lower_bound <= fewest <= result.cost
    assert engine == "quick" or result.status == "optimal"
    assert is_cover(replace(function, complement=result.cover.inverted), result.selected)
    ic.logic.check(function, result.cover)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"form": "cnf"}, "the forms are sop, pos"),
        ({"phase": "01"}, "the phases are given, best"),
        ({"engine": "quick", "options": {"cost": "literals"}}, "needs an exact engine"),
    ],
)
def test_a_wrong_keyword_is_named(keywords, cause):
    with pytest.raises(ic.InputError, match=cause):
        ic.logic.minimize(pairs(1), **keywords)
