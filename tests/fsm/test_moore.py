"""DFAs and Moore machines: against brute force, in files, and through the real AALpy."""

import json
import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.fsm import Dfa, Machine, MooreMachine, WrongMachine, check, minimize
from tests.referee import command

LETTERS = "ab"


@st.composite
def tables(draw, outputs):
    """The next state for each state and letter, which may be missing, and each state's output."""
    count = draw(st.integers(1, 4))
    target = st.sampled_from([*range(count), *range(count), None])
    moves = {(state, letter): draw(target) for state in range(count) for letter in LETTERS}
    return moves, [draw(st.sampled_from(outputs)) for _ in range(count)]


def rows_of(moves):
    return [(letter, state, to) for (state, letter), to in moves.items() if to is not None]


def realizes(moves, outputs, other_moves, other_outputs):
    pairs = [(0, 0)]
    for state, other in pairs:
        if outputs[state] not in (None, other_outputs[other]):
            return False
        following = {(moves[state, at], other_moves[other, at]) for at in LETTERS}
        pairs += [pair for pair in following if pair[0] is not None and pair not in pairs]
    return True


def fewest_states(moves, outputs):
    for count in range(1, len(outputs)):
        for targets in product(range(count), repeat=2 * count):
            other = dict(zip(product(range(count), LETTERS), targets, strict=True))
            if any(realizes(moves, outputs, other, own) for own in product("xy", repeat=count)):
                return count
    return len(outputs)


@pytest.mark.native
@given(tables(["x", "y", None]), st.sampled_from(["auto", "auto", "sat"]))
def test_a_moore_machine_gets_the_fewest_states(table, engine):
    moves, outputs = table
    machine = MooreMachine.from_rows(rows_of(moves), dict(enumerate(outputs)), reset=0)
    result = minimize(machine, engine, keep="reset")
    assert isinstance(result.machine, MooreMachine)
    assert (result.status, result.cost) == ("optimal", fewest_states(moves, outputs))


@given(tables([True, False]))
def test_a_dfa_has_a_state_for_each_language_that_is_left(table):
    moves, verdicts = table
    rows = rows_of(moves)
    named = {0, *(state for row in rows for state in row[1:])}
    if rows and 0 not in {state for row in rows for state in row[1:]}:
        return
    dfa = Dfa.from_rows(rows, [state for state in named if verdicts[state]], reset=0)
    words = [word for length in range(5) for word in product(dfa.inputs.symbols, repeat=length)]

    def accepts(word, state=0):
        for letter in word:
            state = moves.get((state, letter))
        return state is not None and verdicts[state]

    languages = {tuple(accepts(start + end) for end in words) for start in words}
    if dfa.is_partial:
        languages = list(filter(any, languages)) or [()]
    result = minimize(dfa)
    assert (result.status, result.cost) == ("optimal", len(languages))
    assert list(map(result.machine.accepts, words)) == list(map(accepts, words))
    assert minimize(dfa, keep="all").cost >= result.cost


@given(tables(["x", "y", None]), tables(["x", "y"]))
def test_the_checker_agrees_with_a_walk_and_shows_a_word(table, other):
    filled = {step: to or 0 for step, to in other[0].items()}
    machine = MooreMachine.from_rows(rows_of(table[0]), dict(enumerate(table[1])), reset=0)
    answer = MooreMachine.from_rows(rows_of(filled), dict(enumerate(other[1])), reset=0)
    if realizes(*table, filled, other[1]):
        check(machine, answer, "reset")
    else:
        with pytest.raises(WrongMachine) as wrong:
            check(machine, answer, "reset")
        word = wrong.value.inputs
        assert machine.run(word)[-1] not in (None, answer.run(word)[-1])


PARTIAL = """digraph { node [shape=circle]; start [shape=point]; start -> p
  r [shape=doublecircle]; p -> q [label="a, b"]; q -> r [label=a] }"""


@pytest.mark.parametrize(("missing", "cost"), [("auto", 3), ("free", 3)])
def test_a_partial_dfa_says_how_it_was_read(tmp_path, missing, cost):
    (given := tmp_path / "in.dot").write_text(PARTIAL)
    flags = "--set", f"missing={missing}"
    printed = json.loads(command("fsm", given, *flags, "--json", "-o", tmp_path / "o.dot").stdout)
    assert (printed["cost"], printed["stats"]["missing"]) == (
        cost,
        missing.replace("auto", "reject"),
    )
    assert command("check", given, tmp_path / "o.dot", *flags).returncode == 0
    assert "doublecircle" in (tmp_path / "o.dot").read_text()


def test_free_edges_let_more_states_merge():
    dfa = Dfa.from_rows([("a", 0, 1), ("b", 1, 2)], [2])
    assert minimize(dfa).cost == 3
    free = minimize(dfa, options={"missing": "free"})
    assert (free.cost, free.stats["missing"], free.machine.is_partial) == (2, "free", False)
    with pytest.raises(WrongMachine, match="must give reject, but from 0 the answer gives accept"):
        check(dfa, free.machine)


def test_a_large_partial_dfa_needs_only_refinement():
    rows = [(letter, at, 2 * at + bit) for at in range(1, 2048) for bit, letter in enumerate("ab")]
    result = minimize(Dfa.from_rows(rows, range(2048, 4096)))
    assert (result.cost, result.engine) == (12, "refinement")


@pytest.mark.parametrize("extension", ["dot", "kiss2", "hoa"])
@pytest.mark.parametrize("missing", ["reject", "free"])
def test_each_format_keeps_what_a_dfa_does(tmp_path, extension, missing):
    dfa = Dfa.from_rows([("a/b", 0, 1), ("x, y", 1, 2), ('"', 2, 2)], [2], missing=missing)
    ic.write(dfa, path := tmp_path / f"dfa.{extension}")
    check(dfa, ic.read(path))
    with pytest.raises(WrongMachine):
        check(Dfa.from_rows(dfa.rows(), [1]), ic.read(path))


@pytest.mark.parametrize("label", ["a|on", "{ a | on }", "a / on"])
def test_the_ways_to_label_a_moore_state(tmp_path, label):
    text = f'digraph {{ a [label="{label}"]; b [label="b|off"]; a -> b [label=go] }}'
    (path := tmp_path / "m.dot").write_text(text)
    assert ic.read(path).run(["go"]) == ["on", "off"]


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        (
            "a -> b [label=x]\na -> a [label=x]",
            ":3: state a on input x goes to a here, but to b on line 2",
        ),
        ("a -> b", ":2: the edge from a to b needs an input"),
        ('a -> b [label="ε"]', ":2: an edge ε reads no input"),
    ],
)
def test_what_is_no_dfa_is_refused(tmp_path, edges, cause):
    (path := tmp_path / "m.dot").write_text(f"digraph {{ b [shape=doublecircle]\n{edges} }}")
    with pytest.raises(ic.InputError, match=cause):
        ic.read(path)


def test_moore_keeps_outputs_on_states(tmp_path):
    (given := tmp_path / "m.kiss2").write_text(".i 1\n.o 1\n0 a b 0\n1 b a 1\n")
    assert minimize(ic.read(given)).cost == 1
    for answer in ("o.kiss2", "o.dot"):
        run = command("fsm", given, "--moore", "--json", "-o", tmp_path / answer)
        assert json.loads(run.stdout)["cost"] == 2
        assert command("check", given, tmp_path / answer, "--moore").returncode == 0
    given.write_text(".i 1\n.o 1\n0 a a 0\n1 a a 1\n")
    with pytest.raises(ic.InputError, match=r":4: this is no Moore machine.* on line 3"):
        ic.read(given, options={"moore": True})


@pytest.mark.parametrize("kind", ["dfa", "mealy", "moore"])
@pytest.mark.parametrize("seed", range(3))
def test_round_trips_through_aalpy(tmp_path, kind, seed):
    from aalpy.utils import (
        bisimilar,
        generate_random_deterministic_automata,
        load_automaton_from_file,
    )

    random.seed(seed)
    sizes = {"num_states": 12, "input_alphabet_size": 2, "output_alphabet_size": 2}
    theirs = generate_random_deterministic_automata(kind, **sizes, ensure_minimality=False)
    result = minimize(theirs, keep="reset")
    assert type(result.machine) is type(theirs)
    assert bisimilar(theirs, result.machine)
    assert result.machine.is_minimal()
    assert "<svg" in result._repr_html_()
    check(theirs, result.machine, "reset")

    theirs.save(str(tmp_path / "theirs"))
    ours = ic.read(tmp_path / "theirs.dot")
    assert type(ours) is {"dfa": Dfa, "mealy": Machine, "moore": MooreMachine}[kind]
    ic.write(minimize(ours, keep="reset").machine, tmp_path / "ours.dot")
    loaded = load_automaton_from_file(tmp_path / "ours.dot", kind)
    assert (bisimilar(theirs, loaded), loaded.size) == (True, result.cost)
    assert bisimilar(theirs, ic.fsm.to_aalpy(ic.fsm.from_aalpy(theirs)))


def test_aalpy_symbols_are_never_free():
    from aalpy.automata import MealyMachine

    setup = {"a": {0: ("-", "b")}, "b": {0: (None, "c")}, "c": {0: ("1", "a")}}
    smallest = minimize(MealyMachine.from_state_setup(setup)).machine
    assert smallest.execute_sequence(smallest.initial_state, [0] * 4) == ["-", None, "1", "-"]
