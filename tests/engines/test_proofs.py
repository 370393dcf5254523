import gzip
import json
import math
import random
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.proofs.file import ProofFile
from implicit_cover.tables.table import numbered_table
from tests.engines.test_inequalities import medium_program, programs
from tests.proof_checker import Rejected, check
from tests.referee import command, optimum, tables

BOUNDS = ["auto", "cores", "local", "lp", "lagrangian", "independent", "static", "none"]
OLDER = Path(__file__).parents[3] / "shared" / "tools" / "older_proof.py"
TRIANGLE = ic.Table.from_clauses([[1, 2], [2, 3], [1, 3], [-1, 4, 5], [1, 4, 6]], {1: 2, 5: -1})


def proved(table, folder, **options):
    """In this process, where the sanitizers see it. Returns the checked bounds, and the proof."""
    search = Search()
    with ProofFile(path := folder / "proof.pbp", table, "auto") as file:
        file.search("auto", Options(**options), search)
        file.conclude(search)
    return check((folder / "proof.pbp.opb").read_text(), path.read_text()), path.read_text()


def medium_table(seed):
    rng = random.Random(seed)
    signs = rng.choice([[1], [1, 1, 1, -1]])
    rows = [rng.sample(range(1, 25), rng.choice([2, 3, 3, 4])) for _ in range(60)]
    costs = [rng.randint(1, rng.choice([1, 9])) for _ in range(24)]
    return numbered_table([[at * rng.choice(signs) for at in row] for row in rows], costs)


@pytest.mark.native
@given(
    tables(max_columns=9, max_rows=16) | programs(heaviest=(3, 50, 2**55)),
    st.sampled_from(BOUNDS),
    st.booleans(),
    st.booleans(),
)
def test_the_proof_shows_the_optimum_of_brute_force(tmp_path_factory, table, bound, races, reduces):
    options = {"bound": bound, "local_search": races, "reduce": reduces}
    shown, _ = proved(table, tmp_path_factory.mktemp("proof"), **options)
    assert shown == (optimum(table),) * 2 or not table.costs


@pytest.mark.native
@pytest.mark.parametrize("bound", BOUNDS[1:-1])
def test_each_bound_is_logged_on_tables_that_need_a_search(bound, tmp_path):
    for table in (medium_table(0), medium_table(1), medium_program(4)):
        if bound in ("cores", "lp") or not table.inequalities:
            shown, proof = proved(table, tmp_path, bound=bound, local_search=False)
            assert shown == (ic.solve(table).cost,) * 2
            assert "\npol " in proof


@pytest.mark.parametrize(
    "damage",
    [
        lambda lines: [line for line in lines if not line.startswith("soli")],
        lambda lines: (
            [line for at, line in enumerate(lines) if at != len(lines) - 5][:-4] + lines[-3:]
        ),
        lambda lines: [*lines[:2], "rup 1 x1 >= 1 ;", *lines[3:]],
        lambda lines: [line.replace("-> 0", "-> 1") for line in lines],
        lambda lines: [line.replace("BOUNDS ", "BOUNDS 1") for line in lines],
        lambda lines: lines[:-1],
    ],
)
def test_the_checker_rejects_a_damaged_proof(damage, tmp_path):
    _, proof = proved(medium_table(0), tmp_path, bound="cores")
    with pytest.raises((Rejected, KeyError)):
        check((tmp_path / "proof.pbp.opb").read_text(), "\n".join(damage(proof.splitlines())))


@pytest.mark.parametrize(
    ("text", "shown", "is_own"),
    [
        (
            "min: 2 ~aa -3 bb 1 cc ; 1 aa 1 bb 1 cc = 2 ; 1 aa >= 0 ; 9 bb 2 ~aa 1 cc >= 3 ;",
            (-3, -3),
            1,
        ),
        ("1 aa 1 bb >= 1 ; 1 aa 1 bb 1 count1 = 1 ;", "SAT", True),
        ("1 aa 1 bb >= 2 ; 1 aa 1 bb 1 cc = 1 ;", "UNSAT", True),
        ("min: 1 aa ; 1 aa 1 bb >= 3 ;", (math.inf, math.inf), True),
        ("min: 1 aa bb 1 cc ; 1 aa 1 bb 1 cc >= 2 ;", (1, 1), False),
        ("min: 1 aa 1 bb ; +2*aa + bb >= 1 ;", (1, 1), False),
        ("max: 1.5 aa 1 bb ; 1 aa 1 bb <= 1 ;", (-15, -15), False),
    ],
)
def test_a_proof_is_about_the_users_own_file_if_that_is_plain(text, shown, is_own, tmp_path):
    (tmp_path / "given.opb").write_text(text)
    result = ic.solve(ic.read(tmp_path / "given.opb"), proof=tmp_path / "given.pbp.gz")
    assert result.stats.get("proof_of") == (None if is_own else str(tmp_path / "given.pbp.opb"))
    target = Path(result.stats.get("proof_of", tmp_path / "given.opb")).read_text()
    assert (
        check(target, gzip.decompress((tmp_path / "given.pbp.gz").read_bytes()).decode()) == shown
    )


def test_forced_columns_and_a_start_are_part_of_the_proof(tmp_path):
    result = ic.solve(TRIANGLE, force=[1], start=range(1, 7), proof=tmp_path / "p")
    shown = check((tmp_path / "p.opb").read_text(), (tmp_path / "p").read_text())
    assert shown == (result.cost, result.cost) == (2, 2)


@pytest.mark.parametrize("bound", ["cores", "lp", "lagrangian"])
def test_a_stopped_run_proves_the_bounds_that_it_has(bound, tmp_path):
    options = {"bound": bound, "local_search": False, "reduce": False}
    result = ic.solve(medium_table(1), gap=0.6, options=options, proof=tmp_path / "p")
    shown = check((tmp_path / "p.opb").read_text(), (tmp_path / "p").read_text())
    assert shown == (result.lower_bound, result.cost)
    assert result.lower_bound > 0


def test_a_full_disk_keeps_the_cover_and_the_old_proof(tmp_path):
    ic.write(medium_table(0), tmp_path / "table.wcnf")
    (tmp_path / "p").write_text("old")
    run = subprocess.run(
        [sys.executable, "-m", "implicit_cover", "solve", "table.wcnf", "--proof", "p", "--json"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert (run.returncode, run.stderr) == (2, "p: File too large\n")
    assert json.loads(run.stdout)["cost"] == ic.solve(medium_table(0)).cost
    assert sorted(file.name for file in tmp_path.iterdir()) == ["p", "table.wcnf"]
    assert (tmp_path / "p").read_text() == "old"


@pytest.mark.parametrize(
    ("table", "keywords", "cause"),
    [
        (ic.implicit.Subsets("ab").table(), {}, "proof takes a Table"),
        (TRIANGLE, {"engine": "mip"}, "mip writes no proof"),
        (TRIANGLE, {"cluster": "nowhere"}, "goes with none of"),
        (TRIANGLE, {"lazy": list}, "goes with none of"),
        (ic.Table.from_rows([ic.Row.at_least(2**70, dict.fromkeys("abc", 2**69))]), {}, "2\\^62"),
    ],
)
def test_what_cannot_be_certified_is_refused_before_the_search(table, keywords, cause, tmp_path):
    with pytest.raises(ic.InputError, match=cause):
        ic.solve(table, proof=tmp_path / "p", **keywords)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("proof", ["t.opb", "t", "t.xz"])
def test_a_proof_never_replaces_its_table(proof, tmp_path):
    (tmp_path / "t.opb").write_text(text := "max: 1 a ;")
    assert command("solve", "t.opb", "--proof", proof, cwd=tmp_path).returncode == 2
    assert (tmp_path / "t.opb").read_text() == text


def test_a_proof_to_an_open_file_is_added_to_it(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with open(log, "a") as file:
        ic.solve(TRIANGLE, proof=f"/dev/fd/{file.fileno()}")
    assert log.read_text().startswith("earlier\npseudo-Boolean proof")
    assert list(tmp_path.iterdir()) == [log]


@pytest.mark.skipif(not (shutil.which("veripb") and OLDER.exists()), reason="needs VeriPB")
@pytest.mark.parametrize("bound", BOUNDS)
def test_veripb_accepts_the_proofs(bound, tmp_path):
    proved(medium_table(2), tmp_path, bound=bound)
    files = [tmp_path / "proof.pbp.opb", tmp_path / "proof.pbp"]
    if subprocess.run(["veripb", *files], capture_output=True).returncode:  # It may be version 1.
        older = subprocess.run([sys.executable, OLDER, *files], capture_output=True, check=True)
        files[1].write_bytes(older.stdout)
        assert subprocess.run(["veripb", "--requireUnsat", *files]).returncode == 0
