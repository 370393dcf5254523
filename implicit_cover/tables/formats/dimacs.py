"""What CNF and WCNF files share: the header, the clauses, and soft clauses as costs."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from implicit_cover._native.tables import scan_dimacs
from implicit_cover.base.costs import exact, scale_costs, unscale
from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.floats import shortest_decimal
from implicit_cover.tables.soft_clauses import with_weighted_clauses
from implicit_cover.tables.table import Table

_HARD = -1
_WORD_AT = -2
"""Less the position of a weight that is negative or decimal."""
_PREAMBLE = re.compile(rb"(?:\s+|c[^\n]*)*+(p[^\n]*)?", re.IGNORECASE)
_END_MARK = re.compile(rb"(?m)^[-\d \t]*%")
_WORD = re.compile(rb"\S*")


@dataclass(frozen=True)
class _Header:
    line: int
    end: int
    weighted: bool
    variables: int
    clauses: int
    top: int | Decimal
    """0 if no weight is hard."""


def parse(source: Source, options: Options, weighted: bool) -> Table:
    """A header overrules `weighted`, which comes from the file's name."""
    header = _header(source, options)
    start, weighted, top = (header.end, header.weighted, header.top) if header else (0, weighted, 0)
    try:
        starts, literals, weights, variables, clauses = scan_dimacs(
            source.data, start, weighted, top if isinstance(top, int) else 0
        )
    except ValueError as error:
        position, cause = error.args
        word = _WORD.findall(source.data, position, position + 40)[0].decode(errors="ignore")
        raise source.error(source.line_at(position), cause.format(repr(word))) from None
    largest = variables[-1] if variables else 0
    if header:
        is_whole = clauses < header.clauses and _END_MARK.search(source.data)
        compare = source.compare_count if is_whole else source.compare_rows
        compare(header.line, "clauses", header.clauses, clauses)
        source.compare_count(
            header.line, "variables", header.variables, max(header.variables, largest)
        )
    if not (header or clauses) and source.data.strip():
        source.warn(1, "the file has only comments")
    notes = {"variables": max(largest, header.variables if header else 0)}
    if not weighted:
        return Table(starts, literals, (1,) * len(variables), variables, notes=notes)
    if isinstance(top, int) and min(weights, default=0) >= _HARD:
        return _with_soft_clauses(starts, literals, weights, variables, notes)
    penalties = [_penalty(source, options, weight, top) for weight in weights]
    if all(penalty is None or penalty >= 0 for penalty in penalties):
        scaled, scale = scale_costs([penalty or 0 for penalty in penalties])
        whole = [_HARD if at is None else cost for at, cost in zip(penalties, scaled, strict=True)]
        return replace(_with_soft_clauses(starts, literals, whole, variables, notes), scale=scale)
    builder = TableBuilder(default_cost=0)
    for variable in variables:
        builder.literal(variable)
    rows = (literals[start:end] for start, end in pairwise(starts))
    table = Table(**with_weighted_clauses(builder, list(zip(penalties, rows, strict=True))))
    return replace(table, notes=notes)


def _penalty(
    source: Source, options: Options, weight: int, top: int | Decimal
) -> int | Decimal | None:
    """None for a hard clause."""
    if weight == _HARD:
        return None
    penalty = weight if weight >= 0 else _number_at(source, options, _WORD_AT - weight, "a weight")
    return None if top and penalty >= top else penalty


def _number_at(source: Source, options: Options, position: int, meaning: str) -> int | Decimal:
    word = _WORD.match(source.data, position)
    text = word[0].decode() if word else ""
    try:
        digits, places = exact(shortest_decimal(text) if options.fractions else text)
    except InputError as error:
        raise source.error(source.line_at(position), f"{meaning}: {error.cause}") from None
    return unscale(digits, 10**places)


def _header(source: Source, options: Options) -> _Header | None:
    match = _PREAMBLE.match(source.data)
    if not match or not match[1]:
        return None
    line = source.line_at(match.start(1))
    fields: list[str] = match[1].decode().lower().split()
    kind, words = "".join(fields[1:2]), fields[2:]
    if (kind, len(words)) not in (("cnf", 2), ("wcnf", 2), ("wcnf", 3)):
        raise source.error(
            line, "expected 'p cnf VARIABLES CLAUSES' or 'p wcnf VARIABLES CLAUSES [TOP]'"
        )
    variables, clauses = (source.whole_number(line, word, "a header count") for word in words[:2])
    last_word = match.start(1) + len(match[1].rstrip()) - len(match[1].split()[-1])
    top = [_number_at(source, options, last_word, "TOP")] if words[2:] else []
    if variables > MAX_VARIABLE:
        raise source.error(line, f"{variables} variables are beyond the limit of {MAX_VARIABLE}")
    if top and not 0 < top[0] < 2**64:
        raise source.error(line, "TOP must lie above 0 and below 2^64")
    return _Header(line, match.end(), kind == "wcnf", variables, clauses, top[0] if top else 0)


def _with_soft_clauses(
    starts: "array[int]",
    literals: "array[int]",
    weights: Sequence[int],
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
