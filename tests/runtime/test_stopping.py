"""Limits, signals, crashes and threads. Waits are generous: nothing here is timed."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import implicit_cover as ic
from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InternalError
from implicit_cover.base.result import Result
from implicit_cover.runtime.race import race
from implicit_cover.runtime.racers import Racer
from implicit_cover.runtime.supervisor import supervise
from tests.referee import ENGINES, is_cover
from tests.samples import hard_table, medium_table, wcnf_text

HARD = hard_table()
SEARCHERS = [engine for engine in ENGINES if engine != "eliminate"]


@pytest.fixture(scope="module")
def hard_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("stopping") / "hard.wcnf"
    path.write_text(wcnf_text(HARD))
    return path


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value


def start(*arguments, workers=1):
    """The command, once it has this many workers, and those workers."""
    line = [sys.executable, "-m", "implicit_cover", *map(str, arguments)]
    process = psutil.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    wait_for(lambda: len(process.children(recursive=True)) >= workers)
    return process, process.children(recursive=True)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_honest(status, cost, lower_bound, selected, **_):
    assert status == ("unknown" if selected is None else "feasible")
    if selected is not None:
        assert is_cover(HARD, [name in selected for name in HARD.names])
        assert lower_bound < cost == len(selected)


@pytest.mark.parametrize("engine", SEARCHERS)
def test_a_time_limit_stops_every_engine(engine):
    result = ic.solve(HARD, engine, time_limit=0.3)
    assert result.stopped == "time limit"
    assert_honest(**result.to_dict())


@pytest.mark.parametrize("engine", SEARCHERS)
def test_a_signal_stops_every_engine(engine, hard_file):
    number = (signal.SIGINT, signal.SIGTERM)[ENGINES.index(engine) % 2]
    process, workers = start("solve", hard_file, "--engine", engine, "--json")
    time.sleep(0.2)
    process.send_signal(number)
    answer = json.loads(process.communicate(timeout=30)[0])
    assert (process.returncode, answer["stats"]["stopped"]) == (3, number.name)
    assert_honest(**answer)
    wait_for(lambda: all(map(is_gone, workers)))


def test_eliminate_says_at_once_that_a_hard_table_is_too_wide():
    result = ic.solve(HARD, "eliminate")
    assert "too many neighbours" in result.stopped
    assert_honest(**result.to_dict())


def test_ctrl_c_in_python_returns_the_best_cover_and_restores_the_handler():
    def interrupt(progress):
        if progress.cost is not None:
            signal.raise_signal(signal.SIGINT)

    before = signal.getsignal(signal.SIGINT)
    result = ic.solve(HARD, progress=interrupt)
    assert (result.status, result.stopped) == ("feasible", "SIGINT")
    assert signal.getsignal(signal.SIGINT) is before


def test_competition_output_survives_sigterm(hard_file):
    process, _ = start("solve", hard_file, "--competition")
    first = process.stdout.readline()
    process.terminate()
    *costs, verdict, values = (first + process.stdout.read()).splitlines()
    assert (process.wait(30), verdict) == (10, "s SATISFIABLE")
    assert costs[-1] == f"o {values.count('1')}"
    assert is_cover(HARD, [digit == "1" for digit in values[2:]])


def test_no_worker_outlives_a_killed_parent(hard_file):
    process, workers = start("solve", hard_file, "--threads", 2, workers=3)
    process.kill()
    process.communicate()
    assert wait_for(lambda: all(map(is_gone, workers)))


def test_auto_goes_on_when_an_engine_is_killed(hard_file):
    process, workers = start("solve", hard_file, "--json", "--threads", 2, workers=3)
    workers[-1].kill()
    wait_for(lambda: not workers[-1].is_running())
    time.sleep(0.2)
    process.terminate()
    answer = json.loads(process.communicate(timeout=30)[0])
    assert answer["stats"]["stopped"] == "SIGTERM"
    assert "dropped out: the worker was killed" in answer["stats"]["remarks"][0]
    assert_honest(**answer)


def crash(search):
    search.offer(7, "early")
    signal.signal(signal.SIGHUP, signal.SIG_DFL)  # Under nohup, it would be ignored.
    os.kill(os.getpid(), signal.SIGHUP)


def hoard(search):
    search.offer(7, "early")
    blocks = []
    while len(blocks) < 400:
        blocks.append(bytearray(b"x") * (10 << 20))


def fail(search):
    search.offer(7, "early")
    raise ZeroDivisionError


def finish(search):
    for _ in range(20):
        search.spend(0.02)
    search.close()


def modest_budget():
    return Budget(memory=psutil.Process().memory_info().rss + (200 << 20))


@pytest.mark.parametrize(
    ("engine", "remark"), [(crash, "crashed"), (hoard, "memory limit"), (fail, "ZeroDivisionError")]
)
def test_a_failing_racer_costs_only_its_own_work(engine, remark):
    racers = [Racer("weak", engine), Racer("strong", finish)]
    budget = modest_budget() if engine is hoard else Budget()
    result = supervise(lambda search: race(racers, search), budget, "auto").result(Result, 7)
    assert (result.status, result.engine, result.stats["found_by"]) == ("optimal", "strong", "weak")
    assert remark in result.stats["remarks"][0]


def test_the_memory_limit_stops_a_lone_engine_and_keeps_its_answer():
    result = supervise(hoard, modest_budget(), "test").result(Result, 7)
    assert (result.status, result.stopped) == ("feasible", "memory limit")


def test_a_fault_in_a_worker_is_ours():
    with pytest.raises(InternalError, match="ZeroDivisionError"):
        supervise(fail, Budget(), "test")


def test_calls_from_several_threads_agree_with_calls_from_one():
    tables = [medium_table(seed) for seed in range(12)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda table: ic.solve(table).cost, tables))
    assert together == [ic.solve(table).cost for table in tables]


def test_a_script_needs_no_main_guard_even_while_its_threads_import(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from concurrent.futures import ThreadPoolExecutor\n"
        "import implicit_cover as ic\n"
        "print('once')\n"
        "table = ic.Table.from_clauses([[1, 2], [2, 3], [1, 3]])\n"
        "def cost(engine):\n"
        "    return ic.solve(table, engine, options={'reduce': False}).cost\n"
        "print(*ThreadPoolExecutor(4).map(cost, ['auto', 'sat', 'path', 'cdcl'] * 3))\n"
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=100)
    assert (run.stdout.split(), run.stderr) == (["once", *"2" * 12], "")


@pytest.mark.parametrize("step", ["find_spec", "create_module", "exec_module"])
def test_a_worker_gets_a_module_that_another_thread_is_importing(tmp_path, step):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, threading, time\n"
        "import implicit_cover as ic\n"
        "table = ic.Table.from_clauses([[1, 2], [2, 3], [1, 3]])\n"
        "ic.solve(table)\n"
        "begun = threading.Event()\n"
        "def dawdle(frame, event, _):\n"
        f"    if event == 'call' and frame.f_code.co_name == {step!r} and not begun.is_set():\n"
        "        begun.set()\n"
        "        time.sleep(0.5)\n"
        "threading.setprofile(dawdle)\n"
        "threading.Thread(target=__import__, args=['pysat.solvers']).start()\n"
        "begun.wait()\n"
        "print(ic.solve(table, 'sat', options={'reduce': False}, time_limit=20).status)\n"
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=100)
    assert (run.stdout, run.stderr) == ("optimal\n", "")
