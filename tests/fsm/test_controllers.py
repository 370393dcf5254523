"""Controllers: sets of outputs, choices of next states, and HOA."""

import json
import pickle
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.fsm import Controller, Machine, WrongMachine, check, minimize
from implicit_cover.fsm.controllers import case
from tests.referee import command

OUTPUTS = ["00", "01", "10", "11"]


@st.composite
def tables(draw, most=5):
    """For each state and input, the next state of each allowed output. An empty one is free."""
    count, has_choices = draw(st.integers(1, most)), draw(st.booleans())
    targets, table = st.integers(0, count - 1), {}
    for step in product(range(count), "01"):
        shared, allowed = draw(targets), draw(st.integers(0, 15))
        outputs = [output for at, output in enumerate(OUTPUTS) if allowed >> at & 1]
        table[step] = {output: draw(targets) if has_choices else shared for output in outputs}
    return table


def controller_of(table):
    rows = [(given, at, to, out) for (at, given), own in table.items() for out, to in own.items()]
    return Controller.from_rows(
        [*rows, ("-", "spare", None, "--")], 0, states=range(len(table) // 2)
    )


def fewest_states(table, roots):
    """Tries every family of sets of states."""
    states = range(len(table) // 2)
    sets = [frozenset(own) for size in states for own in combinations(states, size + 1)]

    def images(members, given):
        asked = [table[state, given] for state in members if table[state, given]]
        return [{own[out] for own in asked} for out in OUTPUTS if all(out in own for own in asked)]

    needs = {members: [images(members, given) for given in "01"] for members in sets}
    sets = [members for members in sets if all(needs[members])]
    return next(
        size + 1
        for size in states
        for family in combinations(sets, size + 1)
        if roots <= set().union(*family)
        and all(
            any(image <= other for image in options for other in family)
            for members in family
            for options in needs[members]
        )
    )


def allows(table, machine):
    pairs = [(0, machine.reset)]
    steps = {}
    for letter, state, target, output in machine.rows():
        steps |= {(state, at): (target, output) for at in "01" if letter in (at, "-")}
    for (state, other), letter in ((pair, letter) for pair in pairs for letter in "01"):
        if allowed := table[state, letter]:
            target, cube = steps.get((other, letter), (None, "--"))
            for output in map("".join, product(*(at.replace("-", "01") for at in cube))):
                if output not in allowed:
                    return False
                pairs += {(allowed[output], target)} - set(pairs)
    return True


@pytest.mark.native
@given(
    tables(),
    st.sampled_from(["auto", "auto", "sat"]),
    st.sampled_from(["reset", "all"]),
    st.booleans(),
)
def test_the_smallest_deterministic_machine_whose_runs_are_allowed(table, engine, keep, is_lazy):
    with pytest.MonkeyPatch.context() as patch:
        if is_lazy:
            patch.setattr(case, "_MAX_CELLS", 1)
        result = minimize(controller_of(table), engine, keep=keep)
    roots = {0} if keep == "reset" else set(range(len(table) // 2))
    assert (result.status, result.cost) == ("optimal", fewest_states(table, roots))
    assert not result.machine.has_choices
    assert allows(table, result.machine.to_machine())


@given(
    tables(3),
    st.lists(
        st.tuples(st.integers(0, 1), st.sampled_from([*OUTPUTS, "0-"])), min_size=4, max_size=4
    ),
)
def test_the_checker_agrees_with_a_walk(table, steps):
    places = product("01", range(2))
    answer = Machine.from_rows([(*at, *step) for at, step in zip(places, steps, strict=True)], 0)
    if allows(table, answer):
        check(controller_of(table), answer)
    else:
        with pytest.raises(WrongMachine):
            check(controller_of(table), answer)


@given(tables())
def test_hoa_and_pickle_keep_every_choice(tmp_path_factory, table):
    controller = controller_of(table)
    ic.write(controller, path := tmp_path_factory.getbasetemp() / "c.hoa")
    for again in (ic.read(path), pickle.loads(pickle.dumps(controller))):
        check(controller, again, "all")
        check(again, controller, "all")


def hoa(body, inputs=1, outputs=2, header=""):
    wires = range(inputs + outputs)
    names, given = " ".join(f'"p{at}"' for at in wires), " ".join(map(str, wires[inputs:]))
    head = f"HOA: v1\nStart: 0\nAP: {len(wires)} {names}\nAcceptance: 0 t\ncontrollable-AP: {given}"
    return f"{head}\n{header}--BODY--\n{body}\n--END--\n"


def read(tmp_path, text):
    (path := tmp_path / "controller.txt").write_text(text)
    return ic.read(path)


def test_three_states_that_agree_in_pairs_may_need_two(tmp_path):
    body = "State: 0 [!1] 1\nState: 1 [!2] 2\nState: 2 [1&!2 | !1&2] 0"
    result = minimize(read(tmp_path, hoa(body)))
    assert (result.status, result.cost, len(result.incompatible)) == ("optimal", 3, 1)
    assert "<svg" in result._repr_html_()


def test_guards_stay_symbolic(tmp_path):
    copy = " & ".join(f"({at}&{at + 24} | !{at}&!{at + 24})" for at in range(24))
    controller = read(tmp_path, hoa(f"State: 0 [{copy}] 1\nState: 1 [{copy}] 0", 24, 24))
    result = minimize(controller)
    assert (result.status, result.cost) == ("optimal", 1)
    ic.write(result.machine, tmp_path / "one.hoa")
    assert (tmp_path / "one.hoa").stat().st_size < 10_000
    check(controller, ic.read(tmp_path / "one.hoa"))
    machine = result.machine.to_machine()
    assert machine.run(["01" * 12]) == ["01" * 12]
    check(controller, machine)


@pytest.mark.parametrize("extension", ["dot", "kiss2"])
def test_many_output_symbols_that_depend_on_the_input_stay_whole(tmp_path, extension):
    rows = [(f"i{at}", "a", "a", f"o{at}") for at in range(40)]
    controller = Controller.from_rows([*rows, ("i0", "a", "b", "o1"), ("i0", "b", "a", "o0")], "a")
    machine = minimize(controller).machine.to_machine()
    assert set(machine.rows()) == set(rows)
    ic.write(machine, path := tmp_path / f"one.{extension}")
    check(controller, ic.read(path))


def test_rows_that_add_up_stay_apart():
    def cube(at, value):
        return "-" * at + value + "-" * (23 - at)

    bits = [cube(at, value) for at in range(24) for value in "01"]
    result = minimize(Machine.from_rows([(at, state, state, at) for state in "ab" for at in bits]))
    assert (result.status, result.cost) == ("optimal", 1)


@pytest.mark.parametrize(
    ("header", "body"),
    [
        (
            "Alias: @ask 0\nAlias: @no !@ask\n",
            'State: 0 "a" [@ask & 1] 1 [@no&!(1)] 0 State: 1 "b" [!1] 0',
        ),
        (
            "",
            "State: 0 {} /* a /* b */ c */\n[0&1] 1 {}\n[!(0|1)] 0\n[f] 1\nState: [!1] 1 0",
        ),
        (
            "spot-state-player: 0 0 1 1\n",
            "State: 0 [0] 2 [!0] 3 State: 1 [t] 3 State: 2 [1] 1 State: 3 [!1] 0",
        ),
    ],
)
def test_the_ways_to_write_one_controller(tmp_path, header, body):
    plain = read(tmp_path, hoa("State: 0 [0&1] 1 [!0&!1] 0 State: 1 [!1] 0", outputs=1))
    other = read(tmp_path, "REALIZABLE\n" + hoa(body, outputs=1, header=header))
    check(plain, other, "all")
    check(other, plain, "all")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Acceptance: 0 t", "acc-name: Buchi Acceptance: 1 Inf(0)", r":4: .* has Buchi 1 Inf\(0\)"),
        ("Start: 0", "Start: 0\nStart: 1", ":3: a controller has one 'start'"),
        ("controllable-AP: 1 2", "", "must say which are the outputs"),
        (
            "[1] 0",
            "[1] 0\n[2] 1",
            ":9: state 0 on input 0 with output 11 goes to 1 here, but to 0 on line 8",
        ),
        ("[1] 0", "[7] 0", ":8: '7' is no proposition"),
        ("[1] 0", "[(1] 0", ":8: a parenthesis"),
        ("[1] 0", "[1 2] 0", ":8: '2' is out of place"),
        ("[1] 0", "[1] 0&1", ":8: an edge of a controller leads to one state"),
        ("[1] 0", "0", ":7: the edges of state 0 need one label each"),
        ("--END--", "", "ends before"),
        ("--END--", "--END--\nHOA: v1", ":10: more follows"),
    ],
)
def test_what_is_no_controller_is_refused(tmp_path, old, new, cause):
    with pytest.raises(ic.InputError, match=cause):
        read(tmp_path, hoa("State: 0\n[1] 0").replace(old, new))


def test_rows_that_conflict_are_choices_only_on_request(tmp_path):
    (given := tmp_path / "m.kiss2").write_text(".i 1\n.o 1\n- a b 1\n- a a 0\n- b a 0\n")
    assert command("fsm", given).returncode == 2
    flags = "--set", "rows=choices"
    run = command("fsm", given, *flags, "--json", "-o", tmp_path / "o.kiss2")
    assert json.loads(run.stdout)["cost"] == 1
    assert ic.read(tmp_path / "o.kiss2").run("01") == ["0", "0"]
    assert command("check", given, tmp_path / "o.kiss2", *flags).returncode == 0


def test_the_engines_for_tables_refuse_a_controller():
    with pytest.raises(ic.InputError, match="the engines are auto, sat, "):
        minimize(Controller.from_rows([("1", "a", "a", "0")]), "branch")


@pytest.mark.parametrize(("name", "cost"), [("lift_3", 18), ("load_balancer_4", 14)])
def test_synthesized_controllers_get_the_minimum_of_spot(shared, name, cost):
    result = minimize(ic.read(shared / f"benchmarks/controllers/{name}.hoa.xz"))
    assert (result.status, result.cost) == ("optimal", cost)
