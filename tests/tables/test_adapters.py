from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from pysat.formula import CNF, WCNF, CNFPlus
from scipy import sparse

import implicit_cover as ic

MATRIX = [[1, 1, 0], [-1, 0, 1]]


@pytest.mark.parametrize("make", [list, np.array, sparse.csr_array, sparse.coo_matrix])
def test_matrices_name_columns_by_index(make):
    assert ic.solve(ic.Table.from_matrix(make(MATRIX), np.array([2, 5, 1]))).selected == [0, 2]


def test_the_column_named_0_has_a_negation():
    table = ic.Table.from_matrix([[-1, 0], [0, 1]])
    assert ic.solve(table, objective="min-implicant").selected == ["-0", 1]


def test_frames_keep_their_labels():
    frame = pd.DataFrame([[True, True], [None, True]], ["r", "s"], ["north", "south"])
    table = ic.Table.from_matrix(frame, pd.Series({"south": 0.1, "north": 0.2}))
    result = ic.solve(table)
    assert (result.selected, result.cost, table.row_names) == (
        ["south"],
        Decimal("0.1"),
        ("r", "s"),
    )


def test_sets_cover_their_universe():
    sets = {"ab": {"a", "b"}, "bc": {"b", "c"}, "c": {"c"}}
    assert ic.solve(ic.Table.from_sets(sets, {"bc": 2})).selected == ["ab", "c"]
    assert ic.solve(ic.Table.from_sets(sets, universe="bc")).selected == ["bc"]
    assert ic.solve(ic.Table.from_sets(sets, universe="az")).status == "infeasible"


def test_pysat_formulas():
    assert ic.solve(ic.Table.from_formula(CNF(from_clauses=[[4, 9], [-4]]))).selected == [9]
    weighted = WCNF()
    weighted.append([-1, -2])
    for clause, weight in (([1], 3), ([2], 5), ([1, -2], 1)):
        weighted.append(clause, weight=weight)
    result = ic.solve(ic.Table.from_formula(weighted))
    assert (result.cost, result.selected) == (4, [2])
    limited = CNFPlus()
    limited.append([[-1, -2, -3], 1], is_atmost=True)
    assert ic.solve(ic.Table.from_formula(limited)).cost == 2


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ic.Table.from_matrix([[1, 2]]), "row 0, column 1 holds 2"),
        (lambda: ic.Table.from_matrix([1, 0]), "2 dimensions"),
        (lambda: ic.Table.from_matrix(MATRIX, [1]), "1 costs for 3 columns"),
        (lambda: ic.Table.from_sets({"a": [1]}, {"b": 1}), "'b', which is no column"),
        (lambda: ic.Table.from_clauses([[1, 0]]), "numbered from 1"),
        (lambda: ic.Table.from_clauses([[1.5]]), "not a list of integers"),
        (lambda: ic.Table.from_clauses([[1]], {1: float("nan")}), "not a finite number"),
        (lambda: ic.Table.from_clauses([[1]], {1: 2**130}), "limit"),
    ],
)
def test_bad_data_is_refused_with_its_cause(make, cause):
    with pytest.raises(ic.InputError, match=cause):
        make()
