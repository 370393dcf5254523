"""DIMACS CNF. Every true variable costs 1."""

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats import dimacs
from implicit_cover.tables.formats.fitting import require_plain
from implicit_cover.tables.formats.naming import legend_lines, numbers_of
from implicit_cover.tables.table import Table


def parse(source: Source, options: Options) -> Table:
    return dimacs.parse(source, options, weighted=False)


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="CNF holds")
    require_plain(table, "CNF", zeros=True, costs=False)
    numbers, legend = numbers_of(table)
    clauses = [dimacs.clause_line(row, numbers) for row in (*table.rows(), *dimacs.mentions(table))]
    header = f"p cnf {max(numbers, default=0)} {len(clauses)}"
    return "\n".join([*legend_lines(legend, "c"), header, *clauses, ""])
