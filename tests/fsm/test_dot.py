"""DOT as people, AALpy and LearnLib write it, and the way of symbols through our files."""

import random
import shutil
import subprocess

import pytest

import implicit_cover as ic
from implicit_cover.fsm import Machine, check, minimize
from implicit_cover.fsm.formats import dot, kiss2
from tests.fsm.test_formats import parse

LEARNT = '__start0 [shape=none, label=""]; __start0 -> p;'
SYMBOLS = [
    *("0", "1", "00", "01", "-", "1-", "a", "a ", " a", "a,b", "b", "x & y", "&amp;", "&#38;"),
    *("<b>", "a|b", "f(1,2)", "c\\d", "c\\nd", "é", "# ;", "[0]", "a->b"),
]
TO_THE_LETTER = {"dashes": "symbols", "lenient": True}
SLASHED = ["/", "a/b", "ok / closed"]


def rows_of(body):
    return {" ".join(row) for row in parse(f"digraph {{ {body} }}").rows()}


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        ('p -> q [label="a/x, b/y"]', {"a p q x", "b p q y"}),
        (LEARNT + r'p -> p [label="a/x\lb/y,z\l"]', {"a p p x", "b p p y,z"}),
        (LEARNT + 'p -> p [label="a/x, b/y"]; p -> p [label="b/z"]', {"a p p x, b/y", "b p p z"}),
        ('p -> q [label="a/x\n b/y"]', {"a p q x", "b p q y"}),
        ('p -> q [label="a,b/x"]; q -> q [label="a/y"]', {"a p q x", "b p q x", "a q q y"}),
        ('p -> q [label="f(1,2)/g(3,4), h"]', {"f(1,2) p q g(3,4), h"}),
        ('p -> q [label="a/x / y"]', {"a p q x / y"}),
        ("p -> q [label=<a | b<br />x / &lt;y&gt;>]", {"a p q x / <y>", "b p q x / <y>"}),
        ("p -> q [label=<<b>a</b>/x<br/>b/y>]", {"a p q x", "b p q y"}),
        ("p -> q [label=<<table><tr><td>a</td><td>/</td><td>x</td></tr></table>>]", {"a p q x"}),
        ('"p" + "1" -> q [label="a/" + "x"]', {"a p1 q x"}),
        ('p, q -> subgraph { r } [label="a/x"]', {"a p r x", "a q r x"}),
        ('subgraph s { p } subgraph s { q } -> r [label="a/x"]', {"a p r x", "a q r x"}),
        ('{ edge [label="b/y"] } edge [label="a/x"]; p:n:e -> q', {"a p q x"}),
        ('p -> q [label="a/x"]; q -> p [style=invis]', {"a p q x"}),
    ],
)
def test_labels_and_grammar(body, rows):
    assert rows_of(body) == rows


@pytest.mark.parametrize(
    "start", ["go -> q", 'go [shape=point]; go -> q [label="start"]', '"" -> q', "q [initial=true]"]
)
def test_the_start_marker_may_have_any_name(start):
    machine = parse(f'digraph {{ p -> q [label="a/x"]; {start} }}')
    assert (machine.states, machine.reset) == (("p", "q"), "q")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('digraph {\np -> q [label="a/x, b, c/y"] }', "'b' may be an input or part of an output"),
        ('digraph { p -> p [label="a/y"]\np -> q [label="a,b/x"] }', "one input or several"),
        ('strict digraph { p -> q [label="a/x"]\np -> q [label="b/x"] }', "remove 'strict'"),
        ('digraph {\np -> q [label="a/x", dir=back] }', "drawn against"),
        ("digraph {\n" + "{" * 500, "nest over"),
        ("// c17\nmodule c17(a, y);\n", "a netlist"),
    ],
)
def test_what_could_be_misread_is_refused(text, cause, caplog):
    with pytest.raises(ic.InputError, match=f"m:2: .*{cause}"):
        parse(text)
    assert not caplog.text


def test_a_list_added_to_our_own_file_is_a_list():
    text = dot.render(Machine.from_rows([("a", "p", "p", "x")]))
    assert parse(text.replace("a/x", "a/x, b/y")).run("ab") == ["x", "y"]
    assert parse(dot.render(Machine.from_rows([("a", "p", "p", "x, b/y")]))).run("a") == ["x, b/y"]


def test_an_overlong_reference_stays_text():
    assert len(rows_of(f"p -> q [label=<a/&#{'9' * 5000};>]").pop()) > 5000


def test_a_dash_is_a_dont_care_unless_a_learner_wrote_it(tmp_path):
    edges = 'p -> q [label="a/-"]; q -> p [label="a/1"]'
    assert minimize(parse(f"digraph {{ {edges} }}")).cost == 1
    (tmp_path / "m.dot").write_text(f"digraph {{ {LEARNT} {edges} }}")
    with pytest.raises(ic.InputError, match="dashes=free or --set dashes=symbols"):
        ic.read(tmp_path / "m.dot")
    assert minimize(ic.read(tmp_path / "m.dot", options={"dashes": "symbols"})).cost == 2
    assert minimize(ic.read(tmp_path / "m.dot", options={"dashes": "free"})).cost == 1


def test_references_in_our_own_files_are_decoded_and_not_written_again():
    machine = parse(
        'digraph machine {\n"p&#47;" [label="p&#47;"];\n'
        '"p&#47;" -> "p&#47;" [label="a,b&#32;/x&#38;y&#47;z"];\n}\n'
    )
    assert list(machine.rows()) == [("a,b ", "p/", "p/", "x&y/z")]
    assert 'label="a,b /x&y/z"' in dot.render(machine)
    assert list(parse(dot.render(machine)).rows()) == list(machine.rows())


def test_aalpy_gets_back_a_bisimilar_machine(tmp_path):
    utils = pytest.importorskip("aalpy.utils")
    for seed in range(150):
        rng = random.Random(seed)
        pool = SYMBOLS[:6] if seed % 3 == 0 else SYMBOLS
        inputs, outputs = rng.sample(pool, rng.randint(1, 4)), rng.sample(pool + SLASHED, 2)
        states = [f"s{at}" for at in range(rng.randint(1, 5))]
        setup = {
            state: {given: (rng.choice(outputs), rng.choice(states)) for given in inputs}
            for state in states
        }
        if len({int(at) if at.isdigit() else at for at in inputs}) < len(inputs):
            continue  # AALpy takes 0 and 00 for one number
        theirs = pytest.importorskip("aalpy.automata").MealyMachine.from_state_setup(setup)
        utils.save_automaton_to_file(theirs, tmp_path / "machine")
        machine = original = ic.read(tmp_path / "machine.dot", options=TO_THE_LETTER)
        if seed % 2:
            machine = parse(kiss2.render(machine))
        ic.write(minimize(machine).machine if seed < 50 else machine, tmp_path / "ours.dot")
        both = (
            utils.load_automaton_from_file(tmp_path / at, "mealy")
            for at in ("machine.dot", "ours.dot")
        )
        assert utils.bisimilar(*both), seed
        check(original, ic.read(tmp_path / "ours.dot"))


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_reads_what_we_write():
    rows = [(text, text, "node", f'{text}"\\') for text in SYMBOLS + SLASHED]
    text = dot.render(Machine.from_rows(rows))
    shown = subprocess.check_output(["dot", "-Tcanon"], input=text, text=True)
    assert set(parse(shown).rows()) == set(rows)


def test_symbols_that_no_longer_fit_the_rows_are_left_out(caplog):
    text = kiss2.render(Machine.from_rows([(given, "p", "p", "1") for given in "abc"]))
    assert parse(text).inputs.symbols == ("a", "b", "c")
    assert parse(text.replace(".e", "11 p p 1")).inputs.symbols == ()
    assert "the input symbols do not fit" in caplog.text


@pytest.mark.parametrize(("wanted", "given"), [("ok", "err"), ("1", "err"), ("ok", "1")])
def test_check_names_both_outputs(wanted, given):
    old, new = (Machine.from_rows([("a", "p", "p", output)]) for output in (wanted, given))
    with pytest.raises(
        ic.WrongAnswer, match=f"output {wanted}, but from p the answer gives {given}"
    ):
        check(old, new)
