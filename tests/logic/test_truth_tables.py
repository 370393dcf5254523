import pytest

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.files.text import source_of
from implicit_cover.kinds import files
from implicit_cover.logic import LogicFunction
from tests.logic_referee import specification

EXPECTED = LogicFunction.from_truth_table({"y": "01-1", "z": "0011"})


def parse(text, name="t.csv", format=None, **options):
    return files.parse(source_of(text.encode(), name), format, Options(**options))


@pytest.mark.parametrize("name", ["t.csv", "<stdin>"])
@pytest.mark.parametrize(
    "text",
    [
        "a,b,,y,z\n0,0,,0,0\n0,1,,1,0\n1,0,,X,1\n1,1,,1,1\n",
        "a,b,,y,z,\nX,1,,1,0,\n1,X,,0,1,\n1,0,,x,0,\n",
        "Decoder;;;;\n\n;a;b;;y;z\n;0;1;;1;0\n;1;0;;-;1\n;1;1;;1;1\n",
        '"m[1..0]",,"|","y","z"\n0,0,"|",0,0\n0,1,"|",1,0\n1,0,"|","-",1\n1,1,"|",1,1\n',
        "a,b,y,z\n0,0,0,0\n0,1,1,0\n1,0,X,1\n1,1,1,1\n",
        "Decoder\na;b;y;z\n1;1;1;1\n1;0;-;1\n0;1;1;0\n0;0;0;0\n",
    ],
)
def test_a_table_in_csv_is_a_function(text, name, caplog):
    function = parse(text, name)
    assert (specification(function), function.output_names) == (specification(EXPECTED), ("y", "z"))
    assert not caplog.messages


@pytest.mark.parametrize("header", ["a,b,y,z,why", "a,b,,y,z,Notes", "a,b,,y,z,,why"])
def test_a_column_of_remarks_is_no_output(header, caplog):
    rows = [["0", "0", "0", "0", "at rest"], "0110-", "10X1", "1111"]
    names = [name for name in header.split(",") if name]
    named = (dict(zip(names, row, strict=False)) for row in rows)
    lines = (",".join(row.get(name, "") for name in header.split(",")) for row in named)
    assert specification(parse("\n".join([header, *lines]))) == specification(EXPECTED)
    assert "holds remarks" in caplog.text


@pytest.mark.parametrize(
    "rows", ["00 | 0 0\n01 | 1 0\n10 | x 1\n11|1 1", "0|0 0\n1|1 0\n2|- 1\n3|1 1"]
)
def test_logisim_has_buses_in_binary_or_hexadecimal(rows):
    function = parse(f"# Truth table\n\nm[1..0] | y z\n~~~~~~~~\n{rows}", "t.txt")
    assert specification(function) == specification(EXPECTED)
    assert function.input_names == ("m[1]", "m[0]")


@pytest.mark.parametrize(
    "text",
    [
        "task,a,,b\nwash,1,,0\ndry,0,,1\n",
        "row,a,,b\n1,1,,0\n0,0,,1\n",
        "n,a,,b\n0,1,,0\n1,0,,1\n",
        "n,a,,b\n1,1,,0\n2,0,,1\n3,1,,1\n",
    ],
)
def test_a_chart_with_an_empty_column_stays_a_chart(text):
    assert parse(text).column_count == 2


@pytest.mark.parametrize("rows", ["0,0,,0\n1,1,,1\n1,0,,0", "X,0,,0\n1,1,,1\n1,0,,0"])
def test_the_user_says_what_missing_rows_are(rows):
    with pytest.raises(ic.InputError, match=r"t.csv:1: some inputs have no row.*unlisted=zero"):
        parse(f"a,b,,y\n{rows}")
    for unlisted, equation in (("zero", "y = a & b"), ("free", "y = b")):
        function = parse(f"a,b,,y\n{rows}", unlisted=unlisted)
        assert ic.logic.minimize(function).cover.equations() == [equation]


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("truth-table", "a,b,y\n0,0,1", "1: a truth table needs a header with an empty column"),
        ("truth-table", "a,b,y\n0,0,1\n0,1,1", "1: a truth table needs a header with an empty"),
        ("truth-table", "a,,y,z\n0,,1,on\n1,,1,off", "2: 'z' is 0, 1 or X, not 'on'"),
        ("truth-table", "a,b,,y\n0,7,,1\n1,1,,1", "2: 'b' is 0, 1 or X, not '7'"),
        ("truth-table", "a,b,,y\n0,1,,\n1,1,,1", "2: 'y' is 0, 1 or X, not ''"),
        ("truth-table", "a,b,,y\n0,0,1,1", "2: '1' stands in a column with no name"),
        ("truth-table", "a,a,,y\n0,0,,1", "1: two inputs have the same name"),
        ("truth-table", "a,,y\n0,,1\n0,,0", "3: the input 0 has other outputs on line 2"),
        ("logisim", "a b | y\n- 0 | 1\n0 - | 0", "3: output y at 00 is 0 here, but 1 on line 2"),
        ("logisim", "m[1..0] | y\n4 | 1", "2: '4' is no binary or hexadecimal value of 2 bits"),
        ("logisim", "a b | y\n0 | 1", "2: there are 1 values for 2 columns"),
        ("logisim", "a b | y\n0 0 1", "2: a line of the table has one |"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(format, text, message):
    with pytest.raises(ic.InputError) as refusal:
        parse(text, "t", format)
    assert str(refusal.value).startswith(f"t:{message}")
