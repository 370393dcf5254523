"""Limits hold in the phases before and after the search too. Nothing here is timed."""

import json
import random
import signal
import time

import pytest

import implicit_cover as ic
from implicit_cover.base.budget import Budget
from implicit_cover.base.result import Result
from implicit_cover.fsm import tasks
from implicit_cover.runtime import families
from implicit_cover.runtime.supervisor import supervise
from tests.referee import command
from tests.samples import hard_table, medium_table, wcnf_text

TOGGLE = ic.fsm.Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])


def guarded_ring(states):
    """All states merge, and each has a guard of its own on 40 inputs."""
    rng, rows = random.Random(1), []
    for state in range(states):
        guard = ["-"] * 40
        for at in rng.sample(range(40), 3):
            guard[at] = rng.choice("01")
        rows.append(("".join(guard), state, (state + 1) % states, rng.choice(["1-", "-0", "10"])))
    return ic.fsm.Machine.from_rows(rows)


def test_many_overlapping_guards_merge_into_no_more_rows_and_in_little_memory(tmp_path):
    machine, given, written = guarded_ring(2000), tmp_path / "in.kiss2", tmp_path / "out.kiss2"
    ic.write(machine, given)
    run = command("fsm", given, "--time-limit", "60", "--memory-limit", "100M", "-o", written)
    answer = ic.read(written)
    assert (run.returncode, len(answer.states)) == (0, 1)
    assert len(list(answer.rows())) <= 2000
    ic.fsm.check(machine, answer)


@pytest.mark.parametrize("keep", ["all", "reset"])
def test_a_machine_that_is_not_built_in_time_gives_way_to_the_input(monkeypatch, keep):
    monkeypatch.setattr(tasks, "quotient", lambda *_: time.sleep(100))
    machine = guarded_ring(20)
    result = ic.fsm.minimize(machine, keep=keep, time_limit=0.3)
    assert (result.status, result.stopped, result.lower_bound) == ("feasible", "time limit", 1)
    assert result.machine is machine


def test_a_run_that_is_stopped_after_its_proof_is_not_called_stopped():
    def job(search):
        search.offer(1, "answer")
        search.close()
        time.sleep(100)

    def interrupt(progress):
        if progress.lower_bound == 1:
            signal.raise_signal(signal.SIGINT)

    outcome = supervise(job, Budget(progress=interrupt), "test")
    assert outcome.result(Result, 1).stopped is None
    assert outcome.result(Result, 1, complete=False).stopped == "SIGINT"


def test_a_cost_function_is_stopped_at_the_limit():
    calls = []
    result = ic.gpi.select(TOGGLE, costs=lambda _: calls.append(time.sleep(0.3)), time_limit=0.3)
    assert (result.status, result.stopped) == ("unknown", "time limit")
    assert len(calls) <= 1


@pytest.mark.parametrize("keyword", ["costs", "force", "forbid"])
@pytest.mark.parametrize("limits", [{"time_limit": 60}, {"memory_limit": "1G"}])
def test_a_users_function_runs_in_their_process(keyword, limits):
    seen = []
    result = ic.gpi.select(TOGGLE, **{keyword: lambda gpi: seen.append(gpi) or 0}, **limits)
    assert (result.status, seen) == ("optimal", list(ic.gpi.gpis(TOGGLE)))


def test_what_the_caller_holds_does_not_count_against_the_memory_limit():
    held = b"x" * (300 << 20)
    result = ic.solve(medium_table(3), "sat", memory_limit="200M")
    assert (result.status, len(held)) == ("optimal", 300 << 20)


def test_the_memory_limit_holds_beside_what_the_caller_holds():
    def job(search):
        search.note(taken=len(b"x" * (100 << 20)))

    assert supervise(job, Budget(memory=50 << 20), "test").search.stats == {
        "stopped": "memory limit"
    }


@pytest.mark.parametrize("limits", [{}, {"time_limit": 60}])
def test_an_error_of_a_cost_function_is_the_users_own(limits):
    with pytest.raises(ZeroDivisionError):
        ic.gpi.select(TOGGLE, costs=lambda _: 1 / 0, **limits)
    assert ic.gpi.select(TOGGLE, costs=lambda _: 2, **limits).cost == 4


def test_primes_and_gpis_are_stopped_at_the_limit():
    rng = random.Random(1)
    cubes = ["".join(rng.choice("01----") for _ in range(60)) for _ in range(300)]
    function = ic.logic.LogicFunction.from_terms((cube, "1") for cube in cubes)
    machine = ic.fsm.Machine.from_rows((cube, 0, 0, "1") for cube in cubes)
    calls = ic.logic.primes, ic.logic.essential_primes, ic.logic.prime_chart, ic.gpi.gpis
    for call, problem in zip(calls, [function] * 3 + [machine], strict=True):
        with pytest.raises(ic.Stopped, match="time limit"):
            call(problem, time_limit=0.1)


def test_a_large_family_is_listed_whole_each_time(monkeypatch):
    function = ic.logic.LogicFunction.from_minterms("abcd", range(1, 15))
    expected = list(ic.logic.primes(function))
    monkeypatch.setattr(families, "_SENT_AT_ONCE", 5)
    primes = ic.logic.primes(function)
    assert list(primes) == list(primes) == expected
    assert primes.count == len(expected) == 12


@pytest.mark.parametrize("engine", ["auto", "mip", "cdcl", "sat", "implicit", "path"])
def test_a_small_table_is_solved_in_little_memory(tmp_path, engine):
    (tmp_path / "t.cnf").write_text("p cnf 5 5\n1 2 0 2 3 0 3 4 0 4 5 0 5 1 0\n")
    flags = ["--engine", engine, "--set", "reduce=off", "--set", "bound=lp", "--json"]
    run = command("solve", tmp_path / "t.cnf", "--memory-limit", "150M", *flags)
    assert (run.returncode, run.stderr, json.loads(run.stdout)["cost"]) == (0, "", 3)


@pytest.mark.parametrize(("engine", "limit"), [("mip", "30M"), ("path", "100M")])
def test_too_little_memory_ends_a_run_without_a_word_from_a_library(tmp_path, engine, limit):
    (tmp_path / "t.wcnf").write_text(wcnf_text(hard_table()))
    run = command(
        "solve", tmp_path / "t.wcnf", "--memory-limit", limit, "--engine", engine, "--json"
    )
    assert run.returncode == 3
    assert run.stderr == f"stopped: {json.loads(run.stdout)['stats']['stopped']}\n"
