import json

import implicit_cover as ic
from implicit_cover.tables.checker import checked_cost, cover_of
from tests.referee import command

# A ring of five, a forced column, a soft row, and a column that earns.
PROBLEM = "h 1 2 0\nh 2 3 0\nh 3 4 0\nh 4 5 0\nh 5 1 0\nh 6 0\n3 -1 -3 0\n2 7 0\n" + "".join(
    f"1 -{at} 0\n" for at in range(1, 7)
)


def test_a_cover_of_the_written_core_and_the_fixed_columns_cover_the_input(tmp_path):
    source, core = tmp_path / "ring.wcnf", tmp_path / "core.wcnf"
    source.write_text(PROBLEM)
    run = command("reduce", source, "-o", core, "--json")
    assert run.returncode == 0, run.stderr
    report, table, result = json.loads(run.stdout), ic.read(source), ic.solve(ic.read(core))
    assert report["removed"]["essential"]["columns"] >= 1
    assert report["stats"]["core_columns"] < report["stats"]["columns"] == 8
    assert (
        result.cost == checked_cost(table, cover_of(table, result.selected + report["fixed"])) == 4
    )


def test_a_machine_is_reduced_through_its_table():
    machine = ".i 1\n.o 1\n0 a b 0\n0 b c -\n0 c * 1\n"
    run = command("reduce", "-", "--format", "kiss2", input=machine)
    assert run.returncode == 0, run.stderr
    lines = [" ".join(line.split()) for line in run.stdout.splitlines()]
    assert lines[0] == "table 4 rows x 3 columns"
    assert "fixed cost 2" in lines


def test_an_infeasible_table_has_its_exit_code():
    run = command("reduce", "-", "--json", input="p cnf 1 2\n1 0\n-1 0\n")
    assert (run.returncode, json.loads(run.stdout)["status"]) == (4, "infeasible")
