"""Binary programs in CPLEX's LP format."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats import programs
from implicit_cover.tables.formats.fitting import signed_rows
from implicit_cover.tables.formats.naming import identifiers_of, legend_lines
from implicit_cover.tables.table import Table

_WORDS_PER_LINE = 8


def parse(source: Source, options: Options) -> Table:
    # HiGHS skips whatever stands before the objective, and takes a file that is cut off.
    lines = [
        (number, text)
        for number, line in source.lines()
        if (text := line.partition("\\")[0].strip())
    ]
    (top, first), (bottom, last) = (lines[0], lines[-1]) if lines else ((1, ""), (1, ""))
    if not re.match(r"(?i)(min|max)(imize|imum)?\b(?!\s*:)", first):
        raise source.error(top, "an LP file starts with 'Minimize' or 'Maximize'")
    if not re.search(r"(?i)\bend$", last):
        raise source.error(bottom, "an LP file ends with 'End'; is it cut off?")
    return programs.parse(source, ".lp")


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="LP holds")
    names, legend = identifiers_of(table, programs.NAME)
    costs, constant = programs.objective_of(table, "LP")
    objective = [f"{cost:+f} {name}" for cost, name in zip(costs, names, strict=True)]
    lines = [*legend_lines(legend, "\\"), "Maximize" if table.maximize else "Minimize"]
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
