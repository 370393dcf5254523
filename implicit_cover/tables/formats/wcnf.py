"""Weighted partial MaxSAT. Both styles are read, and that of 2022 is written."""

import re
from collections import Counter

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.detection import SAMPLE_BYTES
from implicit_cover.files.text import Source
from implicit_cover.tables.formats import dimacs
from implicit_cover.tables.formats.fitting import cannot_hold
from implicit_cover.tables.formats.naming import legend_lines, numbers_of
from implicit_cover.tables.table import Table

_LARGEST_WEIGHT = 2**63 - 1
_HEADER_OR_HARD_CLAUSE = re.compile(rb"(?im)^[ \t]*(?:p\s+wcnf\b|h([ \t]+-?\d+)*[ \t]+0[ \t]*$)")
_SOFT_CLAUSES = re.compile(
    rb"(?:(?:\s|c[^\n]*+)*+(?:\d*+\.\d++|[1-9]\d*+)"
    rb"(?:[ \t]+-?[1-9]\d*+)*+[ \t]+0(?!\S))++(?:\s|c[^\n]*+)*+"
)
_NO_PLAIN_CLAUSE = re.compile(rb"(?m)^[ \t]*(?:\d*\.|(\d+)(?:[ \t]+-?\d+)*?[ \t]+-?\1[ \t])")
"""Its first number is decimal, or is one of its variables too."""


def parse(source: Source, options: Options) -> Table:
    return dimacs.parse(source, options, weighted=True)


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="WCNF holds")
    constant = table.floor
    for refused, feature in (
        (table.inequalities, "inequalities"),
        (table.maximize or constant < 0, "an objective that is maximized or can be negative"),
        (table.scale != 1, "decimal costs"),
        (max(map(abs, (constant, *table.costs))) > _LARGEST_WEIGHT, "costs beyond 2^63 - 1"),
    ):
        if refused:
            raise cannot_hold("WCNF", feature, "OPB")
    numbers, legend = numbers_of(table)
    uses = Counter(abs(at) for at in table.literals if abs(at) > len(table.names))
    costs = dict(enumerate(table.costs, 1))
    lines = list(legend_lines(legend, "c"))
    for row in table.rows():
        if len(row) > 2 and uses[row[-1]] == 1 and costs[row[-1]] > 0:  # a slack column
            lines.append(f"{costs.pop(row[-1])} {dimacs.clause_line(row[:-1], numbers)}")
        else:
            lines.append(f"h {dimacs.clause_line(row, numbers)}")
    free = (row for row in dimacs.mentions(table) if not costs[row[0]])
    lines += (f"h {dimacs.clause_line(row, numbers)}" for row in free)
    for column, cost in costs.items():
        if cost:
            lines.append(
                f"{abs(cost)} {dimacs.clause_line([-column if cost > 0 else column], numbers)}"
            )
    if constant:
        lines.append(f"{constant} 0")
    return "\n".join([*lines, ""])


def recognizes(source: Source, options: Options) -> bool:
    if _SOFT_CLAUSES.fullmatch(source.data):
        if _NO_PLAIN_CLAUSE.search(source.data):
            return True
        cause = "with no 'p' line, a clause may start with a weight or with a literal"
        raise source.error(1, f"{cause}; say which with --format wcnf or --format cnf")
    return bool(_HEADER_OR_HARD_CLAUSE.search(source.data, 0, SAMPLE_BYTES))
