"""Binary programs in LP and MPS files, read through HiGHS."""

import re
import tempfile
from collections import defaultdict
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Any

from implicit_cover.base.costs import scale_costs
from implicit_cover.base.errors import InputError
from implicit_cover.files.text import Source
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.fitting import cannot_hold, signed_rows
from implicit_cover.tables.table import Table

_LARGEST_EXACT = 10**15
"""HiGHS reads numbers as floats, which hold 15 digits."""

NAME = (
    r"(?i)(?!(?:e\d|inf|nan)|(?:min|max|minimi[sz]e|maximi[sz]e|minimum|maximum|subject|such|st|"
    r"bounds?|free|bin|binary|binaries|gen|generals?|integers?|semis?|sos|end|marker|"
    r"name|objsense|rows|columns|rhs|ranges|endata|bnd)$)[a-z_][a-z0-9_]{0,200}"
)
"""Names that every reader takes for a variable, and never for a number or a keyword."""


def parse(source: Source, suffix: str, maximize: bool = False) -> Table:
    _warn_of_rounding(source)
    model = _model(source, suffix)
    program, names = model.lp_, list(model.lp_.col_names_)
    if model.hessian_.dim_:
        raise source.error(None, "the objective is quadratic; only linear terms are read")
    if len(set(names)) != program.num_col_:
        raise source.error(None, "a variable is declared twice")
    builder = TableBuilder()
    kinds = [kind.name for kind in program.integrality_] or ["kContinuous"] * len(names)
    columns = zip(
        names, kinds, program.col_cost_, program.col_lower_, program.col_upper_, strict=True
    )
    constant = _exact(program.offset_)
    for name, kind, cost, low, high in columns:
        if low == high == 0 and kind != "kInteger":
            continue  # PuLP's filler for an empty objective or constraint
        if low == high == 1 and kind != "kInteger" and name == "ONE_VAR_CONSTANT":
            constant += _exact(cost)  # Pyomo's constant term
            continue
        if kind != "kInteger" or low <= -1 or high >= 2:
            what = "a general integer" if kind == "kInteger" else "continuous"
            raise source.error(
                _line_of(name, source), f"{name} is {what}; only binary variables are read"
            )
        builder.set_cost(name, _exact(cost))
        for value in (0, 1):
            if not low <= value <= high:
                builder.add_row([builder.literal(name, not value)])
    _add_constraints(program, builder)
    return builder.build(constant, maximize=maximize or program.sense_.name == "kMaximize")


def _warn_of_rounding(source: Source) -> None:
    for found in re.finditer(rb"(?<![\w.])(?=[0-9.]{16})[0-9]*\.[0-9]+(?![\w.])", source.data):
        text = found[0].decode()
        if Decimal(text) != Decimal(read := repr(float(text))):
            source.warn(source.line_at(found.start()), f"{text:.40} is read as {read}")
            return


def _model(source: Source, suffix: str) -> Any:
    import highspy

    highs = highspy.Highs()
    with tempfile.TemporaryDirectory() as folder:
        file, log = Path(folder, f"model{suffix}"), Path(folder, "log")
        text = "".join(f"{line}\n" for _, line in source.lines())
        file.write_text(text.replace("\N{NO-BREAK SPACE}", " "), "utf-8")
        highs.setOptionValue("log_to_console", False)
        highs.setOptionValue("log_file", str(log))
        highs.setOptionValue("small_matrix_value", 1e-12)
        status = highs.readModel(str(file))
        report = log.read_text("utf-8", errors="replace").replace(str(file), "the file")
    complaints = re.findall(r"(?m)^(ERROR|WARNING): *(.*)", report)
    # What HiGHS ignores with a warning would change the problem in silence.
    causes = [text for kind, text in complaints if kind == "ERROR" or "ignor" in text.lower()]
    if causes or status == highspy.HighsStatus.kError:
        cause = causes[0] if causes else "a syntax error"
        # HiGHS names no line, but it quotes the word at which it stopped.
        quoted = re.findall(r'[`"]([^`"]+)[`"]', cause)
        raise source.error(_line_of(quoted[-1], source) if quoted else None, f"HiGHS says: {cause}")
    return highs.getModel()


def _add_constraints(program: Any, builder: TableBuilder) -> None:
    matrix, declared = program.a_matrix_, set(builder.names)
    rows, values, lowest = list(matrix.index_), list(matrix.value_), list(program.col_lower_)
    terms, fixed = defaultdict(list), defaultdict[int, Decimal](Decimal)
    spans = zip(program.col_names_, lowest, pairwise(matrix.start_), strict=True)
    for name, low, (start, end) in spans:
        for row, value in zip(rows[start:end], values[start:end], strict=True):
            if name in declared:
                terms[row].append((_exact(value), builder.literal(name)))
            else:
                fixed[row] += _exact(value * low)
    row_names = dict(enumerate(program.row_names_))
    for row, bounds in enumerate(zip(program.row_lower_, program.row_upper_, strict=True)):
        for side, bound in zip((1, -1), bounds, strict=True):
            if side * bound > -float("inf"):
                numbers = [*(weight for weight, _ in terms[row]), _exact(bound) - fixed[row]]
                *weights, need = (side * number for number in scale_costs(numbers)[0])
                literals = (literal for _, literal in terms[row])
                builder.add_at_least(zip(weights, literals, strict=True), need, row_names.get(row))


def _exact(number: float) -> Decimal:
    """The decimal that the file gave, which is the shortest one that reads as this float."""
    if not abs(number) < _LARGEST_EXACT:
        raise InputError(f"{number:g} is too large to be read exactly; OPB has no such limit")
    return Decimal(repr(float(number)))


def _line_of(name: str, source: Source) -> int | None:
    pattern = re.compile(rf"(?<![^\s:+*\d-]){re.escape(name)}(?![^\s<>=+-])")
    lines = (pair for pair in source.lines() if not pair[1].lstrip().startswith(("\\", "*")))
    return next((number for number, line in lines if pattern.search(line)), None)


def objective_of(table: Table, format: str) -> tuple[list[Decimal], Decimal]:
    """The user's costs and constant. Refuses a table with any number that floats would change."""
    numbers = [table.offset, *table.costs]
    for terms, bound in signed_rows(table):
        numbers += (bound, *(weight for weight, _ in terms))
    if max(map(abs, numbers)) >= _LARGEST_EXACT:
        raise cannot_hold(format, "numbers of more than 15 digits", "OPB")
    constant, *costs = (
        Decimal(table.objective_value(cost)) for cost in (table.offset, *table.costs)
    )
    return costs or [Decimal()], constant
