"""The files that other tools' users bring, through the command line."""

import csv
import json
from decimal import Decimal
from pathlib import Path

import pytest

from tests.referee import command

FOLDER = Path(__file__).parents[2] / "shared" / "cases" / "real"
PARTS = ("files", "machines", "logic", "wide", "meaning", "compact")


def cases():
    if not FOLDER.is_dir():
        return [pytest.param({}, marks=pytest.mark.skip(reason="there is no ../shared"))]
    lines = (FOLDER / "expected.tsv").read_text().splitlines()
    rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    return [pytest.param(row, id=row["file"]) for row in rows if row["part"] in PARTS]


@pytest.mark.parametrize("case", cases())
def test_a_real_file_gets_the_right_answer_or_a_refusal_that_names_its_line(case):
    name, *flags = case["command"].split()
    run = command(name, case["file"], *case["answer"].split(), *flags, "--json", cwd=FOLDER)
    allowed = case["status"].split(" or ")
    if run.returncode == 2:
        assert "refused" in allowed, run.stderr
        assert run.stderr.split(":")[1].isdecimal()
        return
    printed = json.loads(run.stdout, parse_float=Decimal)
    assert printed["status"] in allowed
    assert printed.get("cost") == (Decimal(case["cost"]) if case["cost"] else None)
    assert bool(printed.get("warnings")) == ("warning: " in run.stderr)
