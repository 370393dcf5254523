import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Minisat22

from implicit_cover.tables import linear
from implicit_cover.tables.table import Inequality


@pytest.mark.parametrize("max_nodes", [0, 1000], ids=["adders", "diagram"])
@given(weights=st.lists(st.integers(1, 40), min_size=1, max_size=6), bound=st.integers(1, 120))
def test_the_clauses_allow_just_what_the_inequality_does(max_nodes, weights, bound):
    literals = tuple(at if at % 3 else -at for at in range(1, len(weights) + 1))
    inequality = Inequality(tuple(weights), literals, bound)
    with pytest.MonkeyPatch.context() as patch, Minisat22() as solver:
        patch.setattr(linear, "_MAX_NODES_AS_CLAUSES", max_nodes)
        for clause in linear.clauses_of(inequality, itertools.count(len(weights) + 1).__next__):
            assert len(set(map(abs, clause))) == len(clause)
            solver.add_clause(clause)
        for true in itertools.product((False, True), repeat=len(weights)):
            assumed = [at if on else -at for at, on in zip(literals, true, strict=True)]
            assert solver.solve(assumed) == (sum(itertools.compress(weights, true)) >= bound)


def test_the_diagram_is_reduced_and_needs_no_recursion():
    assert len(linear.threshold_diagram([1] * 5000, 2, 10**6)[1]) == 2 * 4999
    assert len(linear.threshold_diagram([10**9 + at for at in range(20)], 15 * 10**8, 99)[1]) == 38
