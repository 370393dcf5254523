"""Pseudo-Boolean problems in the PB competition's formats, OPB and WBO.

Products and soft constraints become gates. What is written is the strict linear form: whole
numbers, `min:`, and the names x1, x2, ... Comments keep the rest.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from implicit_cover.base.costs import exact, scale_costs, unscale
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.limits import MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.fitting import signed_rows
from implicit_cover.tables.formats.legend import legend_lines, with_legend
from implicit_cover.tables.formats.naming import numbers_of
from implicit_cover.tables.formats.opb_syntax import Statement, Term, statements
from implicit_cover.tables.inequality import Inequality
from implicit_cover.tables.proof_target import ProofTarget
from implicit_cover.tables.table import Table

_HEADER = re.compile(rb"(?im)^[ \t]*\*[ \t]*#(variable|constraint)=.*")
_COUNT = re.compile(r"#(variable|constraint)=\s*([0-9]{1,18})")
_ADJUSTMENT = re.compile(rb"(?im)^[ \t]*\*[ \t]+Obj\. (scale|offset)[ \t]*:[ \t]*(\S+)")
_NO_ADJUSTMENT = {"scale": "1", "offset": "0"}
_SUM = rb"(?:\s*+[-+]?\d++\s++~?[A-Za-z]\w++)*+\s*+"
_PLAIN = re.compile(rb"(?:\s++|\*[^\n]*+|(?:min:%s|%s>?=\s*+[-+]?\d++\s*+);)*+" % (_SUM, _SUM))
"""A file that every checker of proofs reads as we do."""
_SIDES = {">=": (1,), "<=": (-1,), "=": (1, -1)}

_Terms = list[tuple[str, int]]
"""Each a coefficient as it is written, and a literal, or 0 for a constant."""


def parse(source: Source, options: Options) -> Table:
    read = list(statements(source))
    builder = TableBuilder(default_cost=0)
    factors = (factor for each in read for term in each.terms for factor in term.factors)
    for factor in dict.fromkeys(factors):  # gates come after all the variables
        builder.literal(factor.lstrip("~"))
    goals = [each for each in read if each.kind not in _SIDES]
    if len(goals) > 1:
        raise source.error(goals[1].line, "this is a second objective")
    goal = goals[0] if goals else Statement(1, "soft", [])

    with source.blamed(goal.line):
        objective = _linear(goal.terms, builder)
    added: list[Inequality | None] = []
    for statement in (each for each in read if each.kind in _SIDES):
        with source.blamed(statement.line):
            if not statement.penalty:
                for terms, bound in _inequalities(statement, builder):
                    added.append(builder.add_at_least(terms, bound, f"line {statement.line}"))
            elif goal.kind == "soft":
                sides = [builder.gate(*side) for side in _inequalities(statement, builder)]
                exact(statement.penalty)
                objective.append((statement.penalty, -builder.conjunction(sides)))
            else:
                raise InputError(f"a soft constraint cannot go with '{goal.kind}:'")

    header = _HEADER.search(source.data)
    counts = {
        things: int(count)
        for things, count in _COUNT.findall(header[0].decode().lower() if header else "")
    }
    if header and "constraint" in counts:
        line = source.line_at(header.start())
        source.compare_rows(line, "constraints", counts["constraint"], len(read) - len(goals))
    notes: dict[str, object] = {"variables": min(counts.get("variable", 0), MAX_VARIABLE)}
    if not read and source.data.strip():
        source.warn(1, "the file has only comments")
    with source.blamed(goal.line):
        if goal.number:
            *penalties, too_much = scale_costs([*(cost for cost, _ in objective), goal.number])[0]
            broken = zip(penalties, objective, strict=True)
            terms = [(-cost, at) for cost, (_, at) in broken]
            builder.add_at_least(terms, 1 - too_much, f"line {goal.line}")
        table = _with_objective(source, builder, objective, goal.kind == "max", notes)
    if _PLAIN.fullmatch(source.data) and "format" not in table.notes:
        numbers = [at for at, own in enumerate(added, 1) if own and not own.is_clause]
        names, constant = list(map(str, table.names)), table.offset if goals else None
        table = replace(table, proof_target=ProofTarget(names, len(added), numbers, constant))
    return with_legend(table, source)


def _linear(terms: Sequence[Term], builder: TableBuilder) -> _Terms:
    linear = []
    for coefficient, factors in terms:
        literals = [builder.literal(name.lstrip("~"), name[0] != "~") for name in factors]
        linear.append((coefficient, builder.conjunction(literals) if literals else 0))
    return linear


def _inequalities(
    constraint: Statement, builder: TableBuilder
) -> list[tuple[list[tuple[int, int]], int]]:
    """Whole weights with their literals, and the bound that they must reach."""
    terms = _linear(constraint.terms, builder)
    *weights, bound = scale_costs([*(weight for weight, _ in terms), constraint.number])[0]
    pairs = [(weight, literal) for weight, (_, literal) in zip(weights, terms, strict=True)]
    bound -= sum(weight for weight, literal in pairs if not literal)
    return [
        ([(side * weight, at) for weight, at in pairs if at], side * bound)
        for side in _SIDES[constraint.kind]
    ]


def _with_objective(
    source: Source,
    builder: TableBuilder,
    objective: _Terms,
    maximize: bool,
    notes: dict[str, object],
) -> Table:
    """As in SCIP, the value is `scale * (sum + offset)`, and a negative scale turns it around."""
    adjustments = dict(_NO_ADJUSTMENT)
    for comment in _ADJUSTMENT.finditer(source.data):
        key, number = comment[1].decode().lower(), comment[2].decode()
        with source.blamed(source.line_at(comment.start())):
            if exact(number)[0] == 0 and key == "scale":
                raise InputError("the objective's scale is 0")
        adjustments[key] = number
    objective = [*objective, (adjustments["offset"], 0)]
    weights, scale = scale_costs([weight for weight, _ in objective])
    factor, places = exact(adjustments["scale"])
    scale *= 10**places
    costs: Counter[int] = Counter()  # by column from 1, and the constant at 0
    for weight, (_, literal) in zip(weights, objective, strict=True):
        costs[abs(literal)] += factor * (-weight if literal < 0 else weight)
        costs[0] += factor * weight if literal < 0 else 0
    for column, name in enumerate(builder.names, 1):
        builder.set_cost(name, unscale(costs[column], scale))
    if adjustments != _NO_ADJUSTMENT:
        notes = notes | {"format": "scaled opb"}
    return Table(**builder.fields(unscale(costs[0], scale), maximize != (factor < 0), notes))


def target_of_rendered(table: Table) -> ProofTarget:
    rows = table.row_count + len(table.inequalities)
    names = [f"x{number}" for number in numbers_of(table)[0]]
    return ProofTarget(names, rows, range(table.row_count + 1, rows + 1), 0 if names else None)


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="OPB holds")
    numbers = numbers_of(table)[0] or [1]
    names = [f"x{number}" for number in numbers]
    # Without negated literals, which some solvers refuse.
    rows = list(signed_rows(table))
    constraints = [
        "".join(f"{weight:+} {names[at]} " for weight, at in terms or [(0, 0)]) + f">= {bound} ;"
        for terms, bound in rows
    ]
    # `intsize` is the bits of the largest sum of the magnitudes in one statement.
    sums = (abs(bound) + sum(abs(weight) for weight, _ in terms) for terms, bound in rows)
    bits = max(1, sum(map(abs, table.costs)), *sums).bit_length()
    lines = [f"* #variable= {max(numbers)} #constraint= {len(rows)} #equal= 0 intsize= {bits}"]
    if table.maximize or table.scale != 1 or table.offset:
        lines.append(f"*   Obj. scale       : {Decimal(table.objective_value(1)):f}")
        lines.append(f"*   Obj. offset      : {table.offset}")
    lines += legend_lines(table, names, "*")
    if table.costs:
        terms = (f"{cost:+} {name}" for cost, name in zip(table.costs, names, strict=True))
        lines.append(f"min: {' '.join(terms)} ;")
    return "\n".join([*lines, *constraints, ""])
