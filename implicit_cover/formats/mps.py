"""Binary programs in MPS, fixed or free. Free MPS is written."""

import re
from dataclasses import replace

from implicit_cover.formats import programs
from implicit_cover.formats.naming import identifiers_of, legend_lines, require_table, signed_rows
from implicit_cover.formats.text import Source
from implicit_cover.model.options import Options
from implicit_cover.model.table import Table

_PULP_MAXIMIZE = re.compile(rb"(?im)^\*SENSE:Max\w*$")


def parse(source: Source, options: Options) -> Table:
    if not re.search(rb"(?im)^\s*ENDATA\b", source.data):
        raise source.error(
            source.line_at(len(source.data) - 1), "an MPS file ends with 'ENDATA'; is it cut off?"
        )
    if not re.search(rb"(?im)^\s*OBJSENSE\b", source.data) and _PULP_MAXIMIZE.search(source.data):
        # PuLP gives the direction only in a comment.
        data = re.sub(rb"(?im)^ROWS\b", b"OBJSENSE\n MAX\nROWS", source.data, count=1)
        source = replace(source, data=data)
    return programs.parse(source, ".mps")


def render(problem: object) -> str:
    table = require_table(problem, "MPS")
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
