"""Integer programs in CPLEX's LP format."""

from collections.abc import Iterable, Iterator
from itertools import islice

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import signed_rows
from implicit_cover.tables.formats.legend import legend_lines
from implicit_cover.tables.formats.lp_syntax import read_program
from implicit_cover.tables.formats.naming import identifiers_of
from implicit_cover.tables.formats.program_table import table_of
from implicit_cover.tables.formats.program_writing import NAME, objective_of
from implicit_cover.tables.table import Table

_WORDS_PER_LINE = 8


def parse(source: Source, options: Options) -> Table:
    return table_of(read_program(source, options))


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="LP holds")
    names = identifiers_of(table, NAME)
    costs, constant = objective_of(table, "LP")
    objective = [f"{cost:+f} {name}" for cost, name in zip(costs, names, strict=True)]
    lines = [*legend_lines(table, names, "\\"), "Maximize" if table.maximize else "Minimize"]
    lines += _wrapped(["cost:", *objective, *([f"{constant:+f}"] if constant else [])])
    lines.append("Subject To")
    for number, (terms, bound) in enumerate(signed_rows(table), 1):
        words = (f"{weight:+} {names[column]}" for weight, column in terms or [(0, 0)])
        lines += _wrapped([f"r{number}:", *words, f">= {bound}"])
    return "\n".join([*lines, "Binaries", *_wrapped(names), "End", ""])


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    """Some readers limit the length of a line."""
    rest = iter(words)
    while line := " ".join(islice(rest, _WORDS_PER_LINE)):
        yield f" {line}"
