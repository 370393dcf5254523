"""Every table format: round trips, habits of real files, refusals, and arbitrary bytes."""

import bz2
import gzip
import itertools
import lzma
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.files.format import function_of, with_name
from implicit_cover.files.text import source_of
from implicit_cover.kinds import files
from implicit_cover.tables.checker import checked_cost
from implicit_cover.tables.kind import FORMATS
from tests.referee import tables

# One problem in each format: the cheapest cover of a triangle's edges by its corners.
SAMPLES = {
    "cnf": "c triangle\np cnf 3 3\n1 2 0\n2 3 0\n1 3 0\n",
    "wcnf": "c triangle\nh 1 2 0\nh 2 3 0\nh 1 3 0\n1 -1 0\n1 -2 0\n1 -3 0\n",
    "pace": "c triangle\np hs 3 3\n1 2\n2 3\n1 3\n",
    "scp": "3 3\n1 1 1\n2 1 2\n2 2 3\n2 1 3\n",
    "rail": "3 3\n1 2 1 3\n1 2 1 2\n1 2 2 3\n",
    "csv": "edge,a,b,c\nab,1,1,\nbc,,1,1\nac,1,,1\n",
    "opb": "min: +1 a +1 b +1 c;\n+1 a +1 b >= 1;\n+1 b +1 c >= 1;\n+1 a +1 c >= 1;\n",
    "lp": "Minimize\n a + b + c\nSubject To\n a + b >= 1\n b + c >= 1\n"
    " a + c >= 1\nBinary\n a b c\nEnd\n",
    "mps": "NAME t\nROWS\n N z\n G p\n G q\n G r\nCOLUMNS\n a z 1 p 1\n a r 1\n b z 1 p 1\n b q 1\n"
    " c z 1 q 1\n c r 1\nRHS\n B p 1 q 1\n B r 1\nBOUNDS\n BV L a\n BV L b\n BV L c\nENDATA\n",
}
HABITS = {
    "clean": str.encode,
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Latin-1 comment": lambda text: text.replace("triangle", "triángulo").encode("latin-1"),
    "blank lines": lambda text: text.replace("\n", "\n\n").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "capitals": lambda text: text.upper().encode(),
    "small letters": lambda text: text.lower().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


def parse(data, format=None, **options):
    data = data.encode() if isinstance(data, str) else data
    return files.parse(source_of(data, "file"), format, Options(**options))


def render(table, format):
    return function_of(with_name(FORMATS, format)[0], "render")(table)


def meaning(table):
    """The objective value of every choice of the named columns, or None if it is no cover."""
    values = []
    for choice in itertools.product((0, 1), repeat=len(table.names)):
        try:
            values.append(table.objective_value(checked_cost(table, bytes(choice))))
        except WrongAnswer:
            values.append(None)
    return values


@pytest.mark.parametrize("format", SAMPLES)
def test_a_file_is_known_by_its_content_however_it_was_saved(format):
    for habit, saved in HABITS.items():
        assert meaning(parse(saved(SAMPLES[format]))) == [None] * 3 + [2, None, 2, 2, 3], habit


@pytest.mark.parametrize("format", SAMPLES)
@given(tables(max_columns=5, max_rows=6, costs=(-2, 0, 1, 5)), st.integers(0, 9), st.booleans())
def test_writing_then_reading_changes_nothing_or_is_refused(format, table, offset, bare):
    if bare or format == "pace":  # it cannot name a column that is in no row
        rows = [{abs(at) for at in row} for row in table.rows()] + [
            range(1, table.column_count + 1)
        ]
        table = ic.Table.from_clauses(rows)
    else:
        table = replace(table, offset=offset)
    try:
        text = render(table, format)
    except ic.InputError as error:
        assert not bare
        assert "cannot hold" in error.cause  # noqa: PT017
        return
    assert meaning(parse(text, format)) == meaning(table)


@pytest.mark.parametrize("format", ["opb", "lp", "mps"])
def test_programs_keep_inequalities_decimals_constants_and_direction(format):
    table = parse("max: 2.5 a -3 b +4 ~c;\n2 a +3 b +2 c >= 4;\n+1 a +1 b +1 c <= 2;\n", "opb")
    again = parse(render(table, format), format)
    assert (again.names, again.maximize) == (("a", "b", "c"), True)
    assert meaning(again) == meaning(table)


def test_wcnf_keeps_numbers_and_soft_clauses():
    table = parse("h 7 -90 0\n5 7 12 0\n3 90 0\n2 -12 0\n4 0\n", "wcnf")
    again = parse(render(table, "wcnf"), "wcnf")
    assert list(again.names) == [7, 12, 90]
    assert meaning(again) == meaning(table)


@given(st.lists(st.text(st.sampled_from("a1,;\"'=+-@\t|x"), max_size=4), min_size=1, max_size=3))
def test_csv_keeps_names_as_text(names):
    names = list(dict.fromkeys(name.strip() for name in ["cost", *names]))
    table = ic.Table.from_sets({name: [name, "all"] for name in names})
    text = render(table, "csv")
    again = parse(text, "csv")
    assert (list(again.names), set(again.row_names) - {None}) == (names, {*names, "all"} - {""})
    assert not any(f"{before}{sign}" in f"\n{text}" for before in "\n" for sign in "=+@")


@pytest.mark.parametrize(
    ("text", "options", "cost", "zeros"),
    [
        ("row,a,b\nr,1,0\ns,1,1\n", {}, 1, "empty"),
        ("row,a,b\nr,1,-\ns,0,1\n", {}, 2, "entries"),
        ("row,a,b\nr,1,\ns,0,1\n", {"zeros": "entries"}, 2, "entries"),
        ("Chart;;\nDate:;today\n\n;a;b\nr;✓;X\n;;\nCost;2,5;1,25\n", {}, Decimal("1.25"), "empty"),
        ("sep=;\n;;a;b\n;r;1,0;TRUE\n;cost;1 200;1.300,5\n", {}, 1200, "empty"),
        ("\ta\tb\nr\tx\t\ncost\t-2\t-1\n", {}, -3, "empty"),
        ("job,a,b\nr,x,x\nCost (EUR),1,2\ns,,x\n", {}, 2, "empty"),
        ("row,a\nr,1E+00\n", {}, 1, "empty"),
        (",1,2\n1,1,\n2,,1\n", {}, 2, "empty"),
    ],
)
def test_csv_as_people_lay_it_out(text, options, cost, zeros):
    table = parse(text, "csv", **options)
    assert min(value for value in meaning(table) if value is not None) == cost
    assert table.notes["zeros"] == zeros


def test_a_dominating_set_file_counts_its_lone_vertices():
    assert ic.solve(parse("p ds 4 2\n1 2\n2 3\n")).selected == [2, 4]


def test_fillers_of_modelling_tools_are_no_variables():
    text = (
        "min\nz: +2 a +7 ONE_VAR_CONSTANT + 0 __dummy\ns.t.\nc: +1 a >= 1\n"
        "bounds\n1 <= ONE_VAR_CONSTANT <= 1\n__dummy = 0\nbinary\na\nend\n"
    )
    assert meaning(parse(text, "lp")) == [None, 9]


@pytest.mark.parametrize(
    "sense", ["*SENSE:Maximize ", "OBJSENSE MAXIMIZE", "objsense\n  max", "OBJSENSE\nMAX"]
)
def test_each_spelling_of_an_mps_direction(sense):
    assert parse(SAMPLES["mps"].replace("ROWS", f"{sense}\nROWS"), "mps").maximize


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Minimum crew plan\njob,a,b\nmax load,1,\nr,,1\n", ["a", "b"]),
        ("job|a|b\nr|1|\n", ["a", "b"]),
        ("c soft, only\n3 1 2 0\n1 -1 0\n", [1, 2]),
    ],
)
def test_lookalikes_are_told_apart(text, names):
    assert list(parse(text).names) == names


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (SAMPLES["lp"].replace(">= 1", ">= 1.00000000000000001"), "is read as 1,"),
        (".i 1\n.o 1\n0 a ANY 1\n.e\nby hand\n", "file:5: the text after .e is not read"),
    ],
)
def test_a_fixed_reading_gets_a_warning(text, warning, caplog):
    assert getattr(parse(text), "states", ("a",)) == ("a",)
    assert warning in caplog.text


@pytest.mark.parametrize(
    ("format", "text", "line", "cause"),
    [
        ("cnf", "p cnf 2 1\n1 two 0\n", 2, "'two' is not a literal"),
        ("cnf", "p cnf 2 1\n1 2\n", 2, "cut off"),
        ("cnf", "1 0\n%\n2 0\n", 2, "more text follows"),
        ("cnf", "p cnf 1 1\n99999999999 0\n", 2, "beyond the limit"),
        ("cnf", "p cnf 1 1\n1 0\np cnf 1 1\n", 3, "once"),
        ("wcnf", "h 1 0\nw3 1 0\n", 2, "not a weight"),
        ("wcnf", f"{2**63} 1 0\n", 1, "beyond the limit"),
        ("opb", "min: +1 x1, +2 x2;\n", 1, "not ','"),
        ("scp", "1 2\n1 1\n2 1\n3\n", 4, "not from 1 to 2"),
        ("scp", "1 9999999999999\n1 1\n", 2, "ends within the costs"),
        ("rail", "1 1\n1 1 one\n", 2, "not a whole number"),
        ("pace", "p ds 3 1\n1 2 3\n", 2, "2 vertices"),
        ("pace", "p ds 2000000000 0\n", 1, "limit"),
        ("csv", "row,a,b\nr,1,y\n", 2, "none of"),
        ("csv", "Plan,2024,draft\njob,1,2\nr,1,\n", 2, "a count of hits"),
        ("csv", "job,a,b\nr,x,x\nweight,1,2\n", 3, "is named 'cost'"),
        ("csv", "row,a,b\n,-,-\nr,1,0\n", 2, "neither a name nor an entry"),
        ("csv", "row,a,a\nr,1,1\n", 1, "two columns"),
        ("csv", "row,a\nr,1,1\n", 2, "no name"),
        ("csv", "a,b,c\n1,0,1\n1,1,0\n", 1, "not row names"),
        ("csv", "row;a\nr;1\ncost;1.234\n", 3, "grouped or decimal"),
        ("csv", "row,a,b\nr,1,1\nSource: ours\n", 3, "no cells"),
        (
            "lp",
            "Minimize\n a + y\nSubject To\n a + y >= 1\nBinary\n a\nEnd\n",
            2,
            "y is continuous",
        ),
        ("lp", "Minimize\n a\nSubject To\n a >= 1\nGeneral\n a\nEnd\n", 2, "a is a general"),
        ("lp", "Minimize\n a\nSubject To\n a >= 1\n", 4, "cut off"),
        ("lp", "Minimize\n a\nSubject To\n a oops >= 1\nEnd\n", 4, "not 'oops'"),
        (None, "1 2 0\n-1 0\n", None, "cannot tell the format"),
        (None, b"\x1f\x8b\x08 broken", None, "damaged"),
        (None, b"p cnf 1 1\n\x00", None, "not text"),
    ],
)
def test_refusals_name_the_file_the_line_and_the_cause(format, text, line, cause):
    with pytest.raises(ic.InputError) as refusal:
        parse(text, format)
    assert (refusal.value.file, refusal.value.line) == ("file", line)
    assert cause in refusal.value.cause


@pytest.mark.native
def test_memory_follows_the_content_and_the_body_wins(caplog):
    table = parse("p cnf 2000000000 1\n2000000000 -5 -5 0\n5 -5 0\n")
    assert (list(table.names), [list(row) for row in table.rows()]) == ([5, 2000000000], [[2, -1]])
    assert "file:1: the header says 1 clauses, but there are 2" in caplog.text


def test_a_machine_without_a_state_count_is_not_taken_for_a_pla():
    assert parse(".i 1\n.o 1\n0 00 01 1\n1 01 00 0\n").states == ("00", "01")


@st.composite
def damaged(draw):
    """A sample with a few pieces cut out or put in, or plain noise."""
    data = bytearray(draw(st.sampled_from([*SAMPLES.values(), ""])).encode())
    pieces = st.sampled_from([b"0", b"-", b"\n", b" ", b"9" * 25, b'"', b"1e999", b"{}", b"\xff"])
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 6))] = draw(pieces | st.binary(max_size=8))
    return bytes(data)


@pytest.mark.native
@pytest.mark.parametrize("format", [None, *(format.name for format in FORMATS)])
@given(damaged())
def test_any_bytes_give_a_problem_or_an_input_error(format, data):
    with suppress(ic.InputError):
        assert type(parse(data, format)).__name__ in ("Table", "Machine", "LogicFunction", "Sample")
