"""`encode` and its parts, against brute force on points."""

from functools import cache
from itertools import combinations, permutations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover._native.encoder import Annealer
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.encoding import bounds, search
from implicit_cover.encoding.function import encoded_function
from implicit_cover.encoding.request import styled
from tests.logic_referee import holds, words

COUNTER = ic.fsm.Machine.from_rows(
    [(step, at, (at + int(step)) % 12, "01"[at == 0]) for at in range(12) for step in "01"]
)


@pytest.fixture(autouse=True)
def _short_rounds(monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", (0.002, 0.01, 0.1))


@st.composite
def machines(draw, sizes=(1, 2, 3, 4), inputs=1, outputs=(0, 1, 2)):
    states, width = range(draw(st.sampled_from(sizes))), draw(st.sampled_from(outputs))
    random, rows = Random(draw(st.integers(0, 10**6))), []
    for state in states:
        tested = [random.choice(["01", "01", "-"]) for _ in range(inputs)]
        for cube in map("".join, product(*tested)):
            values = "".join(random.choices("0011-", k=width))
            rows.append((cube, state, random.choice([*states, *states, None]), values))
    return ic.fsm.Machine.from_rows(rows, states=states)


def demands(machine, codes):
    """The value of each output at each point where it is specified."""
    return {
        (point + codes[state], at): value
        for cube, state, target, outputs in machine.rows()
        for point in words("01", len(cube))
        if holds(cube, point)
        for at, value in enumerate(codes.get(target, "-" * len(codes[state])) + outputs)
        if value != "-"
    }


def is_right(machine, codes, terms):
    return len(set(codes.values())) == len(machine.states) and all(
        any(holds(cube, point) and fed[at] == "1" for cube, fed in terms) == (value == "1")
        for (point, at), value in demands(machine, codes).items()
    )


def fewest_terms(machine, codes):
    wanted, columns = demands(machine, codes), set()
    for cube in words("01-", machine.inputs.width + len(codes[machine.states[0]])):
        inside = [key for key in wanted if holds(cube, key[0])]
        barred = {at for point, at in inside if wanted[point, at] == "0"}
        columns.add(frozenset(key for key in inside if key[1] not in barred))

    @cache
    def least(left):
        return (left and 1 + min(least(left - own) for own in columns if min(left) in own)) or 0

    return least(frozenset(key for key, value in wanted.items() if value == "1"))


def optimum(machine, bits, pinned=None):
    chosen = permutations(words("01", bits), len(machine.states))
    every = (dict(zip(machine.states, own, strict=True)) for own in chosen)
    return min(fewest_terms(machine, at) for at in every if at.items() >= (pinned or {}).items())


@settings(max_examples=20)
@given(machines(), st.booleans())
def test_a_small_machine_gets_its_proved_optimum(machine, pins_reset):
    bits = (len(machine.states) - 1).bit_length()
    pinned = {0: "1" * bits} if pins_reset else {}
    result = ic.encoding.encode(machine, reset_code=pinned.get(0))
    assert (result.status, result.cost) == ("optimal", optimum(machine, bits, pinned))
    assert (result.stats["code_bits"], len(result.cover.terms)) == (bits, result.cost)
    assert result.codes.items() >= pinned.items()
    assert is_right(machine, result.codes, result.cover.terms)


@settings(max_examples=4)
@given(machines(sizes=(2, 3), outputs=(1, 2)))
def test_the_bounds_hold_for_every_length_and_any_finds_the_least_area(machine):
    lengths = range((len(machine.states) - 1).bit_length(), 4)
    least = {bits: optimum(machine, bits) for bits in lengths}
    outputs = bounds.output_bound(machine, Options(), Search())
    assert max(outputs, bounds.counting_bound(machine)) <= min(least.values())
    result = ic.encoding.encode(machine, bits="any")
    areas = [terms * (2 + 3 * bits + machine.outputs.width) for bits, terms in least.items()]
    assert result.stats["area"] == min(areas)
    assert result.lower_bound <= result.cost


@pytest.mark.native
@settings(max_examples=20)
@given(machines(sizes=(2, 5, 9), inputs=3, outputs=(0, 3, 70, 200)), st.integers(0, 2))
def test_the_annealers_cover_stays_right_and_pinned_codes_stay(machine, spare):
    bits = (len(machine.states) - 1).bit_length() + spare
    codes = styled("gray", len(machine.states), bits)
    widths, terms = (
        (machine.inputs.width, machine.outputs.width),
        encoded_function(machine, codes).terms,
    )
    annealer = Annealer(*widths, machine.transitions, codes, terms, [1], 7)
    before = annealer.best_size
    annealer.run(0.002, 0.1)
    found, terms = annealer.best()
    assert (found[1], len(terms)) == (codes[1], annealer.best_size)
    assert len(terms) <= before
    assert is_right(machine, dict(enumerate(found)), terms)


@settings(max_examples=10)
@given(machines(sizes=(3, 4)), st.sampled_from(["binary", "gray", "one-hot"]))
def test_given_codes_are_scored_exactly(machine, style):
    result = ic.encoding.encode(machine, codes=style)
    assert (result.status, result.cost) == ("optimal", fewest_terms(machine, result.codes))


@pytest.mark.parametrize(
    ("style", "reset", "codes"),
    [
        ("binary", None, "00 01 10"),
        ("gray", "11", "11 10 00"),
        ("one-hot", None, "100 010 001"),
        ("one-hot", "001", "001 010 100"),
        ("one-hot", "000", "000 110 101"),
    ],
)
def test_a_style_keeps_its_shape_around_the_reset_code(style, reset, codes):
    machine = ic.fsm.Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "c", "1")])
    result = ic.encoding.encode(machine, codes=style, reset_code=reset)
    assert " ".join(result.codes.values()) == codes


def test_the_search_beats_the_usual_codes_and_repeats_itself():
    first, second = (ic.encoding.encode(COUNTER, seed=3) for _ in range(2))
    assert first.cost < ic.encoding.encode(COUNTER, codes="binary").cost
    assert (first.status, first.stopped) == ("feasible", None)
    assert (first.codes, first.selected) == (second.codes, second.selected)


@pytest.mark.parametrize("asked", [{"time_limit": 0}, {"threads": 2}, {"bits": 12}])
def test_there_is_always_a_right_answer(asked):
    result = ic.encoding.encode(COUNTER, codes={5: "1".zfill(asked.get("bits", 4))}, **asked)
    assert int(result.codes[5]) == 1
    assert is_right(COUNTER, result.codes, result.cover.terms)
    assert result.lower_bound >= 4


def test_a_machine_too_wide_to_anneal_is_still_encoded():
    rows = [("1" * 600, at, (at + 1) % 9, "1") for at in range(9)]
    assert ic.encoding.encode(ic.fsm.Machine.from_rows(rows)).cost <= 9


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"bits": 3}, "12 states need at least 4 code bits, not 3"),
        ({"bits": 10**9}, "may have 64 bits"),
        ({"bits": "many"}, "whole number"),
        ({"codes": "johnson"}, "binary, gray, one-hot"),
        ({"codes": {1: "0001", 2: "0001"}}, "1 and 2 have the same code"),
        ({"codes": {"z": "0001"}}, "no state 'z'"),
        ({"codes": {1: 3}}, "not a string of 0 and 1"),
        ({"codes": {0: "0001"}, "reset_code": "0000"}, "two codes"),
        ({"codes": "one-hot", "bits": 4}, "one-hot codes have 12 bits, but the length is to be 4"),
    ],
)
def test_a_request_that_cannot_be_met_is_named(asked, cause):
    with pytest.raises(ic.InputError, match=cause):
        ic.encoding.encode(COUNTER, **asked)


def test_the_checker_rejects_each_dropped_term_and_each_swap_of_codes():
    result = ic.encoding.encode(COUNTER, codes="gray")
    codes, terms = result.codes, result.cover.terms
    wrong = [(codes, terms[:at] + terms[at + 1 :]) for at in range(len(terms))]
    wrong += [(codes | {a: codes[b], b: codes[a]}, terms) for a, b in combinations(range(4), 2)]
    wrong += [(codes | {0: codes[1]}, terms), (codes | {0: "1"}, terms), ({}, terms)]
    for own, kept in wrong:
        with pytest.raises(ic.WrongAnswer):
            ic.encoding.check(COUNTER, own, ic.logic.LogicFunction.from_terms(kept))
