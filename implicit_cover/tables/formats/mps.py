"""Binary programs in MPS, fixed or free. Free MPS is written."""

import re
from collections.abc import Iterator
from dataclasses import replace

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats import programs
from implicit_cover.tables.formats.fitting import signed_rows
from implicit_cover.tables.formats.naming import identifiers_of, legend_lines
from implicit_cover.tables.table import Table

_SECTION = re.compile(rb"(?i)(NAME|OBJSENSE|ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)(?!\S)")
_SENSE = re.compile(rb"(?im)^OBJSENSE\s+(\S+)")
_PULP_SENSE = re.compile(rb"(?im)^\*SENSE:\s*(\S+)")
"""PuLP gives the direction only in a comment."""


def parse(source: Source, options: Options) -> Table:
    data = b"\n".join(_in_capitals(source.data.split(b"\n")))
    if not re.search(rb"(?m)^\s*ENDATA\b", data):
        last = source.line_at(len(source.data) - 1)
        raise source.error(last, "an MPS file ends with 'ENDATA'; is it cut off?")
    # HiGHS minimizes when it does not know the spelling of the direction.
    sense = _SENSE.search(data) or _PULP_SENSE.search(data)
    direction = sense[1][:3].upper() if sense else b"MIN"
    if sense and direction not in (b"MIN", b"MAX"):
        raise source.error(source.line_at(sense.start()), "the direction is MIN or MAX")
    data = _SENSE.sub(lambda found: b"*" + b"\n*" * found[0].count(b"\n"), data)
    return programs.parse(replace(source, data=data), ".mps", maximize=direction == b"MAX")


def _in_capitals(lines: list[bytes]) -> Iterator[bytes]:
    """HiGHS knows keywords only so. Names keep their case."""
    section = b""
    for line in lines:
        if heading := _SECTION.match(line):
            section = heading[1].upper()
            yield section + line[heading.end() :]
        elif section in (b"ROWS", b"BOUNDS"):
            yield re.sub(rb"^\s*\S+", lambda kind: kind[0].upper(), line)
        else:
            yield re.sub(rb"(?i)'(marker|intorg|intend)'", lambda word: word[0].upper(), line)


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="MPS holds")
    names, legend = identifiers_of(table, programs.NAME)
    costs, constant = programs.objective_of(table, "MPS")
    entries = [[f" {name} cost {cost:f}"] for name, cost in zip(names, costs, strict=True)]
    rows, bounds = [" N cost"], [f" RHS cost {-constant:f}"] if constant else []
    for number, (terms, bound) in enumerate(signed_rows(table), 1):
        rows.append(f" G r{number}")
        bounds.append(f" RHS r{number} {bound}")
        for weight, column in terms:
            entries[column].append(f" {names[column]} r{number} {weight}")
    lines = [*legend_lines(legend, "*"), "NAME table", *(["OBJSENSE", " MAX"] * table.maximize)]
    lines += ["ROWS", *rows, "COLUMNS", *(entry for column in entries for entry in column)]
    lines += ["RHS", *bounds, "BOUNDS", *(f" BV BND {name}" for name in names)]
    return "\n".join([*lines, "ENDATA", ""])
