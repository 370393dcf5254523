import itertools
import operator
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.files.text import source_of
from implicit_cover.tables.formats import opb

RELATIONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}
TERMS = st.lists(
    st.tuples(st.integers(-4, 4), st.booleans(), st.integers(0, 3)), min_size=1, max_size=4
)
CONSTRAINTS = st.tuples(TERMS, st.sampled_from([">=", ">=", "<=", "<=", "="]), st.integers(-2, 3))


def parse(text):
    return opb.parse(source_of(text.encode(), "test.opb"), Options())


def spelled(terms):
    return " ".join(f"{weight:+} {'~' * negated}x{at}" for weight, negated, at in terms)


def total(terms, values):
    return sum(weight for weight, negated, at in terms if values[at] != negated)


@settings(max_examples=40)
@given(
    st.sampled_from([min, max]),
    TERMS,
    st.lists(CONSTRAINTS, max_size=3),
    st.sampled_from(["branch", "path", "product"]),
)
def test_a_file_its_copy_and_its_core_have_the_true_optimum(best, objective, constraints, engine):
    objective += [(0, False, at) for at in range(4)]
    lines = [f"{best.__name__}: {spelled(objective)} ;"]
    lines += [f"{spelled(terms)} {relation} {bound};" for terms, relation, bound in constraints]
    totals = [
        total(objective, values)
        for values in itertools.product((False, True), repeat=4)
        if all(RELATIONS[r](total(terms, values), bound) for terms, r, bound in constraints)
    ]
    expected = best(totals, default=None)
    table = parse("\n".join(lines))
    result = ic.solve(parse(opb.render(table)), engine, count=True)
    assert (result.cost, result.count) == (expected, totals.count(expected))
    assert ic.solve(parse(opb.render(ic.reduce(table).to_table())), "path").cost == expected


def test_loose_spelling():
    table = parse(
        "* note\nMIN : - 1.5 x1 + x2\n +2 ;\n-1x1>=-1; 10000000000000000000 x2 >= + 1 ; * end"
    )
    result = ic.solve(table, "path")
    assert (result.cost, result.selected) == (Decimal("1.5"), ["x1", "x2"])


def test_names_that_opb_does_not_allow_come_back_from_comments():
    table = ic.Table.from_clauses([[1, 2]])
    text = opb.render(ic.Table(table.starts, table.literals, (1, 1), ("a;\n+9 b", "x1")))
    assert "min: +1 x1 +1 x2 ;" in text
    assert parse(text).names == ("a;\n+9 b", "x1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("min: +1 x1 ;\n[2] +1 x1 >= 1 ;", "2: a soft constraint cannot go with"),
        ("+1 x1 * >= 1 ;", "1: nothing follows"),
        ("+1 x1 >= 1 ;\n+1 x2 >= 1", "2: the last statement"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", "1: expected a number and ';'"),
        ("\n+1 x1 > 0 ;", "2: expected a term"),
        ("+1 x1 ;", "1: a constraint needs"),
        ("min: ;\nmax: ;", "2: this is a second objective"),
        (f"\nmin: {'9' * 5000} x1 ;", "2: .* beyond the limit"),
    ],
)
def test_bad_files_are_refused_with_their_line(text, message):
    with pytest.raises(ic.InputError, match=f"test.opb:{message}"):
        parse(text)
