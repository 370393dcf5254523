"""LP and MPS files: what modelling tools write, against brute force, and each habit by itself."""

import itertools
import operator
import random
import re
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.files.text import source_of
from implicit_cover.tables.checker import checked_cost, cover_of
from implicit_cover.tables.formats import lp_terms
from implicit_cover.tables.verdict import cost_of_answer
from tests.tables.test_formats import parse, render

pytestmark = pytest.mark.native

RELATIONS = (operator.ge, operator.ge, operator.le, operator.le, operator.eq)
NUMBERS = [Fraction(text) for text in ("1", "1", "-1", "2", "-3", "0.1", "0.7", "1/3", "-2/3")]
NAMES = ["name", "bin", "end", "st", "free", "RHS", "e1", "x_1", "max", "bounds"]


def solutions(table):
    """The objective value of each cover, by its `selected`."""
    found = {}
    for cover in map(bytes, itertools.product((0, 1), repeat=len(table.names))):
        try:
            cost = table.objective_value(checked_cost(table, cover))
        except WrongAnswer:
            continue
        selected = table.names_in(cover)
        assert cover_of(table, selected) == cover
        found[frozenset(selected)] = cost
    return found


def random_model(seed):
    """Domains, costs, a constant, rows and a direction. Every other model is 0/1."""
    rng = random.Random(seed)
    domains = [(0, 1)] * rng.randint(2, 5)
    if seed % 2:
        domains[0] = (low := rng.randint(-3, 2)), low + rng.randint(2, 5)
    costs = [Fraction(rng.choice([-7, -2, 1, 3, 15]), rng.choice([1, 4, 10])) for _ in domains]
    point = [rng.randint(*domain) for domain in domains]
    rows = []
    for _ in range(rng.randint(1, 4)):
        members = rng.sample(range(len(domains)), rng.randint(1, len(domains)))
        terms = [(rng.choice(NUMBERS), at) for at in members]
        level = sum(weight * point[at] for weight, at in terms) + (rng.random() < 0.1)
        rows.append((terms, rng.choice(RELATIONS), level))
    return domains, costs, rng.choice([0, 4]), rows, rng.choice([min, max])


def values_by_brute_force(domains, costs, constant, rows):
    return sorted(
        constant + sum(map(operator.mul, costs, point))
        for point in itertools.product(*(range(low, high + 1) for low, high in domains))
        if all(holds(sum(w * point[at] for w, at in terms), level) for terms, holds, level in rows)
    )


def write_with_pulp(path, domains, costs, constant, rows, best):
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("p", pulp.LpMaximize if best is max else pulp.LpMinimize)
    names = random.Random(str(costs)).sample(NAMES, len(domains))
    x = [pulp.LpVariable(name, *ends, "Integer") for name, ends in zip(names, domains, strict=True)]
    problem += pulp.lpSum(float(cost) * x[at] for at, cost in enumerate(costs))
    for terms, holds, level in rows:
        problem += holds(pulp.lpSum(float(w) * x[at] for w, at in terms), float(level))
    (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(str(path))
    return 0  # it leaves the constant out


def write_with_pyomo(path, domains, costs, constant, rows, best):
    pyomo = pytest.importorskip("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x = x = pyomo.Var(
        range(len(domains)), within=pyomo.Integers, bounds=lambda _, i: domains[i]
    )
    total = constant + sum(float(cost) * x[at] for at, cost in enumerate(costs))
    model.cost = pyomo.Objective(expr=total, sense=-1 if best is max else 1)
    model.rows = pyomo.ConstraintList()
    for terms, holds, level in rows:
        model.rows.add(holds(sum(float(w) * x[at] for w, at in terms), float(level)))
    model.write(str(path), io_options={"symbolic_solver_labels": len(rows) > 2})
    return constant


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("extension", [".lp", ".mps"])
@pytest.mark.parametrize("write", [write_with_pulp, write_with_pyomo])
def test_models_of_other_tools_have_the_solutions_of_brute_force(tmp_path, write, extension):
    for seed in range(80):
        domains, costs, constant, rows, best = random_model(seed)
        path = tmp_path / f"{seed}{extension}"
        constant = write(path, domains, costs, constant, rows, best)
        table, expected = ic.read(path), values_by_brute_force(domains, costs, constant, rows)
        assert sorted(solutions(table).values()) == expected, seed
        assert table.maximize == (best is max)
        if seed < 6:
            assert ic.solve(table).cost == best(expected, default=None)


def lp(objective, rows, rest="Binaries\n a b"):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


def mps(rows, columns, rest, top=""):
    columns = f" M 'MARKER' 'INTORG'\n {columns}\n M 'MARKER' 'INTEND'"
    return f"NAME t\n{top}ROWS\n N z\n {rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


FIXED_COLUMNS = """NAME
ROWS
 N  z
 G  my row
COLUMNS
    my a      z         2              my row    1
RHS
              my row    1
BOUNDS
 BV BND       my a
ENDATA
"""
PAIR = "a z 1 r 1\n b z 2 r 1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (lp("a+2b", "0.2 a + 0.1 a + b = 0.3"), {"a": 1}),
        (lp("a + 2 b + 3", "r: 1 <= a + b <= 1"), {"a": 4, "b": 5}),
        (lp("a + 2 b", "r: a + b + 1 => 3"), {"a b": 3}),
        (lp("a + 2 b", "r: a = 0 -> b = 1\n s: a = 1 -> b <= 0"), {"a": 1, "b": 2}),
        (lp("a + 2 b", "a >= 1\nLazy Constraints\n b >= 1"), {"a b": 3}),
        (lp("p[0,-1] + q(1)", "t[a:b]: p[0,-1] - q(1) > 1", "Bin\n p[0,-1] q(1)"), {"p[0,-1]": 1}),
        (lp("a + 4 c", "a - c >= -1.5", "Bounds\n c = 2.5\n a <= 9\nBinary\n a"), {"a": 11}),
        (lp("a + 4 c", "c = 2\n a >= 1", "Binary\n a"), {"a": 9}),
        (lp("a + b", "a + b - Rg = 1", "Bounds\n Rg <= 0.5\nBinary\n a b"), {"a": 1, "b": 1}),
        (lp("z", "2 z - a = 3", "Bounds\n z free\nBinary\n a"), {"": 1.5, "a": 2}),
        (lp("k", "k - j <= 0\n j <= 2\n k - j >= 0", "General\n k j"),
         {"k=0 j=0": 0, "k=1 j=1": 1, "k=2 j=2": 2}),
        (lp("k", "2 k >= -3", "Bounds\n -1e30 <= k <= 0\nGeneral\n k"), {"k=-1": -1, "k=0": 0}),
        (lp("a", f"{10**25 + 1} a + b <= {10**25}"), {"": 0, "b": 0}),
        (lp("a", "0.30000000000000004 a + b <= 0.3"), {"": 0, "a": 1}),
        (lp("a", "12345678.3333 a >= 12345678.33333"), {}),
        (mps("G r", "a z 1 r .7\n b r .2", "RHS\n B r .1\nRANGES\n R r .6"), {"a": 1, "b": 0}),
        (mps("E r", PAIR, "RHS\n r 2\nRANGES\n r -1"), {"a": 1, "b": 2, "a b": 3}),
        (mps("L r", PAIR, "RHS\n B z -5\n C r 1"), {"": 5}),
        (mps("N y", "name z 1 y 7 $ dear", "", "OBJNAME y\n"), {"": 0, "name": 7}),
        (mps("G r", PAIR, "RHS\n B r 2\nINDICATORS\n IF r a 1"), {"": 0, "b": 2, "a b": 3}),
        (mps("G r", PAIR, "BOUNDS\n BV B a\n FX B a 1\n UP B b 0"), {"a": 1}),
        (mps("G r\nLAZYCONS\n L s", "a z 1 s 1", "BOUNDS\n LI a -1"), {"a=-1": -1, "a=0": 0}),
        ("ROWS\n N z\nCOLUMNS\n a z 1\nROWS\n G r\nCOLUMNS\n a r 1\n"
         "RHS\n r 1\nBOUNDS\n BV a\nENDATA", {"a": 1}),
        (FIXED_COLUMNS, None),
    ],
)  # fmt: skip
def test_each_habit_is_read_and_survives_conversion(text, expected):
    table = parse(text)
    wanted = {frozenset(names.split()): cost for names, cost in (expected or {}).items()}
    assert solutions(table) == ({frozenset(["my a"]): 2} if expected is None else wanted)
    for format in ("opb", "lp", "mps"):
        assert solutions(parse(render(table, format), format)) == solutions(table)


def test_a_rounded_fraction_can_be_read_literally(caplog):
    text = lp("a", "0.666666666667 a + 0.333333333334 b <= 1")
    assert frozenset("ab") in solutions(parse(text))
    assert "file:4: 0.666666666667 is read as 2/3" in caplog.text
    assert frozenset("ab") not in solutions(parse(text, fractions=False))


TERMS = st.lists(
    st.tuples(
        st.sampled_from(["+", "- ", "\n+ "]),
        st.sampled_from(["", "2", "0 ", ".5 ", "1e1 ", "3. "]),
        st.sampled_from(["a", "b", "c[-1]"]),
    ).map("".join),
    max_size=5,
).map(" ".join)
ROWS = st.tuples(
    st.sampled_from(["", "r: "]),
    TERMS,
    st.sampled_from([" >= ", "<=", "="]),
    st.sampled_from(["1", "- 2", "0.25", "0"]),
).map("".join)


@given(st.lists(ROWS, max_size=4))
def test_known_terms_are_read_as_new_ones_are(rows):
    text = lp("a", "\n ".join(rows * 2), "Binary\n a b c[-1]")
    table = parse(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lp_terms, "_PLAIN_TERM", re.compile("(?!)()()"))
        token_by_token = parse(text)
    assert (table, table.row_names) == (token_by_token, token_by_token.row_names)
    written = render(table, "mps")
    assert parse(written) == parse(re.sub(r"(?m)^( \w+ r\d+ \S+)$", r"\1 $ a comment", written))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (lp("a + [ a * b ] / 2", "a >= 1"), 2, "only linear terms"),
        (lp("a", "a >= 2 b\n - a >= -1"), 4, "only a number after >="),
        (lp("a", "a + b\n s: a >= 1"), 5, "not 's'"),
        (lp("a", "a >= 1", "Binary\n a\nSOS\n s: S1:: a:1"), 7, "'SOS' is not read"),
        (lp("a", "a >= 1", "Binary a General b"), 5, "not 'General'"),
        (lp("a", "a >= 1", "Bounds\n a <= b"), 6, "expected a bound"),
        (lp("a", "a >= 1") + "b >= 1\n", 8, "after 'End'"),
        (lp("a", "k = 1 -> a >= 1", "Bounds\n k <= 5\nGeneral\n k\nBinary\n a"), 4, "indicator k"),
        pytest.param(
            lp("a", "a >= 1", f"Bounds\n {'9' * 10**5} a"), 6, "expected a bound", id="long"
        ),
        (mps("G r", "a z 1 r", ""), 7, "each with its number"),
        (mps("G r", "a z 1 s 1", ""), 7, "'s' is not in ROWS"),
        (mps("G r", "a z 1 r one", ""), 7, "expected a number"),
        (mps("G r", PAIR, "RHS\n B r 1\n B r 2"), 12, "line 11 gave r another"),
        (mps("G r", PAIR, "QUADOBJ\n a b 1"), 11, "QUADOBJ is not read"),
        (mps("G r", PAIR, " y z 1 r 1"), 10, "y is continuous"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_line(text, line, cause):
    with pytest.raises(ic.InputError) as refusal:
        parse(text)
    assert cause in refusal.value.cause
    assert refusal.value.line == line


VANS = lp("3 vans + 2.5 a", "2 vans + a >= 5", "Bounds\n 1 <= vans <= 6\nGeneral\n vans\nBin\n a")


def test_an_integer_has_its_own_name_and_one_spelling():
    table = parse(VANS)
    result = ic.solve(table, count=True)
    assert (result.cost, result.selected, result.count) == (Decimal("8.5"), ["a", "vans=2"], 1)
    assert result.values == result.to_dict()["values"] == {"vans": 2}
    assert list(ic.optimal_covers(table)) == [ic.backbone(table).always] == [result.selected]
    for options in ({}, {"reduce": False}):
        reduction = ic.reduce(table, options=options)
        assert reduction.lift(ic.solve(reduction.core).selected) == result.selected
    with pytest.raises(ic.InputError, match="vans is an integer"):
        ic.solve(table, objective="min-ones")


@pytest.mark.parametrize(
    ("answer", "reason"),
    [("vans=2", "not satisfied"), ("vans=7", "bounds of vans"), ("vans=0", "cannot be 0"),
     ("vans", "give its value"), ("vans=3 vans=4", "two values")],
)  # fmt: skip
def test_check_knows_integers(answer, reason):
    assert cost_of_answer(parse(VANS), source_of(b"vans=4"), "given") == 12
    with pytest.raises(WrongAnswer, match=reason):
        cost_of_answer(parse(VANS), source_of(answer.encode()), "given")


def test_the_name_of_an_mps_marker_may_start_with_a_dollar(tmp_path) -> None:
    path = tmp_path / "marked.mps"
    text = (
        "NAME\nROWS\n N obj\n G r\nCOLUMNS\n $M1 'MARKER' 'INTORG'\n x obj 1 r 2\n y obj 3 r 2\n"
        "{} z obj 1 r 1\nRHS\n RHS r 1\nENDATA\n"
    )
    path.write_text(text.format(""))
    assert list(ic.read(path).names) == ["x", "y", "z"]
    path.write_text(text.format(" $M2 'MARKER' 'INTEND'\n"))
    with pytest.raises(ic.InputError, match="z is continuous"):
        ic.read(path)
