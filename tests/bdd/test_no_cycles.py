"""If a manager and its nodes die in one reference cycle, dd may complain of live nodes."""

import gc
import subprocess
import sys

import pytest

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.engines.labels import search as labels
from tests import referee

RING = ic.Table.from_clauses([[1, 2], [2, 3], [3, 4], [4, 5], [5, 1], [-1, 3, 6]])
MACHINE = ic.fsm.Machine.from_rows([("0", "a", "b", "0"), ("0", "b", "c", "-")])
JOBS = {
    "solve": lambda table: ic.solve(table, count=True),
    "stopped": lambda table: ic.solve(table, time_limit=0),
    "reduce": lambda table: ic.reduce(table).steps,
    "tree": lambda table: ic.views.draw(ic.implicit.search_tree(table)),
    "labels": lambda table: referee.run_engine(labels.search_core, table, Options(greedy=False)),
    "compatibles": lambda _: ic.fsm.Compatibles(MACHINE).table,
    "primes": lambda _: list(ic.fsm.Compatibles(MACHINE).primes),
}


@pytest.mark.parametrize("job", JOBS)
def test_a_job_leaves_no_node_to_the_cycle_collector(job):
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        JOBS[job](ic.ImplicitTable.from_table(RING))
        gc.collect()
        node = type(ic.bdd.manager().true)
        assert sum(type(each) is node for each in gc.garbage) == 0
    finally:
        gc.set_debug(0)
        gc.garbage.clear()


def test_a_manager_in_a_cycle_is_collected_in_silence_without_cudd():
    script = """import gc, sys
sys.modules["dd.cudd"] = None
import implicit_cover as ic
cycle = [ic.bdd.manager()]
cycle[0].declare("x")
cycle += [cycle, cycle[0].var("x")]
del cycle
gc.collect()"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
