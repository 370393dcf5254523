import itertools
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.fsm import direct, merging, schedules
from implicit_cover.fsm.behaviour import behaviour_of
from implicit_cover.fsm.machine_case import MachineCase
from implicit_cover.fsm.quotient import quotient
from implicit_cover.fsm.refinement import Refinement
from implicit_cover.fsm.regions import joined, regions, union_numbering
from tests.machine_referee import (
    compatible_pairs,
    fewest_states,
    machines,
    minterms,
    realizes,
    related_pairs,
)

pytestmark = pytest.mark.native

cube_lists = st.lists(st.text("01-", min_size=3, max_size=3), max_size=6).map(tuple)


def union(cubes):
    return {minterm for cube in cubes for minterm in minterms(cube)}


@given(machines(max_states=9))
def test_incompatibility_and_the_clique_match_brute_force(machine):
    compatible = {
        tuple(map(machine.index, pair)) for pair in compatible_pairs(machine) if None not in pair
    }
    states, masks = range(len(machine.states)), behaviour_of(machine).incompatible
    assert compatible == {(s, t) for s in states for t in states if not masks[s] >> t & 1}
    cliques = [
        list(members)
        for size in states
        for members in itertools.combinations(states, size + 1)
        if compatible.isdisjoint(itertools.combinations(members, 2))
    ]
    found = merging.large_clique(masks)
    assert found in cliques
    assert len(found) == len(cliques[-1])


@pytest.mark.parametrize(
    "run",
    [
        partial(schedules.merge, merging.from_above),
        partial(schedules.merge, merging.from_below),
        direct.MachineFormula.from_above,
        direct.MachineFormula.from_below,
    ],
    ids=["merging above", "merging below", "sat above", "sat below"],
)
@given(machines(), st.integers(1, 6), st.booleans())
def test_each_exact_search_finds_the_minimum_from_any_clique(run, machine, pinned, is_listed):
    case = MachineCase(machine, range(len(machine.states)))
    del case.clique[pinned:]
    if is_listed:
        case.list_inputs()
    search = Search()
    search.prove(len(case.clique))
    with search.running():
        run(case, Options(), search)
    assert search.lower == search.upper == fewest_states(machine)
    assert realizes(quotient(machine, sorted(search.best)), machine)


@given(machines())
def test_local_search_reaches_the_minimum_of_a_small_machine(machine):
    search = Search()
    search.prove(fewest_states(machine))
    with search.attempt(work=1) as attempt:
        merging.local_search(behaviour_of(machine), [], Options(), attempt)
    assert search.closed
    assert realizes(quotient(machine, search.best), machine)


@given(machines(max_states=14, complete=True))
def test_refinement_finds_the_equivalent_states(machine):
    blocks = Refinement(machine).blocks()
    found = {(f"s{s}", f"s{t}") for block in blocks for s in block for t in block}
    assert found == {
        pair for pair in related_pairs(machine, machine, str.__eq__) if None not in pair
    }


@given(cube_lists, cube_lists)
def test_unions_get_one_number_just_if_they_are_equal(first, second):
    number = union_numbering(max(map(len, (*first, *second)), default=0))
    assert (number(first) == number(second)) == (union(first) == union(second))
    assert number(first) == number(tuple(union(first)))


@given(cube_lists)
def test_regions_partition_the_cubes_and_joining_keeps_the_minterms(cubes):
    found = [(point, inside) for piece, inside in regions(cubes) for point in minterms(piece)]
    assert sorted(found) == [
        (point, tuple(at for at, cube in enumerate(cubes) if point in minterms(cube)))
        for point in sorted(union(cubes))
    ]
    assert union(joined(cubes)) == union(cubes)
