"""Threads, clusters and checkpoints, with processes that die on the way."""

import base64
import json
import math
import random
import subprocess
import sys
import tempfile
import time
import zlib
from dataclasses import replace
from functools import partial
from unittest.mock import Mock

import networkx
import pytest

import implicit_cover as ic
from implicit_cover.base.budget import Budget
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import splitting
from implicit_cover.engines.auto import listed, schedules
from implicit_cover.engines.running import Spreading, opened
from implicit_cover.fsm import schedules as fsm_schedules
from implicit_cover.fsm.splitting import DivisibleMachine
from implicit_cover.graphs import cliques
from implicit_cover.runtime.cluster import run_on_cluster
from implicit_cover.runtime.supervisor import supervise
from implicit_cover.subproblems.sharing import race_with_subproblems
from implicit_cover.subproblems.values import fingerprint_of
from implicit_cover.tables.table import numbered_table
from tests.local_cluster import Cluster
from tests.referee import all_covers, command, cost, is_cover, optimum
from tests.samples import hard_table, wcnf_text
from tests.stubborn import stubborn


def random_table(seed, columns=13, rows=30, zeros=0.2):
    rng = random.Random(seed)
    chosen = (rng.sample(range(1, columns + 1), 4) for _ in range(rows))
    signed = ([-at if rng.random() < zeros else at for at in row] for row in chosen)
    return numbered_table(signed, [rng.randint(5, 9) for _ in range(columns)])


def share_out(problem, threads=1, cluster=None, checkpoint=None, reports=math.inf, upper=math.inf):
    """With no racer on the whole table, so only the subproblems can close the search."""

    def job(options, search):
        def pause(_):
            if search.stats["subproblems"] >= reports:
                raise ic.Stopped("time limit")

        own = Search("test", search.accept, pause)
        own.learn(upper=upper)
        with own.running():
            race_with_subproblems([], problem, options, own)

    budget = Budget(100)
    with opened(
        Spreading(cluster, checkpoint, str), "auto", Options(threads=threads), budget
    ) as options:
        outcome = supervise(partial(job, options), budget, "test")
    return outcome.search


def assert_proves_the_optimum(search, table):
    assert "stopped" not in search.stats
    assert search.lower == search.upper == optimum(table) == cost(table, search.best)
    assert is_cover(table, search.best)


@pytest.fixture
def hasty(monkeypatch):
    """Tables of milliseconds are split as hard ones are."""
    monkeypatch.setattr(splitting.DivisibleTable, "grain", 1e-3)
    monkeypatch.setattr(schedules, "OPENING", [])
    monkeypatch.setattr(listed, "_SUBPROBLEM_TURNS", (100,))


@pytest.mark.parametrize("seed", range(3))
def test_the_subproblem_of_a_dead_thread_goes_to_another(tmp_path, seed):
    table = random_table(seed)
    for name in ("task 1", "task 2"):
        (tmp_path / name).touch()
    search = share_out(stubborn(table, mines=tmp_path), threads=3)
    assert_proves_the_optimum(search, table)
    assert not list(tmp_path.iterdir())


def test_a_search_whose_threads_have_all_died_stays_open(tmp_path):
    table = random_table(0)
    for name in ("task 1", "task 2"):
        (tmp_path / name).touch()
    search = share_out(stubborn(table, mines=tmp_path), threads=2)
    assert search.stats["stopped"] == "the worker was killed"
    assert search.lower < optimum(table)


@pytest.mark.parametrize("engine", ["auto", "branch", "cdcl", "sat"])
@pytest.mark.parametrize("zeros", [0, 0.4])
def test_threads_prove_what_one_does(hasty, engine, zeros):
    table = random_table(1, 36 if zeros else 24, 180, zeros)
    shared, alone = (ic.solve(table, engine, threads=threads) for threads in (3, 1))
    assert (shared.status, shared.cost) == ("optimal", alone.cost)
    assert "subproblems" in shared.stats
    assert "subproblems" not in alone.stats


@pytest.mark.parametrize("strategy", ["branch", "cores"])
def test_a_search_that_is_stopped_again_and_again_gets_there(tmp_path, strategy):
    table = random_table(2)
    best, problem, bounds = optimum(table), stubborn(table, [strategy], 5), []
    while not bounds or bounds[-1] < best:
        search = share_out(problem, 1 + len(bounds) % 2, None, tmp_path / "saved", reports=6)
        assert max(bounds, default=0) <= search.lower <= best <= search.upper
        bounds.append(search.lower)
        assert len(bounds) < 50
    assert len(bounds) > 2
    assert cost(table, search.best) == best


def test_what_a_cover_of_another_form_has_closed_is_opened_again(tmp_path):
    """An application's heuristic may set `upper`, and a later run may not reach that cost."""
    problem = stubborn(table := random_table(3))
    assert share_out(problem, checkpoint=tmp_path / "saved", upper=optimum(table)).best is None
    assert_proves_the_optimum(share_out(problem, checkpoint=tmp_path / "saved"), table)


def test_a_bound_that_was_handed_down_is_not_saved(tmp_path):
    problem = stubborn(table := random_table(4))

    def relaxed(options, search):
        search.learn(lower=optimum(table) + 100)
        race_with_subproblems([], problem, options, search)

    with opened(Spreading(None, tmp_path / "saved", str), "auto", Options(), Budget()) as options:
        supervise(partial(relaxed, options), Budget(100), "test")
    assert_proves_the_optimum(share_out(problem, checkpoint=tmp_path / "saved"), table)


@pytest.mark.parametrize("is_closed", [False, True])
def test_the_bounds_of_a_version_1_checkpoint_are_proved_again(tmp_path, is_closed):
    """It says that a poor cover is optimal, or that the one open piece holds all better ones."""
    table, path = random_table(1), tmp_path / "saved"
    problem = stubborn(table)
    share_out(problem, checkpoint=path, reports=3)
    content = {key: json.loads(path.read_text())[key] for key in ("problem", "searches")}
    [entry] = content["searches"].values()
    poor = max(all_covers(table), key=partial(cost, table))
    packed = base64.b64encode(zlib.compress(problem.packed(poor))).decode()
    entry["upper"], entry["best"] = cost(table, poor), [cost(table, poor), packed, "mip"]
    entry["open"] = [] if is_closed else [[entry["open"][0][0], entry["upper"] - 1]]
    head = {"format": "implicit-cover checkpoint", "version": 1}
    path.write_text(json.dumps(head | {"checksum": fingerprint_of(content)} | content))
    search = share_out(problem, checkpoint=path)
    assert_proves_the_optimum(search, table)
    assert search.stats["resumed_subproblems"] == len(entry["open"])


def test_the_command_goes_on_from_its_checkpoint(tmp_path):
    (tmp_path / "t.wcnf").write_text(wcnf_text(hard_table()))
    saved, line = tmp_path / "saved", ["solve", "t.wcnf", "--checkpoint", "saved", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "implicit_cover", *line], cwd=tmp_path, stdout=subprocess.DEVNULL
    ) as first:
        entries = []
        while not (entries and len(entries[0]["open"]) > 1) and first.poll() is None:
            time.sleep(0.05)
            searches = json.loads(saved.read_text())["searches"] if saved.exists() else {}
            entries = list(searches.values())
        first.kill()
    second = command(*line, "--threads", 2, "--time-limit", 3, cwd=tmp_path)
    result = json.loads(second.stdout)
    assert (second.returncode, result["stats"]["resumed_subproblems"] > 1) == (3, True)
    assert result["cost"] <= entries[0]["upper"]
    assert result["lower_bound"] >= min(lower for _, lower in entries[0]["open"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text.replace('"version": 2', '"version": 3'), "format version 3"),
        (lambda text: text.replace('"searches": {', '"searches": {"x": 1'), "damaged"),
        (lambda text: text[:40], "no checkpoint"),
        (lambda text: "p cnf 1 1\n1 0\n", "no checkpoint"),
    ],
)
def test_a_file_that_is_no_sound_checkpoint_is_refused_and_kept(tmp_path, change, cause):
    table, path = ic.Table.from_clauses([[1, 2]]), tmp_path / "saved"
    assert ic.solve(table, checkpoint=path).cost == ic.solve(table, checkpoint=path).cost == 1
    path.write_text(text := change(path.read_text()))
    with pytest.raises(ic.InputError, match=cause):
        ic.solve(table, checkpoint=path)
    assert path.read_text() == text


def test_a_checkpoint_is_refused_for_another_question(tmp_path):
    table, path = ic.Table.from_clauses([[1, 2], [-1, 3]]), tmp_path / "saved"
    machine = ic.fsm.Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    ic.solve(table, checkpoint=path)
    for other in (
        partial(ic.solve, replace(table, costs=(1, 1, 2))),
        partial(ic.solve, ic.Table.from_clauses([[1, 2], [1, 3]])),
        partial(ic.solve, table, objective="min-implicant"),
        partial(ic.logic.minimize, ic.logic.LogicFunction.from_truth_table("0111")),
        partial(ic.gpi.select, machine),
    ):
        with pytest.raises(ic.InputError, match="another table"):
            other(checkpoint=path)
    with pytest.raises(ic.InputError, match="takes a Table"):
        ic.solve(ic.ImplicitTable.from_table(table), checkpoint=path)
    with pytest.raises(ic.InputError, match="address or a Client, not an int"):
        ic.solve(table, cluster=4)


def test_the_core_of_a_function_is_saved_too(hasty, tmp_path):
    draw = random.Random(1).choices
    function = ic.logic.LogicFunction.from_truth_table({at: draw("01-", k=128) for at in "fgh"})
    first, again = (ic.logic.minimize(function, "cdcl", checkpoint=tmp_path / "c") for _ in "12")
    assert first.status == again.status == "optimal"
    assert first.cost == again.cost == ic.logic.minimize(function).cost
    assert (again.stats["resumed_subproblems"], again.stats["subproblems"]) == (0, 0)


def test_a_machine_is_split_and_saved(monkeypatch, tmp_path):
    draw = random.Random(2).choice
    rows = [
        (point, state, draw(range(22)), draw("01------"))
        for state in range(22)
        for point in ("00", "01", "10", "11")
        if draw((True, True, False))
    ]
    fewest = ic.fsm.minimize(machine := ic.fsm.Machine.from_rows(rows)).cost
    monkeypatch.setattr(fsm_schedules, "FIRST_TRY", 0)
    monkeypatch.setattr(DivisibleMachine, "turns", (1000,))
    first, again = (ic.fsm.minimize(machine, threads=n, checkpoint=tmp_path / "c") for n in (2, 1))
    assert (first.status, first.cost) == (again.status, again.cost) == ("optimal", fewest)
    assert (again.stats["resumed_subproblems"], again.stats["subproblems"]) == (0, 0)


@pytest.mark.parametrize(
    ("problem", "most_missing_edges"), [("vertex-cover", 0), ("clique", 0), ("clique", 10**6)]
)
def test_a_graph_is_split_and_saved(monkeypatch, tmp_path, problem, most_missing_edges):
    graph = networkx.gnp_random_graph(40, 0.7, seed=1)
    best = ic.graphs.solve(graph, problem).cost
    monkeypatch.setattr(cliques, "_MOST_MISSING_EDGES", most_missing_edges)
    for threads in (2, 1):
        result = ic.graphs.solve(
            graph, problem, "branch", threads=threads, checkpoint=tmp_path / "saved"
        )
        assert (result.status, result.cost) == ("optimal", best)
    assert json.loads((tmp_path / "saved").read_text())["searches"]
    with pytest.raises(ic.InputError, match="another table or another question"):
        ic.graphs.solve(networkx.path_graph(3), problem, checkpoint=tmp_path / "saved")
    with pytest.raises(ic.InputError, match="a colouring is not split"):
        ic.graphs.solve(graph, "colouring", checkpoint=tmp_path / "saved")


def test_a_run_that_cannot_use_its_checkpoint_says_so(tmp_path):
    with pytest.raises(ic.InputError, match="takes the engines auto, branch, cdcl, sat"):
        ic.solve(hard_table(), "mip", checkpoint=tmp_path / "saved")
    result = ic.solve(hard_table(), checkpoint=tmp_path / "saved", time_limit=0)
    assert "neither cluster nor checkpoint" in result.stats["remarks"][0]


@pytest.fixture
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster"), workers=0) as started:
        yield started


def test_workers_may_die_and_join(cluster, tmp_path):
    """Two of the three workers die with a closed subproblem and its covers on their hands."""
    table = random_table(5)
    for name in ("task", "worker 1", "worker 2"):
        (tmp_path / name).touch()
    from distributed import Client

    with Client(cluster.address, set_as_default=False) as client:
        for _ in range(3):
            cluster.add_worker()
        search = share_out(stubborn(table, ["cores", "branch"], mines=tmp_path), cluster=client)
        assert_proves_the_optimum(search, table)
        assert sum(worker.poll() is not None for worker in cluster.workers) == 2
        client.unregister_worker_plugin = tidying = Mock(wraps=client.unregister_worker_plugin)
        for seed in range(6, 9):
            table = random_table(seed)
            assert_proves_the_optimum(share_out(stubborn(table, assumed=2), cluster=client), table)
        assert tidying.call_count == 3
        deadline = time.monotonic() + 30
        while "implicit-cover" in str(client.run(lambda dask_worker: list(dask_worker.plugins))):
            assert time.monotonic() < deadline


def test_a_cluster_needs_no_short_temporary_folder_but_workers_of_our_version(
    cluster, tmp_path, monkeypatch
):
    from distributed import Client

    cluster.add_worker()
    (deep := tmp_path / ("long" * 40)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(deep))
    table = random_table(6)
    with Client(cluster.address, set_as_default=False) as client:
        assert_proves_the_optimum(share_out(stubborn(table, assumed=2), cluster=client), table)
        client.run(exec, "import implicit_cover; implicit_cover.__version__ = '0.0.1'")
        with pytest.raises(ic.InputError, match=r"a worker has implicit-cover 0\.0\.1"):
            ic.solve(table, cluster=client)
        # This worker now stands for one that joins after the run has begun.
        monkeypatch.setattr("implicit_cover.runtime.cluster._require_our_version", lambda *_: None)
        assert "0.0.1" in share_out(stubborn(table), cluster=client).stats["stopped"]
    with pytest.raises(ic.InputError, match=r"0\.0\.1"):
        list(run_on_cluster(abs, [1], cluster.address))


def test_a_lost_scheduler_leaves_the_best_cover_and_a_bound(cluster):
    cluster.add_worker()
    table, bounds = hard_table(), []
    problem = splitting.DivisibleTable(table, {"branch": ("branch", {})}, Options())

    def kill_at_the_first_cover(progress):
        bounds.append(progress.lower_bound)
        if progress.cost and progress.lower_bound and cluster.scheduler.poll() is None:
            cluster.scheduler.kill()

    budget = Budget(100, progress=kill_at_the_first_cover)
    with opened(Spreading(cluster.address, None, str), "auto", Options(), budget) as options:
        job = partial(race_with_subproblems, [], problem, options)
        search = supervise(job, budget, "test").search
    assert search.stats["stopped"] == f"the Dask scheduler at {cluster.address} was lost"
    assert is_cover(table, search.best)
    assert 0 < search.lower == bounds[-1] < ic.solve(table, time_limit=0.3).cost
