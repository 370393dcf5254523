"""`read` gives three kinds of problem, so any function may get the wrong one."""

from functools import partial

import pytest

import implicit_cover as ic

MACHINE = ic.fsm.Machine.from_rows([("1", "a", "a", "0")])
FUNCTION = ic.logic.LogicFunction.from_truth_table("01")
CALLS = [
    *(ic.solve, ic.reduce, ic.optimal_covers, ic.backbone, ic.prime_implicants),
    *(ic.ImplicitTable.from_table, ic.implicit.lower_bound, ic.implicit.search_tree),
    *(ic.fsm.minimize, ic.fsm.Compatibles, ic.gpi.gpis, ic.gpi.select, ic.gpi.optimal_selections),
    *(ic.logic.minimize, ic.logic.primes, ic.logic.minimum_covers),
    *(ic.views.compatibility_graph, ic.views.implication_chart, ic.views.karnaugh_map),
    *(lambda table: list(ic.implicit.blocks(table)), partial(ic.implicit.longest_column, among=0)),
    partial(ic.fsm.distinguishing_inputs, first="a", second="a"),
    *(partial(ic.fsm.check, MACHINE), partial(ic.fsm.check, answer=MACHINE)),
    *(partial(ic.logic.check, FUNCTION), partial(ic.logic.check, answer=FUNCTION)),
]


@pytest.mark.parametrize("call", CALLS)
def test_the_wrong_kind_of_problem_is_bad_input(call):
    with pytest.raises(ic.InputError, match=r"not a str|need a listed Table"):
        call("lion.kiss2")
