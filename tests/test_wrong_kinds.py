"""`read` gives three kinds of problem, so any function may get the wrong one."""

from functools import partial

import pytest

import implicit_cover as ic

MACHINE = ic.fsm.Machine.from_rows([("1", "a", "a", "0")])
FUNCTION = ic.logic.LogicFunction.from_truth_table("01")
TABLE = ic.Table.from_clauses([[1, 2]])
ON_TABLES = [
    *(ic.solve, ic.optimal_covers, ic.backbone, ic.prime_implicants, ic.cheapest_implicant),
    *(ic.ImplicitTable.from_table, ic.implicit.lower_bound, ic.implicit.search_tree),
    *(lambda table: list(ic.implicit.blocks(table)), partial(ic.implicit.longest_column, among=0)),
    partial(ic.implicit.apply_rule, rule="essential"),
]
ON_MACHINES = [
    *(ic.fsm.minimize, ic.fsm.Compatibles, ic.gpi.gpis, ic.gpi.select, ic.gpi.optimal_selections),
    *(ic.views.compatibility_graph, ic.views.implication_chart),
    partial(ic.fsm.distinguishing_inputs, first="a", second="a"),
    *(partial(ic.fsm.check, MACHINE), partial(ic.fsm.check, answer=MACHINE)),
]
ON_FUNCTIONS = [
    *(ic.logic.minimize, ic.logic.primes, ic.logic.essential_primes, ic.logic.prime_chart),
    *(ic.logic.minimum_covers, ic.views.karnaugh_map, ic.views.prime_chart),
    *(partial(ic.logic.check, FUNCTION), partial(ic.logic.check, answer=FUNCTION)),
]
MISMATCHES = [
    (call, wrong)
    for calls, right in ((ON_TABLES, TABLE), (ON_MACHINES, MACHINE), (ON_FUNCTIONS, FUNCTION))
    for call in calls
    for wrong in (TABLE, MACHINE, FUNCTION, "lion.kiss2")
    if wrong is not right
]


@pytest.mark.parametrize(("call", "wrong"), [*MISMATCHES, (ic.reduce, "lion.kiss2")])
def test_the_wrong_kind_of_problem_is_bad_input(call, wrong):
    with pytest.raises(ic.InputError, match=rf"not a {type(wrong).__name__}|need a listed Table"):
        call(wrong)
