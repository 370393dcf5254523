import itertools
import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.fsm import (
    Compatibles,
    Machine,
    distinguishing_inputs,
    machine_case,
    minimize,
    quotient,
    routes,
)
from tests.machine_referee import compatible_pairs, fewest_states, machines, realizes, table_of
from tests.referee import ENGINES

keeps = st.sampled_from(["all", "reset"])


def assert_minimum(machine, engine, keep):
    result = minimize(machine, engine, keep=keep)
    assert (result.status, result.cost) == ("optimal", fewest_states(machine, keep))
    assert realizes(result.machine, machine, keep)
    assert compatible_pairs(machine).isdisjoint(itertools.combinations(result.incompatible, 2))
    return result


@pytest.mark.parametrize("engine", ["auto", "sat"])
@given(machines(), keeps)
def test_the_minimum_is_that_of_brute_force(engine, machine, keep):
    assert_minimum(machine, engine, keep)


@pytest.mark.parametrize("engine", [name for name in ENGINES if name not in ("auto", "sat")])
@settings(max_examples=4)
@given(machines(), keeps)
def test_engines_on_the_table_find_the_minimum_too(engine, machine, keep):
    assert "rows" in assert_minimum(machine, engine, keep).stats


@given(machines(complete=True), keeps)
def test_complete_machines_take_refinement(machine, keep):
    result = assert_minimum(machine, "auto", keep)
    assert (result.engine, len(result.incompatible)) == ("refinement", result.cost)


@given(machines())
def test_merging_equivalent_states_first_keeps_the_minimum(machine):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(routes, "_MANY_STATES", 0)
        assert_minimum(machine, "auto", "all")


@given(machines())
def test_only_what_some_member_specifies_is_specified(machine):
    result = minimize(machine)
    old = table_of(machine)
    for state, effects in table_of(result.machine).items():
        for minterm, (target, outputs) in effects.items():
            own = [old[at][minterm] for at in result.mapping[state] if minterm in old[at]]
            assert (target is None) == all(effect[0] is None for effect in own)
            for position, value in enumerate(outputs):
                assert value == max(effect[1][position] for effect in own)


def test_names_and_the_reset_state_stay_and_cubes_are_joined():
    rows = [(cube, state, "idle", "1") for state in ("busy", "idle") for cube in ("00", "01")]
    machine = Machine.from_rows(rows, "idle", input_names=["x", "y"], output_names=["z"])
    smaller = minimize(machine).machine
    assert list(smaller.rows()) == [("0-", "idle", "idle", "1")]
    assert (smaller.reset, smaller.inputs.names, smaller.outputs.names) == (
        "idle",
        ("x", "y"),
        ("z",),
    )


@given(machines(widths=(3, 1)))
def test_lazy_inputs_and_overlapping_rows_keep_the_minimum(machine):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(machine_case, "_MOST_LISTED_INPUTS", 0)
        patch.setattr(quotient, "_REGIONS_PER_CUBE", 0)
        assert_minimum(machine, "auto", "all")


def test_states_that_each_test_their_own_input_are_merged():
    rows = [
        ("-" * at + value + "-" * (39 - at), at, (at + step) % 40, "-")
        for at in range(40)
        for value, step in (("0", 0), ("1", 1))
    ]
    result = minimize(Machine.from_rows([*rows, ("-" * 40, "x", 0, "0"), ("-" * 40, "y", 1, "1")]))
    assert (result.status, result.cost) == ("optimal", 2)


def test_many_inputs_are_never_listed():
    def wire(at):
        return "-" * at + "1" + "-" * (59 - at)

    result = minimize(Machine.from_rows([(wire(at), at, None, wire(at)) for at in range(60)]))
    assert (result.cost, len(result.machine.transitions)) == (1, 60)


def test_a_long_chain_is_refined():
    count = 5000
    rows = [("-", at, (at + 1) % count, str(int(at % 2500 == 0))) for at in range(count)]
    assert minimize(Machine.from_rows(rows)).cost == 2500


def hard_machine():
    rng = random.Random(1)
    cells = itertools.product(("00", "01", "10", "11"), range(150))
    rows = [
        (*cell, rng.choice([None, None, rng.randrange(150)]), rng.choice("01--")) for cell in cells
    ]
    return Machine.from_rows(rows)


@pytest.mark.parametrize("engine", ["auto", "sat", "implicit"])
def test_a_run_stopped_at_once_still_gives_a_machine(engine):
    result = minimize(hard_machine(), engine, time_limit=0)
    assert (result.status, result.stopped) == ("feasible", "time limit")
    assert 1 <= result.lower_bound < result.cost == len(result.machine.states)


def test_an_interrupted_run_gives_a_smaller_machine_and_a_bound():
    def interrupt(progress):
        if progress.cost:
            raise KeyboardInterrupt

    machine = hard_machine()
    result = minimize(machine, progress=interrupt)
    assert 1 < len(result.incompatible) <= result.lower_bound < result.cost < 150
    assert realizes(result.machine, machine)


def test_traces_give_back_the_machine_that_made_them():
    rows = [
        (key, at, (at + (key == "up")) % 3, f"floor {at}")
        for at in range(3)
        for key in ("up", "stay")
    ]
    lift = Machine.from_rows(rows)
    words = list(itertools.product(["up", "stay"], repeat=4))
    learnt = minimize(Machine.from_traces(zip(w, lift.run(w), strict=True) for w in words)).machine
    assert len(learnt.states) == 3
    assert learnt.run(["up"] * 9) == lift.run(["up"] * 9)


@given(machines())
def test_a_sequence_tells_apart_just_the_incompatible_states(machine):
    compatible = compatible_pairs(machine)
    for pair in itertools.combinations(machine.states, 2):
        inputs = distinguishing_inputs(machine, *pair)
        assert (inputs is None) == (pair in compatible)
        if inputs:
            last = [machine.run(inputs, state)[-1] for state in pair]
            assert {"0", "1"} in map(set, zip(*last, strict=True))


@settings(max_examples=20)
@given(machines())
def test_compatibles_come_in_the_users_names(machine):
    pairs = compatible_pairs(machine)
    sets = (at for size in range(1, 7) for at in itertools.combinations(machine.states, size))
    expected = [at for at in sets if pairs.issuperset(itertools.combinations(at, 2))]
    found = Compatibles(machine)
    assert (found.all.count, sorted(found.all)) == (len(expected), sorted(expected))
    assert set(found.maximal) <= set(found.primes) <= set(expected)


def test_bad_arguments_are_refused():
    machine = Machine.from_rows([("0", "a", "a", "0"), ("0", "b", "b", "1")])
    with pytest.raises(ic.InputError, match="keep is all or reset"):
        minimize(machine, keep="some")
    with pytest.raises(ic.InputError, match="takes a Machine"):
        minimize("lion.kiss2")
    with pytest.raises(ic.InputError, match="a and b are incompatible"):
        Compatibles(machine).class_set("ab")


def test_a_small_machine_loads_no_heavy_library(request):
    script = (
        "import sys\n"
        "sys.modules.update(dd=None, networkx=None, numpy=None, pysat=None)\n"
        "import implicit_cover as ic\n"
        "assert ic.fsm.minimize(ic.read('examples/controller.kiss2')).status == 'optimal'"
    )
    subprocess.run([sys.executable, "-c", script], cwd=request.config.rootpath, check=True)
