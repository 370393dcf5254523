"""Large machines, of sizes at which trying all pairs of states would not end."""

from itertools import product
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from implicit_cover.fsm import Controller, Dfa, Machine, MooreMachine, WrongMachine, check, minimize
from implicit_cover.fsm.checkers.pairs import PairWalk
from implicit_cover.fsm.controllers import routes
from tests.fsm.test_controllers import controller_of, fewest_states, tables

SIZE = 2000


def chain(kind, length):
    """Only the last state gives 1, and it starts. So each other state needs its own partner."""
    moves = [(at, min(at + 1, length)) for at in range(length + 1)]
    if kind == "dfa":
        return Dfa.from_rows([("x", *move) for move in moves], [length], length)
    if kind == "partial dfa":
        return Dfa.from_rows([("x", *move) for move in moves[:-1]], [length], length)
    if kind == "moore":
        outputs = {at: str(int(at == length)) for at, _ in moves}
        return MooreMachine.from_rows([("-", *move) for move in moves], outputs, length)
    rows = [("-", at, to, str(int(at == length))) for at, to in moves]
    return (Machine if kind == "mealy" else Controller).from_rows(rows, length)


@pytest.mark.parametrize("kind", ["dfa", "partial dfa", "moore", "mealy", "controller"])
def test_checking_all_states_tries_no_pair_in_vain(kind):
    with patch.object(PairWalk, "failure", autospec=True, side_effect=PairWalk.failure) as walks:
        check(chain(kind, SIZE), chain(kind, SIZE + 1), "all")
        with pytest.raises(WrongMachine, match="no state of the answer fits: from state 0"):
            check(chain(kind, SIZE), chain(kind, SIZE - 1), "all")
    assert walks.call_count < 10


@st.composite
def dfas(draw):
    count = draw(st.integers(1, 3))
    targets = st.none() | st.integers(0, count - 1)
    rows = [
        (x, at, to) for at, x in product(range(count), "ab") if (to := draw(targets)) is not None
    ]
    # A spare state makes sure that both letters are known.
    rows += [(letter, "spare", "spare") for letter in "ab"]
    states = {0, *(state for row in rows for state in row[1:])}
    accepting = [state for state in sorted(states, key=str) if draw(st.booleans())]
    rows += [("a", "start", 0)]
    return Dfa.from_rows(rows, accepting, 0, missing=draw(st.sampled_from(["reject", "free"])))


@given(dfas(), dfas())
def test_all_states_pass_just_if_each_passes_with_some_state(machine, answer):
    def passes(*arguments):
        try:
            check(machine, answer, *arguments)
        except WrongMachine:
            return False
        return True

    def needs_no_state(state):
        words = (word for length in range(6) for word in product("ab", repeat=length))
        return answer.missing == "reject" and not any(machine.run(w, state)[-1] for w in words)

    assert passes("all") == (
        passes("reset")
        and all(
            needs_no_state(state) or any(passes("reset", {new: [state]}) for new in answer.states)
            for state in machine.states
        )
    )


@pytest.mark.parametrize("free", ["", "-"])
def test_a_complete_deterministic_controller_needs_only_refinement(free):
    size = 10 * SIZE
    rows = [
        (given, at, (at + 1) % size, f"{int(at % (size // 2) == 0)}{free}")
        for at in range(size)
        for given in (["0", "1"] if at < size // 2 else ["-"])
    ]
    result = minimize(Controller.from_rows(rows, 0))
    assert (result.status, result.cost, result.engine) == ("optimal", size // 2, "refinement")


def test_so_does_one_whose_outputs_copy_its_inputs():
    words = list(map("".join, product("01", repeat=6)))
    rows = [(word, at, (at + 1) % 4, f"{word}{at % 2}") for at in range(4) for word in words]
    controller = Controller.from_rows([*rows, (words[0], 0, 1, f"{words[0]}0")], 0)
    result = minimize(controller)
    assert (bool(controller.sets.tied), result.cost, result.engine) == (True, 2, "refinement")


@given(tables(most=3), st.sampled_from(["all", "reset"]))
def test_merging_equivalent_states_first_keeps_the_optimum(table, keep):
    count = len(table) // 2
    doubled = {
        (state + copy, given): {output: to + count - copy for output, to in own.items()}
        for (state, given), own in table.items()
        for copy in (0, count)
    }
    with patch.object(routes, "_SMALL_STATES", 0):
        result = minimize(controller_of(doubled), keep=keep)
    roots = set(range(count)) if keep == "all" else {0}
    assert (result.status, result.cost) == ("optimal", fewest_states(table, roots))
