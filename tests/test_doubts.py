"""A doubt about the meaning is a refusal that names the line and the option that settles it."""

import json
import os
from decimal import Decimal

import pytest

import implicit_cover as ic
from implicit_cover.base.options import parse_options
from implicit_cover.files.text import source_of
from implicit_cover.kinds import files
from tests.referee import command

MPS = "NAME t\nROWS\n N z\n G r\nCOLUMNS\n a z 2 r 1\nRHS\n B r {}\nBOUNDS\n{}\nENDATA\n"
HOA = 'HOA: v1\nStart: 0\nAP: 1 "o"\ncontrollable-AP: 0\n{}--BODY--\nState: 0\n[0] 0\n--END--\n'
SPREAD = "job,north,south,{}\nharbour,1,0,{}\nairport,0,1,1\n"


def parse(text, format=None, **options):
    return files.parse(source_of(text.encode(), "f"), format, parse_options(options))


def minimum(problem):
    if isinstance(problem, ic.Table):
        return ic.solve(problem).cost
    if isinstance(problem, ic.logic.LogicFunction):
        return ic.logic.minimize(problem).cost
    return ic.fsm.minimize(problem).cost


@pytest.mark.parametrize(
    ("format", "text", "line", "setting", "cost"),
    [
        ("cnf", "p cnf 2 2\n1 0\n", 1, "lenient=on", 1),
        ("wcnf", "c\np wcnf 2 3 9\n9 1 0\n4 -1 0\n", 2, "lenient=on", 4),
        ("opb", "* a\n* #variable= 1 #constraint= 2\nmin: 3 x1;\n1 x1 >= 1;\n", 2, "lenient=on", 3),
        ("scp", "2 2\n3 4\n1 2\n", 1, "lenient=on", 4),
        ("rail", "1 2\n5 1 1\n", 1, "lenient=on", 5),
        ("pace", "p hs 3 2\n1 2\n", 1, "lenient=on", 1),
        ("abbadingo", "3 1\n1 0\n0 1 a\n", 1, "lenient=on", 2),
        ("abbadingo", "1 1\n1 1 a/0\n", 2, "lenient=on", 1),
        ("pla", ".i 2\n.o 1\n.p 2\n11 1\n", 3, "lenient=on", 1),
        ("pla", ".i 2\n.o 1\n.tpye fr\n11 1\n00 1\n", 3, "lenient=on", 2),
        ("pla", ".i 2\n.o 1\n11 1\n.e\nmore:\n00 1\n", 6, "lenient=on", 1),
        ("kiss2", ".reset a\n0 a a 1\n", 1, "lenient=on", 1),
        ("kiss2", "0 a a 1\n.e\n0 b b 0\n", 3, "lenient=on", 1),
        ("kiss2", "0 a any 1\n1 any a 0\n0 b b 0\n1 b b 1\n", 1, "any=state", 2),
        ("kiss2", "0 a a 1\n1 any a 0\n", 2, "any=wildcard", 1),
        ("hoa", HOA.format(""), 1, "lenient=on", 1),
        ("hoa", HOA.format("Acceptance: 0 t\nFairness: 1\n"), 6, "lenient=on", 1),
        ("mps", MPS.format(1, " BV B a\n BV B b"), 11, "lenient=on", 2),
        ("mps", MPS.format(-3, " UI B a -1"), 6, "lenient=on", -6),
        ("mps", MPS.format(1, " BV B a") + "QUADOBJ\n a a 2\n", 12, "lenient=on", 2),
        ("csv", "line,a,b\nr,2,0\ns,0,1\n", 2, "zeros=empty", 2),
        ("csv", "line,a,b\nr,1,0\ns,0,13\n", 3, "zeros=empty", 2),
        ("csv", "line,a,b\nr,2,0\ns,1,1\n", 2, "zeros=entries", 1),
        ("csv", SPREAD.format("crews", 1), 1, "totals=drop", 2),
        ("csv", SPREAD.format("both", 1), 1, "totals=keep", 1),
        ("csv", SPREAD.format("Total", 5), 1, "totals=drop", 2),
        ("csv", "job,a,b\nr,1,0\ns,1,0\nTotal,0,1\n", 4, "totals=drop", 1),
        ("csv", "job,a,b\nr,1,0\nAs of May,,\n", 3, "lenient=on", None),
    ],
)
def test_an_option_settles_the_doubt(format, text, line, setting, cost):
    with pytest.raises(ic.InputError, match=f"^f:{line}: .*--set {setting}"):
        parse(text, format)
    assert minimum(parse(text, format, **dict([setting.split("=")]))) == cost


@pytest.mark.parametrize(
    ("format", "text", "cost"),
    [
        ("cnf", "p cnf 2 2\n1 0\n%\n0\n", 1),
        ("pace", "p ds 3 5\n1 2\n2 3\n", 1),
        ("pla", ".i 2\n.o 1\n.p 2\n11 1\n.e\n", 1),
        ("pla", ".mv 3 1 -2 1\n0 a 1\n1 ~ 1\n", 1),
        ("pla", ".mv 3 1 2 1\n0 1~ 1\n1 ~~ 1\n", 1),
        ("kiss2", ".p 9\n.s 9\n0 a ANY 1\n", 1),
        ("opb", "min: +2.5E+2 x1 +1e3 x2 +.5 x3;\n1 x1 +1 x2 >= 1e+00;\n1 x3 >= 1e-1;", 250.5),
        ("scp", "1 1\n0.10000000000000001\n1 1\n", Decimal("0.1")),
        ("wcnf", "h 1 0\n0.69999999999999996 -1 0\n", Decimal("0.7")),
        ("mps", MPS.format(0, " BV B a").replace("ROWS", "OBJSENS\n MAX\nROWS"), 2),
        ("csv", SPREAD.format("Total", 1), 2),
        ("csv", "job,north,south,Sum,Notes\nr,x,,1,ask me\ns,,x,1,\ncost,2,3,,\n", 5),
        ("csv", "job,Total,a,b\nr,1,1,0\ns,1,0,1\n", 2),
        ("csv", "job,a,b,n\nr,1,0,1\ns,0,1,1\nt,1,1,2\nall,2,2,\n", 2),
        ("csv", SPREAD.format("both", 1) + "cost,2,2,3\n", 3),
        ("csv", "job,a,b,c\nr,1,0,1\ns,0,1,1\n", 1),
    ],
)
def test_a_reading_that_the_format_fixes_is_no_doubt(format, text, cost):
    assert minimum(parse(text, format)) == cost


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        (None, "1 2 0\n2 -3 0\n", "f:1: .*--format wcnf or --format cnf"),
        ("opb", "min: +2e1 +1 x1;\n", "f:1: 2e1 may be a number or a term"),
        ("opb", "min: +inf x1;\n", "f:1: a coefficient is a finite number"),
        ("csv", "a,job,b\nx,r,\n1,cost,2\n", "f:3: the row names stand in the column 'job'"),
        ("csv", "a,job,b\nx,r,\n,s,x\n", "f:1: the first column, 'a', holds entries"),
        ("csv", "a,b\n1,0\n0,1\nn/a,1\n1,1\n", "f:1: the first column, 'a', holds entries"),
        ("csv", "set,r,s,cost\na,x,,1\nb,,x,1\n", "f:1: .*transpose"),
    ],
)
def test_a_refusal_says_how_to_mend_the_file(format, text, message):
    with pytest.raises(ic.InputError, match=message):
        parse(text, format)


@pytest.mark.parametrize(
    ("weight", "side", "cost"),
    [
        ("20000000", "20000000.0001", 2),
        ("1", "1.00000000001", 2),
        ("0.5", "0.500000000001", 2),
        ("10000000000", "10000000000.000002", 2),
        ("0.3", "0.30000000000000004", 1),
        ("0.333333333333", "0.3333333333333333", 1),
    ],
)
def test_a_margin_is_kept_and_a_rounding_is_undone(weight, side, cost):
    text = f"Minimize\n a + b\nSubject To\n {weight} a + {weight} b >= {side}\nBinary\n a b\nEnd\n"
    assert minimum(parse(text, "lp")) == cost


def test_a_written_chart_keeps_a_column_that_looks_like_a_total(tmp_path):
    table = ic.Table.from_sets({"north": ["r"], "south": ["Total"], "Total": ["r", "Total"]})
    ic.write(table, tmp_path / "t.csv")
    again = ic.read(tmp_path / "t.csv")
    assert (again.row_count, ic.solve(again).selected) == (2, ["Total"])


def test_written_opb_has_the_header_of_2024(tmp_path):
    ic.write(parse("min: 1 x1 +15 x2;\n3 x1 -9 x2 >= -4;\n", "opb"), tmp_path / "t.opb")
    header = (tmp_path / "t.opb").read_text().splitlines()[0]
    assert header == "* #variable= 2 #constraint= 1 #equal= 0 intsize= 5"


def test_a_carriage_return_in_a_symbol_survives_hoa(tmp_path):
    symbols = ['a"\r', 'a"\n', "a\r\n"]
    ic.write(ic.fsm.Machine.from_rows([(at, "p", "p", at) for at in symbols]), tmp_path / "m.hoa")
    assert ic.read(tmp_path / "m.hoa").to_machine().run(symbols) == symbols


@pytest.mark.parametrize("text", ["é", "a,×", "Ã©", "1 2 0\n" * 50_000 + "c ü"], ids=len)
def test_a_text_keeps_its_letters(text):
    for encoding in ("utf-8", "utf-16", *["cp1252"] * (text != "Ã©")):
        assert source_of(text.encode(encoding)).text() == text


def test_a_name_is_printed_whatever_the_locale():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    run = command("solve", "-", input="job,Köln\nr,x\n", env=environment, encoding="utf-8")
    assert r"K\xf6ln" in run.stdout


@pytest.mark.parametrize("line", ["solve -q", "solve --all", "reduce", "batch solve", "check"])
def test_the_json_has_each_warning_once(tmp_path, line):
    (tmp_path / "t.cnf").write_text("p cnf 2 1\n1 0\n2 0\n")
    rest = ["-", "--json"] if line == "check" else [] if "batch" in line else ["--json"]
    run = command(*line.split(), "t.cnf", *rest, input="1 2\n", cwd=tmp_path)
    warning = "t.cnf:1: the header says 1 clauses, but there are 2"
    assert (json.loads(run.stdout)["warnings"], run.stdout.count(warning)) == ([warning], 1)
    assert (warning in run.stderr) == (line in ("solve --all", "reduce", "check"))
