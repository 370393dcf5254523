import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from implicit_cover import InputError, read, write
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.fsm import Machine, WrongMachine, check, minimize
from tests.machine_referee import machines, realizes, table_of


def assert_verdict(machine, answer, keep):
    if realizes(answer, machine, keep):
        check(machine, answer, keep)
        return
    with pytest.raises(WrongMachine) as caught:
        check(machine, answer, keep)
    wrong = caught.value
    wanted = machine.run(wrong.inputs, wrong.state)[-1]
    given = answer.run(wrong.inputs, str(wrong).split("but from ")[1].split()[0])[-1]
    assert any(value not in ("-", other) for value, other in zip(wanted, given, strict=True))


@settings(max_examples=200)
@given(machines(2, widths=(2, 1)), machines(widths=(2, 1)), st.sampled_from(["all", "reset"]))
def test_the_checker_agrees_with_brute_force(machine, answer, keep):
    assert_verdict(machine, answer, keep)


@given(machines(), st.integers(0, 99), st.sampled_from(["all", "reset"]))
def test_the_checker_judges_an_answer_that_lacks_a_row(machine, at, keep):
    smaller = minimize(machine).machine
    rows = list(smaller.rows())
    if len(rows) > 1:
        del rows[at % len(rows)]
        assert_verdict(machine, Machine.from_rows(rows, smaller.reset, states=smaller.states), keep)


def test_a_false_mapping_is_rejected():
    machine = Machine.from_rows([("0", "a", "a", "0"), ("0", "b", "b", "1")])
    with pytest.raises(WrongMachine):
        check(machine, machine, mapping={"a": ["b"]})


def test_symbols_are_compared_by_name_and_not_by_code():
    rows = [("coin", 0, 0, "thanks"), ("push", 0, 0, "alarm")]
    machine = Machine.from_rows(rows)
    check(machine, Machine.from_rows([("kick", 0, 0, "ouch"), *reversed(rows)]))
    with pytest.raises(WrongMachine, match="inputs push must end with the output alarm"):
        check(machine, Machine.from_rows([rows[0], ("push", 0, 0, "silence")]))
    with pytest.raises(WrongAnswer, match="has 2 inputs, not 1"):
        check(machine, Machine.from_rows([("00", 0, 0, "0")]))


@given(machines())
def test_a_graph_holds_the_whole_machine(machine):
    back = Machine.from_graph(machine.to_graph())
    assert (back.states, back.reset) == (machine.states, machine.reset)
    assert table_of(back) == table_of(machine)


def test_a_graph_may_have_labels():
    graph = networkx.DiGraph([(1, 2, {"label": "a / x"}), (2, 1, {"label": "a/y"})])
    assert Machine.from_graph(graph).run("aaa") == ["x", "y", "x"]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Machine.from_rows([]), "no states"),
        (lambda: Machine.from_rows([("0", "a", "b")]), "row 1 is not"),
        (lambda: Machine.from_rows([("0", "a", "b", "1")], "c"), "reset state c"),
        (lambda: Machine.from_rows([("0-", 1, 1, "1"), ("1", 1, 1, "1")]), "differs in width"),
        (lambda: Machine.from_rows([("0", 1, 1, "1")], input_names="ab"), "2 names for 1"),
        (
            lambda: Machine.from_rows([("-", "a", "a", "1"), ("1", "a", "b", "1")]),
            "goes to b in row 2, but to a in row 1",
        ),
        (
            lambda: Machine.from_traces([[("a", "x")], [("a", "y")]]),
            "gives y in step 1 of trace 2, but x in step 1 of trace 1",
        ),
        (lambda: Machine.from_graph(networkx.DiGraph([(1, 2)])), "has no input"),
        (lambda: Machine.from_rows([("0", "a", "b", "1")]).run("2"), "not an input"),
    ],
)
def test_a_bad_machine_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize("symbols", [(1, 0), (True, False), (1,)])
def test_the_symbols_0_and_1_are_written_as_those_bits(symbols, tmp_path):
    machine = Machine.from_rows([(symbol, "a", "a", symbol) for symbol in symbols])
    write(machine, tmp_path / "m.kiss2")
    written = read(tmp_path / "m.kiss2")
    assert list(written.rows()) == [(f"{bit:d}", "a", "a", f"{bit:d}") for bit in symbols]
    check(machine, written)
