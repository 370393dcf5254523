"""Labels and marks in DOT that mean more than a letter."""

import pytest

import implicit_cover as ic
from implicit_cover.fsm import check, minimize
from tests.test_doubts import parse

LEARNT = '__start0 [shape=none, label=""]; __start0 -> p;'


def automata(first, second, marker="go -> p;"):
    """A DFA, a Moore machine and a Mealy machine, whose two states have different labels."""
    for nodes, output in (
        ("q [shape=doublecircle]", ""),
        ('p [label="p|0"]; q [label="q|1"]', ""),
        ("", "/x"),
    ):
        edges = f'p -> q [label="{first}{output}"]\nq -> p [label="{second}{output}"]'
        yield f"digraph {{ {marker} {nodes}\n{edges} }}"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *(("a", guard) for guard in ("a & b", "a && !b", "a | b", "!b", "~b", "b'", "a or b")),
        *(("a", wild) for wild in ("*", "else", "true", "Σ", "-", "ε", "<eps>", "a:b", "a b")),
        *(("5", span) for span in ("[0-9]", "0-9", "1..12", "a-zA-Z", "[^a]", "{4,5}", r"\d")),
        ("n < 3", "n >= 2"),
        ("a=1", "b=0"),
        ("10", "1X"),
        ("a", "1"),
    ],
)
def test_a_label_that_is_no_letter_is_refused_unless_the_user_says_so(first, second):
    for text in (*automata(first, second), *automata(first, second, LEARNT)):
        with pytest.raises(ic.InputError, match=r"^f:[23]: .*--set (labels|dashes)="):
            parse(text)
        assert len(parse(text, labels="whole", dashes="symbols").inputs.symbols) == 2


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("?ask", "!tell"),
        ("a & b", "a & !b"),
        ("x=0", "x=1"),
        ("true", "false"),
        ("SYN+ACK", "log-in"),
        ("'a'", "'b'"),
        ("+", "<="),
        ("x", "y"),
        ("ACK(V,V,0)", "."),
    ],
)
def test_labels_that_cannot_overlap_are_letters(first, second):
    for text in automata(first, second):
        assert parse(text).inputs.symbols == (first, second)


def test_guards_that_every_state_has_are_as_good_as_letters():
    edges = 'p -> q [label="a | b"]; q -> p [label="a | b"]; p, q -> q [label="!a & !b"]'
    assert minimize(parse(f"digraph {{ node [shape=doublecircle]; {edges} }}")).cost == 1


@pytest.mark.parametrize(
    ("body", "setting", "cost"),
    [
        ('p -> q [label="0X/0"]; q -> p [label="X0/1"]', "dashes=free", 2),
        ('p -> q [label="a/X"]; q -> p [label="a/1"]', "dashes=free", 1),
        ('p -> q [label="a/-"]; q -> p [label="a/10"]', "dashes=free", 1),
        ('p -> q [label="a/1"]; q -> p [label="a/!ack"]', "labels=whole", 2),
        ('p -> q [label="a,b/x"]; q -> p [label="b,c/y"]', "labels=whole", 1),
        (r'q [shape=doublecircle]; p -> q [label="0\n1"]', "labels=split", 2),
        ("p -> q [label=a]; q -> p [label=a]", "lenient=on", 1),
        (LEARNT + "p -> q [label=a]; q -> p [label=a]", "lenient=on", 1),
        ('q [shape=doublecircle]; p -> q [label="a/2"]', "lenient=on", 1),
        ('p [shape=doublecircle]; p -> p [label="a/0.5"]', "lenient=on", 1),
        ('q [shape=doublecircle, label="q/1.5"]; p -> q [label=a]', "lenient=on", 2),
        (LEARNT + 'p -> q [label="a/x"]; q -> p [label="a/ x"]', "lenient=on", 2),
    ],
)
def test_an_option_settles_the_doubt(body, setting, cost):
    with pytest.raises(ic.InputError, match=f"^f:2: .*--set {setting}"):
        parse(f"digraph {{\n{body} }}")
    assert minimize(parse(f"digraph {{ {body} }}", **dict([setting.split("=")]))).cost == cost


def test_a_double_circle_may_mark_the_start_of_a_mealy_machine():
    assert minimize(parse('digraph { p [shape=doublecircle]; p -> q [label="a/x"] }')).cost == 1


def test_a_buchi_automaton_is_no_dfa():
    with pytest.raises(ic.InputError, match="infinite words"):
        parse('digraph { label="[Büchi]"; p [peripheries=2]; p -> p [label=a] }')


def test_a_dfa_with_a_start_loses_its_unreachable_states():
    body = "p [shape=doublecircle]; p -> p [label=a]; lost -> p [label=a]"
    dfa = parse(f"digraph {{ go -> p; {body} }}")
    smallest, whole = minimize(dfa), minimize(dfa, keep="all")
    assert (smallest.cost, whole.cost, minimize(parse(f"digraph {{ {body} }}")).cost) == (1, 2, 2)
    check(dfa, smallest.machine)
    check(dfa, whole.machine)
    with pytest.raises(ic.WrongAnswer):
        check(dfa, smallest.machine, "all")
