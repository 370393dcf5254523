"""Products, soft constraints, odd weights, and the answers and needs of other solvers."""

import itertools
import re
import shutil
import subprocess
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import WCNF

import implicit_cover as ic
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.files.text import source_of
from implicit_cover.tables.verdict import cost_of_answer
from tests.tables.test_formats import meaning, parse, render
from tests.tables.test_opb import RELATIONS
from tests.tables.test_programs import solutions

LITERALS = st.sampled_from([1, 2, 3, -1, -2, -3])
TERMS = st.lists(
    st.tuples(st.integers(-3, 3), st.lists(LITERALS, min_size=1, max_size=2)), max_size=2
)
CONSTRAINTS = st.tuples(
    st.none() | st.integers(0, 4), TERMS, st.sampled_from(list(RELATIONS)), st.integers(-1, 2)
)
POINTS = [set(point) for point in itertools.product((1, -1), (2, -2), (3, -3))]
PLAN = "max: 2.5 north -3 CL01 +4 ~x1;\n2 north +3 CL01 +2 x1 >= 4;\n+1 north +1 CL01 <= 1;\n"


def verdict(table, answer):
    try:
        return cost_of_answer(table, source_of(answer.encode()), "given")
    except WrongAnswer as wrong:
        return str(wrong)


@given(st.lists(CONSTRAINTS, max_size=2), st.none() | st.integers(0, 6), st.sampled_from(" *"))
def test_products_and_soft_constraints_mean_what_they_say(constraints, top, times):
    lines = [f"soft: {'' if top is None else top} ;", "+0 x1 +0 x2 +0 x3 >= 0 ;"]
    for penalty, terms, relation, bound in constraints:
        products = (
            times.join([f"{weight:+}", *(f"{'~' * (at < 0)}x{abs(at)}" for at in factors)])
            for weight, factors in terms
        )
        mark = "" if penalty is None else f"[{penalty}]"
        lines.append(f"{mark} {' '.join(products)} {relation} {bound} ;")
    expected = {}
    for point in POINTS:
        broken = [
            penalty
            for penalty, terms, relation, bound in constraints
            if not RELATIONS[relation](sum(w for w, each in terms if point >= set(each)), bound)
        ]
        if None not in broken and (top is None or sum(broken) < top):
            expected[frozenset(f"x{at}" for at in point if at > 0)] = sum(broken)
    assert solutions(parse("\n".join(lines), "opb")) == expected


@pytest.mark.native
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["h", "2", "-3", "0.25", "-1.5", "1e-2"]),
            st.lists(LITERALS, max_size=3),
        ),
        max_size=4,
    ),
    st.booleans(),
)
def test_weights_may_be_decimal_and_negative(clauses, has_header):
    clauses = [("h", [1, -1, 2, 3]), *clauses]
    text = "".join(" ".join([weight, *map(str, row), "0\n"]) for weight, row in clauses)
    if has_header:
        text = f"p wcnf 3 {len(clauses)} 9.5\n" + text.replace("h", "9.5")
    formula = WCNF()
    formula.hard = [row for weight, row in clauses if weight == "h"]
    formula.soft = [row for weight, row in clauses if weight != "h"]
    formula.wght = [float(weight) for weight, _ in clauses if weight != "h"]
    expected = {}
    for point in POINTS:
        broken = [weight for weight, row in clauses if point.isdisjoint(row)]
        if "h" not in broken:
            expected[frozenset(at for at in point if at > 0)] = sum(map(Decimal, broken))
    assert solutions(parse(text, "wcnf")) == expected
    assert solutions(ic.Table.from_formula(formula)) == expected


@pytest.mark.parametrize("text", ["1 2\n1.5 .25\n2 1 2\n", "1 2\n1.5 1 1\n.25 1 1\n"])
def test_or_library_costs_may_be_decimal(text):
    assert meaning(parse(text)) == [None, 0.25, 1.5, 1.75]


def test_written_opb_is_in_the_competitions_grammar():
    lines = [line for line in render(parse(PLAN), "opb").splitlines() if line[0] != "*"]
    assert re.fullmatch(r"min:( [-+]\d+ x\d)+ ;", lines[0])
    assert all(re.fullmatch(r"([-+]\d+ x\d )+>= -?\d+ ;", line) for line in lines[1:])


@pytest.mark.parametrize("name", ["plan.opb", "plan.lp", "plan.mps"])
def test_scip_finds_our_optimum_in_what_we_write(tmp_path, name):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    ic.write(parse(PLAN), tmp_path / name)
    model.readProblem(str(tmp_path / name))
    model.optimize()
    assert model.getObjVal() == pytest.approx(2.5)
    model.writeProblem(str(tmp_path / f"its-{name}"), genericnames=True, verbose=False)
    assert max(solutions(ic.read(tmp_path / f"its-{name}")).values()) == 2.5


@pytest.mark.skipif(not shutil.which("clasp"), reason="needs clasp")
def test_check_accepts_what_a_competition_solver_says_of_our_file(tmp_path):
    ic.write(parse(PLAN), tmp_path / "plan.opb")
    # clasp 3.3 knows only the header of before 2024.
    text = re.sub(r" #equal=.*", "", (tmp_path / "plan.opb").read_text())
    said = subprocess.run(["clasp"], input=text, capture_output=True, text=True).stdout
    assert verdict(ic.read(tmp_path / "plan.opb"), said) == 2.5


SETS = "p hs 5 2\n1 2\n3 4\n"
CLAUSES = "h 1 2 0\nh 4 0\n1 -1 0\n5 -2 0\n"
GAPS = "* #variable= 3 #constraint= 1\nmin: +1 x1 +2 x3 ;\n+1 x1 x3 >= 1 ;\n"


@pytest.mark.parametrize(
    ("problem", "answer", "said"),
    [
        (SETS, "c found\n2\n1\n4\n", "2"),
        (SETS, "3\n1\n4\n5\n", "3"),
        (SETS, "1\n4\n", "row 1 is not satisfied"),
        (SETS, "3\n1\n4\n", "the first line gives the size 3"),
        (SETS, "1 4\n", "2"),
        (CLAUSES, "v 0 1 0 1\n", "5"),
        (CLAUSES, "v 1 0 1 0\n", "row 2 is not satisfied"),
        (CLAUSES, "1 3 4\n", "1"),
        (GAPS, "o 3\nv x1 x2 x3\n", "3"),
        (GAPS, "x1 -x2 x3\n", "3"),
        (GAPS, "x1 x3 x4\n", "the table has no column 'x4'"),
        (PLAN, "v x1 -x2 x3\n", "2.5"),
    ],
)
def test_check_reads_the_answers_of_other_tools(problem, answer, said):
    assert str(verdict(parse(problem), answer)).startswith(said)


def test_a_column_of_remarks_is_no_column(caplog):
    assert parse("job,a,Who,b\nr,x,ask Ann,\ns,,,x\n", "csv").names == ("a", "b")
    assert "file:1: 'Who' holds remarks" in caplog.text
    with pytest.raises(ic.InputError, match="'yes' in column 'b'"):
        parse("job,a,b\nr,x,yes\n", "csv")


def test_a_carriage_return_in_a_name_survives_csv():
    table = ic.Table.from_sets({"a\rb": ["r\r"], "c\r": ["s\r\nt"]})
    again = parse(render(table, "csv"), "csv")
    assert (again.names, again.row_names) == (table.names, table.row_names)


@pytest.mark.parametrize(
    ("format", "text"), [("wcnf", ""), ("cnf", "\n"), ("opb", "* none\n"), ("wcnf", "c none\n")]
)
def test_a_file_with_nothing_in_it_gets_a_warning(format, text, caplog):
    assert parse(text, format).column_count == 0
    assert "file:1: the file " in caplog.text


def test_sets_and_costs_may_be_lists():
    assert ic.solve(ic.Table.from_sets([{1, 2}, {2, 3}, {1, 2, 3}], [1, 1, 3])).selected == [0, 1]
    with pytest.raises(ic.InputError, match="set 0 is 1"):
        ic.Table.from_sets([1, 2])
