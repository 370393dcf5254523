from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.signals import Signals
from implicit_cover.logic import LogicFunction, Term, WrongCover, check
from implicit_cover.logic.formats import pla
from tests import logic_referee as referee
from tests.logic_referee import (
    all_cubes,
    any_functions,
    functions,
    is_cover,
    parse,
    specification,
    words,
)


@pytest.mark.native
@settings(max_examples=300)
@given(any_functions(), st.sampled_from([0, 30]), st.data())
def test_the_checker_accepts_just_the_covers(function, spare, data):
    ones, zeros = specification(function)
    outputs, points_of = function.outputs.width, partial(referee.points_of, function=function)
    drawn = st.tuples(st.sampled_from(all_cubes(function)), st.sampled_from(words("01", outputs)))
    terms = data.draw(st.lists(drawn, max_size=20))
    terms = [term for term in terms if not points_of(term) & zeros] + terms[: len(terms) % 2]
    missed = sorted(ones.difference(*map(points_of, terms)))[data.draw(st.booleans()) :]
    terms += [(point, ("0" * at + "1").ljust(outputs, "0")) for point, at in missed]
    # With spare inputs in front, there are too many for a truth table.
    padded = [
        [Term("-" * spare + cube, values) for cube, values in own]
        for own in (function.terms, terms)
    ]
    wide = replace(function, inputs=Signals(spare + function.inputs.width), terms=tuple(padded[0]))
    try:
        check(wide, wide.covered_by(padded[1]))
        fault = None
    except WrongCover as wrong:
        fault = (wrong.inputs[spare:], function.output_names.index(wrong.output)), wrong.expected
    assert (fault is None) == is_cover(function, terms)
    if fault:
        row, expected = fault
        expected ^= row[1] in function.complement
        assert row in (ones if expected else zeros)
        assert any(row in points_of(term) for term in terms) != expected


@pytest.mark.parametrize(
    ("asked", "answer", "is_right"),
    [
        ("", "#.phase 0\n0- 1\n-0 1", True),
        ("", "#.phase 0\n11 1", False),
        ("", "# .phase 0\n11 1", True),
        ("", ".type r\n0- 0\n-0 0", True),
        ("", ".type r\n11 0", False),
        (".phase 0", "0- 1\n-0 1", True),
        (".phase 0", "11 1", False),
        (".phase 0", "#.phase 1\n11 1", True),
        (".phase 0", ".phase 0\n11 1", True),
        ("#.phase 0", "#.phase 0\n11 1", True),
        ("#.phase 0", "#.phase 1\n11 1", False),
    ],
)
def test_an_answer_is_checked_in_the_phase_that_it_states(asked, answer, is_right):
    function, cover = parse(f".i 2\n.o 1\n{asked}\n11 1"), parse(f".i 2\n.o 1\n{answer}")
    with nullcontext() if is_right else pytest.raises(WrongCover):
        check(function, cover)


def test_relations_are_inputs_and_share_one_with_their_negation():
    x, y = sympy.symbols("x y")
    formula = (x > 1) & sympy.Eq(y, 2) | (x > 1) & sympy.Ne(y, 2) | (x <= 1) & sympy.Eq(y, 2)
    cover = ic.logic.minimize(LogicFunction.from_sympy(formula)).cover
    assert cover.equations() == ["f = Eq(y, 2) | (x > 1)"]
    assert LogicFunction.from_sympy(x <= 1, inputs=[x <= 1]).equations() == ["f = ~(x > 1)"]


def test_truth_values_and_bit_lists_are_taken_as_sympy_has_them():
    table = LogicFunction.from_truth_table([sympy.false, sympy.true, sympy.S.One, None])
    listed = LogicFunction.from_minterms(2, [[0, 1], (True, sympy.false)], dont_cares=["11"])
    assert specification(table) == specification(listed)
    constants = LogicFunction.from_sympy({"f": 1, "g": sympy.S.Zero, "h": sympy.true})
    assert constants.equations() == ["f = 1", "g = 0", "h = 1"]


def test_the_checker_matches_signals_by_name():
    function = LogicFunction.from_terms([("10", "10")], "ab", "fg")
    check(function, LogicFunction.from_terms([("01", "01")], "ba", "gf"))
    with pytest.raises(WrongCover):
        check(function, LogicFunction.from_terms([("01", "01")]))


formulas = st.recursive(
    st.sampled_from([*sympy.symbols("a b c"), sympy.true, sympy.false]),
    lambda part: st.one_of(
        st.builds(sympy.Not, part),
        *(st.builds(kind, part, part) for kind in (sympy.And, sympy.Or, sympy.Implies)),
        *(st.builds(kind, part, part, part) for kind in (sympy.Xor, sympy.Equivalent, sympy.ITE)),
    ),
    max_leaves=8,
)


@pytest.mark.native
@given(formulas, formulas)
def test_all_sources_give_the_same_function(on, free):
    points = [dict(zip("abc", map("1".__eq__, point), strict=True)) for point in words("01", 3)]
    numbers = [[at for at in range(8) if formula.subs(points[at])] for formula in (on, free)]
    bdd = ic.bdd.manager()
    bdd.declare(*"cab")
    sets = [bdd.false, bdd.false]
    for which, own in enumerate(numbers):
        for at in own:
            sets[which] |= bdd.cube(points[at])
    table = [None if at in numbers[1] else at in numbers[0] for at in range(8)]
    expected = specification(LogicFunction.from_truth_table(table))
    assert specification(LogicFunction.from_minterms("abc", *numbers)) == expected
    assert specification(LogicFunction.from_sympy(on, free, "abc")) == expected
    assert specification(LogicFunction.from_bdd(*sets, "abc")) == expected


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: LogicFunction.from_minterms(2, [4]), "no minterm"),
        (lambda: LogicFunction.from_minterms(2, [[0, 1, 1]]), "no minterm"),
        (lambda: LogicFunction.from_minterms("aa", []), "twice"),
        (lambda: LogicFunction.from_truth_table("011"), "3 values"),
        (lambda: LogicFunction.from_truth_table([0, 7]), "not 7"),
        (lambda: LogicFunction.from_terms([("1", "1"), ("11", "1")]), "term 2"),
        (lambda: LogicFunction.from_terms([("1", "1"), ("-", "0")], kind="fr"), "1 in term 1"),
        (lambda: LogicFunction.from_sympy(sympy.Symbol("a") + 1), "no Boolean"),
        (lambda: LogicFunction.from_sympy(sympy.Symbol("a"), inputs="b"), "not among"),
        (lambda: LogicFunction.from_sympy("a & b"), "not a str"),
        (lambda: LogicFunction.from_bdd("a"), "not a str"),
        (lambda: ic.logic.minimize("f.pla"), "not a str"),
    ],
)
def test_bad_input_is_named(build, cause):
    with pytest.raises(ic.InputError, match=cause):
        build()


@given(functions())
def test_a_written_file_reads_back(function):
    named = replace(function, inputs=function.inputs.named("abcd"[: function.inputs.width]))
    assert parse(pla.render(named)) == named


@given(referee.multi_valued_functions())
def test_a_written_multi_valued_file_reads_back(function):
    assert parse(pla.render(function)) == function


def test_labels_name_the_values_and_may_wrap():
    text = ".mv 3 1 3 2\n.ilb on\n.label var=1 red\n green blue\n.label var=2 go halt\n"
    function = parse(f"{text}1|010|10\n- 101\n01")
    assert function.equations() == ["go = on & x1=green", "halt = (x1=red | x1=blue)"]


def test_kiss_makes_the_next_state_an_output():
    function = parse(".mv 4 1 -2 -2 1\n.type fr\n.ob y\n.kiss\n1 - b 0\n0 a a 1\n0 b ANY 1\n")
    assert function.terms == (("111", "100"), ("001", "011"), ("010", "--1"))
    assert function.output_names == ("next=b", "next=a", "y")
    assert ic.logic.minimize(function).selected == [("111", "100"), ("011", "011")]


def test_terms_wrap_and_have_synonyms(caplog):
    function = parse("title\n.I 3\n.o 3\n.ob f1\n.p 7\n1 2\n0|4 3 2# why\n.END\nby hand\n")
    assert (function.terms, function.output_names) == ((("1-0", "1~-"),), ("f1", "f1_", "f2"))
    assert [message.split(":")[1] for message in sorted(caplog.messages)] == ["4", "5", "9"]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("cs# a#1", ("cs#", "a#1")),
        ("a b # the two", ("a", "b")),
        ("a b# the two", ("a", "b")),
        ("#a #b", ("#a", "#b")),
        ("a b .ob y", ("a", "b")),
    ],
)
def test_a_name_may_hold_a_hash(line, names):
    function = parse(f".i 2 .o 1 # sizes\n.ilb {line}\n10 1")
    assert function.input_names == parse(pla.render(function)).input_names == names


def test_a_phase_gives_the_complement():
    cover = ic.logic.minimize(parse(".i 2\n.o 2\n.phase 01\n1- 10\n-1 11\n")).cover
    assert cover.equations() == ["~f0 = ~x0 & ~x1", "f1 = x1"]
    assert "\n#.phase 01\n" in pla.render(cover)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".i 2\n.o 1\n.type fr\n1- 1\n\n-1 0", "6: output f0 at 11 is 0 here, but 1 on line 4"),
        (".i 2\n.o 1\n111 1\n", "3: the term has 4 characters"),
        (".i 2\n.o 1\n1 1\n11 1\n", "3: the term has 2 characters"),
        (".i 2\n.o 1\n11\n.e", "3: the term has 2 characters"),
        (".i 2\n.o 1\n1x 1", "3: an input is 0, 1 or -, not 'x'"),
        (".i 2\n.o 1\n11 x", "3: an output is"),
        (".i 2\n11 1", "2: .i and .o must come before"),
        (".i 2\n.i 3", "2: .i differs"),
        (".i 99999999999", "1: .i is beyond the limit"),
        (".i 1\n.o 1\n.type d", "3: .type is one of"),
        (".i 1\n.o 1\n.phase 01", "3: .phase needs"),
        (".mv 3 1 2", "1: .mv has 1 sizes for 3 variables"),
        (".i 1\n.mv 2 1 2", "2: .mv gives all the sizes"),
        (".mv 2 0 2 1\n1- 1", "2: a multi-valued input has a 0 or 1"),
        (".mv 2 0 2 1\n.label var=0 a b c", "2: there are 3 labels for 2 values"),
        (".mv 2 0 2 1\n.label var=2 a", "2: .label starts with var="),
        (".mv 2 0 -1 1\na 1\nb 1", "3: 'b' is one symbol more than the 1 of .mv"),
        (".mv 3 0 -2 -3 1\n.kiss", "2: .kiss needs a present and a next state"),
        (".mv 2 0 3 1\n.type fr\n110 1\n011 0", "4: output f0 at 010 is 0 here, but 1 on line 3"),
        (".i 2\n.o 1\n.pair 1 (a b)", "3: .pair is for"),
        ("", "1: the file has no .i"),
    ],
)
def test_a_bad_file_is_refused_at_its_line(text, message):
    with pytest.raises(ic.InputError) as refusal:
        parse(text)
    assert str(refusal.value).startswith(f"f.pla:{message}")
