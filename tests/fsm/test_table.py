import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.fsm import Compatibles, Machine
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.table import search_table_of


@st.composite
def behaviours(draw):
    rng = draw(st.randoms(use_true_random=True))
    states = range(draw(st.integers(2, 6)))
    successors = [tuple(rng.choice([-1, *states]) for _ in states) for _ in range(2)]
    pairs = list(itertools.combinations(states, 2))
    foes = {frozenset(pair) for pair in pairs if rng.random() < 0.15}
    for _, (s, t), after in itertools.product(pairs, pairs, successors):
        if {after[s], after[t]} in foes:
            foes.add(frozenset((s, t)))
    masks = tuple(sum(1 << t for t in states if {s, t} in foes) for s in states)
    return Behaviour(len(states), tuple(successors), masks)


def machine_of(behaviour):
    """One input for each way to go on, and one more for each pair that is to clash."""
    states = range(behaviour.count)
    rows = [
        (given, state, target, None)
        for given, after in enumerate(behaviour.successors)
        for state, target in enumerate(after)
        if target >= 0
    ]
    for pair in itertools.combinations(states, 2):
        if behaviour.incompatible[pair[0]] >> pair[1] & 1:
            rows += [(pair, state, None, state) for state in pair]
    return Machine.from_rows(rows, states=states)


def compatibles_of(behaviour):
    return [
        frozenset(states)
        for size in range(1, behaviour.count + 1)
        for states in itertools.combinations(range(behaviour.count), size)
        if not any(behaviour.incompatible[s] >> t & 1 for s in states for t in states)
    ]


def images(behaviour, states):
    return {frozenset(after[s] for s in states) - {-1} for after in behaviour.successors}


def class_set(behaviour, states):
    implied = {d for d in images(behaviour, states) if len(d) > 1 and not d <= states}
    return {d for d in implied if not any(d < other for other in implied)}


def is_closed_cover(behaviour, cover):
    return len(set().union(*cover)) == behaviour.count and all(
        any(image <= other for other in cover) for c in cover for image in images(behaviour, c)
    )


@given(behaviours())
def test_the_families_match_their_definitions(behaviour):
    found, every = Compatibles(machine_of(behaviour)), compatibles_of(behaviour)
    classes = {c: class_set(behaviour, c) for c in every}
    maximal = {c for c in every if not any(c < p for p in every)}
    primes = {c for c in every if not any(c < p and classes[p] <= classes[c] for p in every)}
    for family, expected in ((found.all, every), (found.maximal, maximal), (found.primes, primes)):
        assert (family.count, set(map(frozenset, family))) == (len(expected), set(expected))
    assert all(set(map(frozenset, found.class_set(c))) == classes[c] for c in every)
    assert found.table.row_count == behaviour.count + sum(len(classes[c]) for c in primes)


@pytest.mark.parametrize("engine", ["auto", "implicit", "labels"])
@settings(max_examples=25)
@given(behaviour=behaviours())
def test_the_cover_is_closed_and_smallest(engine, behaviour):
    search = Search(engine)
    with search.running():
        search_table_of(machine_of(behaviour), engine, Options(), search)
    assert search.lower == search.upper == len(search.best)
    assert is_closed_cover(behaviour, list(map(frozenset, search.best)))
    smaller = itertools.combinations(compatibles_of(behaviour), len(search.best) - 1)
    assert not any(is_closed_cover(behaviour, cover) for cover in smaller)
