import pytest
from hypothesis import given

import implicit_cover as ic
from tests import referee
from tests.implicit.forms import implicit_tables, spelled_out


def content(table, names):
    rows = [sorted((names[abs(at) - 1], at > 0) for at in row) for row in table.rows()]
    return sorted(rows), sorted(zip(names, table.costs, strict=True))


@given(implicit_tables())
def test_listing_gives_every_entry(table):
    expected, labels = spelled_out(table)
    names = ["".join(str(int(value)) for value in label.values()) for label in labels]
    listed = table.to_table()
    assert content(listed, listed.names) == content(expected, names)
    assert (table.row_count, table.column_count) == (expected.row_count, expected.column_count)


@given(referee.tables())
def test_a_listed_table_survives_the_round_trip(table):
    again = ic.ImplicitTable.from_table(table).to_table()
    assert list(map(set, again.rows())) == list(map(set, table.rows()))
    assert again.costs == table.costs


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rows": "a"}, "rows depends on the stray variable 'a'"),
        ({"ones": "z"}, "ones depends on the stray variable 'z'"),
        ({"zeros": "r & a & b"}, r"row \{r\} and column \{a, b\} is both 0 and 1"),
        ({"costs": {1: "a", 2: "b | ~a"}}, r"column \{a, b\} has two costs, 1 and 2"),
        ({"costs": {1: "a | b"}}, r"column \{\} has no cost"),
        ({"costs": {"cheap": "TRUE"}}, "not a decimal number"),
        ({"costs": {10**400: "TRUE"}}, "beyond the limit"),
        ({"row_vars": ["r", "a"]}, "'a' is named twice"),
        ({"column_vars": ["a", "q"]}, "no variable 'q'"),
        ({"columns": None}, "columns must be a BDD"),
    ],
)
def test_a_malformed_table_is_refused(change, message):
    bdd = ic.bdd.manager()
    bdd.declare("r", "a", "b", "z")
    given = {"row_vars": ["r"], "column_vars": ["a", "b"], "rows": "TRUE", "columns": "TRUE"}

    def built(value):
        if isinstance(value, dict):
            return {cost: bdd.add_expr(members) for cost, members in value.items()}
        return bdd.add_expr(value) if isinstance(value, str) else value

    arguments = {key: built(value) for key, value in (given | {"ones": "a"} | change).items()}
    with pytest.raises(ic.InputError, match=message):
        ic.ImplicitTable(bdd, **arguments)


@given(implicit_tables())
def test_labels_that_are_no_columns_satisfy_no_row(table):
    assert table.choose(~table.columns).rows == table.reject(~table.columns).rows == table.rows
