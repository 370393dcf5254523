"""Learning from labelled words and traces."""

import json
import random
from itertools import count, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.search import Search
from implicit_cover.fsm import (
    Dfa,
    Machine,
    MooreMachine,
    Sample,
    WrongMachine,
    check,
    folding,
    minimize,
)
from tests.referee import command

KINDS = {"dfa": Dfa, "moore": MooreMachine, "mealy": Machine}
LABELLED = st.dictionaries(st.text("ab", min_size=1, max_size=4), st.booleans(), max_size=7)


def fewest_states(labelled, kind):
    """Tries every table of next states. The outputs then follow, if they do not clash."""
    for size in count(1):
        for targets in product(range(size), repeat=2 * size):
            outputs = {}
            for word, label in labelled.items():
                state = 0
                for letter in word:
                    step = 2 * state + "ab".index(letter)
                    state = targets[step]
                if outputs.setdefault(step if kind == "mealy" else state, label) != label:
                    break
            else:
                return size
    return None


@pytest.mark.native
@given(LABELLED, st.sampled_from(list(KINDS)), st.sampled_from(["auto", "auto", "sat"]))
def test_the_smallest_machine_that_explains_the_words(labelled, kind, engine):
    result = minimize(Sample.from_words(labelled, kind), engine)
    assert type(result.machine) is KINDS[kind]
    assert (result.status, result.cost) == ("optimal", fewest_states(labelled, kind))
    assert {word: result.machine.run(word)[-1] for word in labelled} == labelled


@pytest.mark.native
@given(
    LABELLED.filter(len),
    st.sampled_from(
        [
            folding.from_above,
            lambda tree, *more: folding.from_below(tree._replace(clique=tree.nodes[-1:]), *more),
            folding.by_evidence,
        ]
    ),
)
def test_each_search_on_a_tree_is_right_alone(labelled, run):
    tree, fewest = Sample.from_words(labelled, "mealy").tree, fewest_states(labelled, "mealy")
    search = Search()
    search.prove(fewest if run is folding.by_evidence else 1)
    with search.running():
        run(folding.tree_of(tree), None, search)
    assert (search.lower, search.upper) == (fewest, fewest)


def words_of_a_random_dfa(states, words):
    draw = random.Random(1)
    moves = [[draw.randrange(states) for _ in "01"] for _ in range(states)]
    for _ in range(words):
        word, state = [draw.randrange(2) for _ in range(draw.randrange(12))], 0
        for letter in word:
            state = moves[state][letter]
        yield word, state % 2


@pytest.mark.native
def test_evidence_finds_the_hidden_dfa_without_a_clique():
    result = minimize(Sample.from_words(words_of_a_random_dfa(20, 1500)), time_limit=20)
    assert result.status == "optimal"
    assert 10 < result.cost <= 20
    assert not result.machine.is_partial


def test_a_stopped_run_still_explains_the_sample():
    sample = Sample.from_words(words_of_a_random_dfa(20, 100))
    result = minimize(sample, time_limit=0)
    assert result.status == "feasible"
    check(sample, result.machine)


def test_a_label_is_never_a_step():
    with pytest.raises(ic.InputError, match="from_words"):
        Machine.from_traces([("ab", "ok")])
    assert minimize(Sample.from_words([("ab", "ok"), ("a", "no")])).machine.run("ab")[-1] == "ok"
    with pytest.raises(ic.InputError, match="gives no in pair 3, but ok in pair 1"):
        Sample.from_words([("ab", "ok"), ("a", "no"), ("ab", "no")])


def test_the_checker_shows_the_word():
    sample = Sample.from_words({"": True, "ab": False, "b": True})
    with pytest.raises(WrongMachine) as wrong:
        check(sample, Dfa.from_rows([("a", 0, 0), ("b", 0, 0)], [0]))
    assert wrong.value.inputs == ["a", "b"]


FILES = {
    "5 2\n1 0\n0 1 0\n1 2 0 0\n-1 2 1 1\n1 1 1\n": (Dfa, 2),
    "3 2\nlow 1 up\nhigh 2 up up\nidle 0\n": (MooreMachine, 3),
    "# a gate\npush/no coin/ok push/ok push/no\ncoin / ok, coin, push/ok\n": (Machine, 2),
    '/dark tap/lit "long tap"/lit tap/dark\n': (MooreMachine, 2),
    "SYN(V,0)/ACK(V,V,0) RST/-\n": (Machine, 1),
}


@pytest.mark.parametrize("text", FILES)
def test_files_are_known_by_content_and_written_again(tmp_path, text):
    (path := tmp_path / "sample.txt").write_text(text)
    result = minimize(sample := ic.read(path))
    assert (type(result.machine), result.cost) == FILES[text]
    ic.write(sample, tmp_path / "again.traces")
    assert minimize(ic.read(tmp_path / "again.traces")).cost == result.cost
    for extension in ("dot", "kiss2", "hoa"):
        ic.write(result.machine, answer := tmp_path / f"answer.{extension}")
        check(sample, ic.read(answer))
    assert "<svg" in result._repr_html_()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("s.abbadingo", "2 2\n1 1 0\n0 1 0\n", ":3: the word 0 gives 0 here, but 1 on line 2"),
        ("s.txt", "3 2\n1 1 0\n0 2 0\n1 0\n", ":3: the word has 1 letters, not 2"),
        ("s.abbadingo", "1 1 0\n", ":1: the first line must give"),
        ("s.traces", "a/x b/y\n\na/x b/z\n", ":3: the word a b gives z here, but y on line 1"),
        ("s.traces", "a/x b/y/z\n", ":1: 'b/y/z' is no step"),
        ("s.traces", "a b\n", "shows no output"),
    ],
)
def test_bad_samples_are_refused_by_line(tmp_path, name, text, cause):
    (path := tmp_path / name).write_text(text)
    with pytest.raises(ic.InputError, match=cause):
        ic.read(path)


def test_a_rail_file_is_no_sample(tmp_path):
    (path := tmp_path / "table.txt").write_text("2 3\n1 1 1\n1 1 2\n1 2 1 2\n")
    assert isinstance(ic.read(path), ic.Table)


def test_a_batch_saves_a_dfa_that_aalpy_loads(tmp_path):
    from aalpy.utils import load_automaton_from_file

    ic.write(Sample.from_words({(0,): False, (0, 0): True, (1,): True}), tmp_path / "s.abbadingo")
    run = command("batch", "fsm", tmp_path / "s.abbadingo", "--save", tmp_path)
    dfa = load_automaton_from_file(tmp_path / "s.dot", "dfa")
    assert (json.loads(run.stdout)["cost"], dfa.is_input_complete()) == (2, True)
    assert dfa.execute_sequence(dfa.initial_state, [0, 0]) == [False, True]
