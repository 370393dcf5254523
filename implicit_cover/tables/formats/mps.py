"""Integer programs in MPS, fixed or free. Free MPS is written."""

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import signed_rows
from implicit_cover.tables.formats.legend import legend_lines
from implicit_cover.tables.formats.mps_syntax import read_program
from implicit_cover.tables.formats.naming import identifiers_of
from implicit_cover.tables.formats.program_table import table_of
from implicit_cover.tables.formats.program_writing import NAME, objective_of
from implicit_cover.tables.table import Table


def parse(source: Source, options: Options) -> Table:
    return table_of(read_program(source, options))


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="MPS holds")
    names = identifiers_of(table, NAME)
    costs, constant = objective_of(table, "MPS")
    entries = [[f" {name} cost {cost:f}"] for name, cost in zip(names, costs, strict=True)]
    rows, bounds = [" N cost"], [f" RHS cost {-constant:f}"] if constant else []
    for number, (terms, bound) in enumerate(signed_rows(table), 1):
        rows.append(f" G r{number}")
        bounds.append(f" RHS r{number} {bound}")
        for weight, column in terms:
            entries[column].append(f" {names[column]} r{number} {weight}")
    lines = [
        *legend_lines(table, names, "*"),
        "NAME table",
        *(["OBJSENSE", " MAX"] * table.maximize),
    ]
    lines += ["ROWS", *rows, "COLUMNS", *(entry for column in entries for entry in column)]
    lines += ["RHS", *bounds, "BOUNDS", *(f" BV BND {name}" for name in names)]
    return "\n".join([*lines, "ENDATA", ""])
