"""What CNF and WCNF files share: the header, the clauses, and soft clauses as costs."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from implicit_cover._native.tables import scan_dimacs
from implicit_cover.base.limits import MAX_VARIABLE
from implicit_cover.files.text import Source, decode
from implicit_cover.tables.table import Table

_HARD = -1
_PREAMBLE = re.compile(rb"(?:\s+|c[^\n]*)*+(p[^\n]*)?", re.IGNORECASE)
_WORD = re.compile(rb"\S*")


@dataclass(frozen=True)
class _Header:
    line: int
    end: int
    weighted: bool
    variables: int
    clauses: int
    top: int
    """0 if no weight is hard."""


def parse(source: Source, weighted: bool) -> Table:
    """A header overrules `weighted`, which comes from the file's name."""
    header = _header(source)
    start, weighted, top = (header.end, header.weighted, header.top) if header else (0, weighted, 0)
    try:
        starts, literals, weights, variables, clauses = scan_dimacs(
            source.data, start, weighted, top
        )
    except ValueError as error:
        position, cause = error.args
        word = decode(_WORD.findall(source.data, position, position + 40)[0])
        raise source.error(source.line_at(position), cause.format(repr(word))) from None
    largest = variables[-1] if variables else 0
    if header:
        source.compare_count(header.line, "clauses", header.clauses, clauses)
        source.compare_count(
            header.line, "variables", header.variables, max(header.variables, largest)
        )
    notes = {"variables": max(largest, header.variables if header else 0)}
    if not weighted:
        return Table(starts, literals, (1,) * len(variables), variables, notes=notes)
    return _with_soft_clauses(starts, literals, weights, variables, notes)


def _header(source: Source) -> _Header | None:
    match = _PREAMBLE.match(source.data)
    if not match or not match[1]:
        return None
    line = source.line_at(match.start(1))
    _, kind, *words = [*decode(match[1]).lower().split(), ""]
    words = words[:-1]
    if (kind, len(words)) not in (("cnf", 2), ("wcnf", 2), ("wcnf", 3)):
        raise source.error(
            line, "expected 'p cnf VARIABLES CLAUSES' or 'p wcnf VARIABLES CLAUSES [TOP]'"
        )
    variables, clauses, *top = (source.whole_number(line, word, "a header count") for word in words)
    if variables > MAX_VARIABLE:
        raise source.error(line, f"{variables} variables are beyond the limit of {MAX_VARIABLE}")
    if top and not 0 < top[0] < 2**64:
        raise source.error(line, "TOP must lie between 1 and 2^64 - 1")
    return _Header(line, match.end(), kind == "wcnf", variables, clauses, top[0] if top else 0)


def _with_soft_clauses(
    starts: "array[int]",
    literals: "array[int]",
    weights: "array[int]",
    variables: "array[int]",
    notes: dict[str, int],
) -> Table:
    """A soft unit clause is a cost on its column. A longer one gets a slack column of its own."""
    costs = [0] * len(variables)
    offset = 0
    row_starts, entries = array("q", [0]), array("i")
    for weight, (start, end) in zip(weights, pairwise(starts), strict=True):
        if weight == _HARD or (weight and end - start > 1):
            entries += literals[start:end]
            if weight != _HARD:
                costs.append(weight)
                entries.append(len(costs))
            row_starts.append(len(entries))
        elif end == start:
            offset += weight
        elif literals[start] < 0:
            costs[-literals[start] - 1] += weight
        else:
            costs[literals[start] - 1] -= weight
            offset += weight
    return Table(row_starts, entries, tuple(costs), variables, offset=offset, notes=notes)


def clause_line(row: Iterable[int], numbers: Sequence[int]) -> str:
    return "".join(f"{numbers[at - 1]} " if at > 0 else f"-{numbers[-at - 1]} " for at in row) + "0"


def mentions(table: Table) -> list[tuple[int, int]]:
    """A tautology for each column that is in no row, since a variable exists only if it occurs."""
    used = set(map(abs, table.literals))
    return [(at, -at) for at in range(1, table.column_count + 1) if at not in used]
