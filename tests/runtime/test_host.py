"""The program that calls us keeps its signals, its threads and its process."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import implicit_cover as ic
from implicit_cover.base.budget import Budget
from implicit_cover.base.result import Result
from implicit_cover.runtime import supervisor
from implicit_cover.runtime.supervisor import move_to_worker, supervise
from tests.samples import hard_table, medium_table

HARD = hard_table()
MACHINE = ic.fsm.Machine.from_rows(
    [("0", "a", "b", "0"), ("1", "b", "c", "1"), ("0", "c", "a", "1")]
)


def run_script(text):
    root = Path(__file__).parents[2]
    head = "import implicit_cover as ic, os, signal\nfrom tests.samples import hard_table\n"
    line = [sys.executable, "-c", head + text]
    return subprocess.run(line, capture_output=True, text=True, timeout=100, cwd=root)


@pytest.fixture
def handler_of_sigterm():
    before = signal.getsignal(signal.SIGTERM)
    yield lambda handler: signal.signal(signal.SIGTERM, handler)
    signal.signal(signal.SIGTERM, before)


def terminate_at_a_cover(progress):
    if progress.cost is not None:
        signal.raise_signal(signal.SIGTERM)


def test_a_handler_of_the_program_runs(handler_of_sigterm):
    calls = []
    handler_of_sigterm(lambda number, _: calls.append(number))
    result = ic.solve(HARD, progress=terminate_at_a_cover)
    assert (result.status, result.stopped, calls[0]) == ("feasible", "SIGTERM", signal.SIGTERM)


def test_a_handler_may_end_the_program(handler_of_sigterm):
    handler_of_sigterm(lambda *_: sys.exit(7))
    with pytest.raises(SystemExit, match="7"):
        ic.solve(HARD, progress=terminate_at_a_cover)


def test_an_ignored_signal_stays_ignored(handler_of_sigterm):
    handler_of_sigterm(signal.SIG_IGN)
    assert ic.solve(HARD, time_limit=0.3, progress=terminate_at_a_cover).stopped == "time limit"


@pytest.mark.parametrize("table", ["hard_table()", "ic.Table.from_clauses([[1, 2]])"])
def test_a_program_with_no_handler_dies_of_sigterm(table):
    run = run_script(
        "stop = lambda progress: progress.cost and signal.raise_signal(signal.SIGTERM)\n"
        f"ic.solve({table}, progress=stop)\n"
        "print('it went on')"
    )
    assert (run.returncode, run.stdout) == (-signal.SIGTERM, "")


def test_a_pool_can_be_left_while_its_worker_solves():
    run = run_script(
        "import multiprocessing\n"
        "context = multiprocessing.get_context('fork')\n"
        "begun = context.Event()\n"
        "def solve(): ic.solve(hard_table(), progress=lambda _: begun.set())\n"
        "with context.Pool(1) as pool:\n"
        "    pool.apply_async(solve)\n"
        "    begun.wait()\n"
        "print('left')"
    )
    assert run.stdout == "left\n"


def test_an_iterator_outlives_the_thread_that_began_it():
    pairs = ic.Table.from_clauses([[at, at + 1] for at in range(1, 28, 2)])
    covers = ic.optimal_covers(pairs)
    thread = threading.Thread(target=next, args=[covers])
    thread.start()
    thread.join()
    assert sum(1 for _ in covers) == 2**14 - 1


def test_small_problems_need_no_process(monkeypatch):
    monkeypatch.delattr(os, "fork")
    monkeypatch.setattr(supervisor, "_INLINE_SECONDS", 100)
    assert ic.solve(ic.Table.from_clauses([[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]])).cost == 3
    assert ic.fsm.minimize(MACHINE).cost == 2


def test_a_worker_goes_on_where_the_job_was():
    def job(search):
        search.note(first=os.getpid())
        search.offer(5, "early")
        move_to_worker()
        search.note(then=os.getpid(), seen=search.best)
        search.close()

    stats = supervise(job, Budget(), "test", small=True).result(Result, 5).stats
    assert (stats["first"], stats["seen"]) == (os.getpid(), "early")
    assert stats["then"] != os.getpid()


def test_the_answer_does_not_depend_on_when_the_job_moves(monkeypatch):
    def answers(seconds):
        monkeypatch.setattr(supervisor, "_INLINE_SECONDS", seconds)
        return [ic.solve(medium_table(seed)).selected for seed in range(6)]

    assert answers(0) == answers(0.001) == answers(100)


def test_an_error_of_a_callback_reaches_the_caller():
    for table in (medium_table(1), HARD):
        with ThreadPoolExecutor(1) as pool, pytest.raises(ZeroDivisionError):
            pool.submit(ic.solve, table, progress=lambda _: 1 / 0).result()


def constraints():
    bdd = ic.bdd.manager()
    bdd.declare("a", "b")
    return ic.implicit.Constraints(bdd, [bdd.add_expr("a ^ b")], {"a": 3, "b": -2})


@pytest.mark.parametrize(
    ("solve", "problem"),
    [
        (ic.solve, lambda: medium_table(3)),
        (ic.solve, lambda: ic.ImplicitTable.from_table(medium_table(3))),
        (ic.solve, constraints),
        (ic.fsm.minimize, lambda: MACHINE),
        (ic.gpi.select, lambda: MACHINE),
        (ic.logic.minimize, lambda: ic.logic.LogicFunction.from_truth_table("01111110")),
    ],
)
def test_a_job_is_a_value_that_survives_pickling(monkeypatch, solve, problem):
    expected, begin = solve(problem()), supervisor._Run.begin

    def begin_a_copy(run, job, inline):
        return begin(run, pickle.loads(pickle.dumps(job)), inline)

    monkeypatch.setattr(supervisor._Run, "begin", begin_a_copy)
    result = solve(problem())
    assert (result.status, result.cost) == ("optimal", expected.cost)
