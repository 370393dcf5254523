"""Linear pseudo-Boolean problems, in the format of the PB competition."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from implicit_cover.base.costs import scale_costs, unscale
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.builder import TableBuilder
from implicit_cover.tables.formats.fitting import signed_rows
from implicit_cover.tables.formats.naming import identifiers_of, legend_lines
from implicit_cover.tables.table import Table

_NAME = r"[^\W\d][\w.]*(?:\[[\w.,]*\][\w.]*)*"
_TOKEN = re.compile(rf"(?i:min|max)\s*:|[<>]=|[=;+-]|[0-9]+(?:\.[0-9]+)?|~?{_NAME}|\S")
_NUMBER = re.compile(r"[0-9]")
_LITERAL = re.compile(rf"~?{_NAME}")
_HEADER = re.compile(r"#constraint=\s*([0-9]{1,18})")
_RELATIONS = {">=": (1,), "<=": (-1,), "=": (1, -1)}

_Token = tuple[int, str]
_Term = tuple[str, int]
"""A coefficient as it is written, and a literal, or 0 for a constant."""


def parse(source: Source, options: Options) -> Table:
    builder = TableBuilder(default_cost=0)
    objective: list[_Term] = []
    sense, constraints = None, 0
    for statement in _statements(source):
        line, first = statement[0]
        try:
            if first.endswith(":") and len(first) > 1:
                if sense:
                    raise InputError("this is a second objective")
                sense, objective = first[:3].lower(), _terms(statement[1:], builder, source)
                scale_costs([coefficient for coefficient, _ in objective])
            else:
                _add_constraint(statement, builder, source)
                constraints += 1
        except InputError as error:
            raise source.error(error.line or line, error.cause) from None
    _, top = next(source.lines(), (1, ""))
    if header := _HEADER.search(top):
        source.compare_count(1, "constraints", int(header[1]), constraints)
    return _with_objective(builder, objective, sense == "max")


def _statements(source: Source) -> Iterator[list[_Token]]:
    tokens: list[_Token] = []
    for number, line in source.lines():
        if line.lstrip().startswith("*"):
            continue
        for token in _TOKEN.findall(line):
            if token == "*" and not tokens:
                break
            if token != ";":
                tokens.append((number, token))
            elif tokens:
                yield tokens
                tokens = []
    if tokens:
        raise source.error(tokens[-1][0], "the last statement does not end with ';'")


def _terms(tokens: Sequence[_Token], builder: TableBuilder, source: Source) -> list[_Term]:
    terms: list[_Term] = []
    sign = number = previous = ""
    for line, token in tokens:
        if token in ("+", "-") and (number or not sign):
            terms += [(sign + number, 0)] if number else []
            sign, number = token, ""
        elif _NUMBER.match(token) and not number:
            number = token
        elif _LITERAL.fullmatch(token):
            if terms and not sign and not number:
                raise source.error(
                    line, f"{previous} {token} is a product of literals; only linear terms are read"
                )
            literal = builder.literal(token.lstrip("~"), not token.startswith("~"))
            terms.append((sign + (number or "1"), literal))
            sign = number = ""
        else:
            raise source.error(line, f"expected a term such as '+2 x1', not {token!r:.40}")
        previous = token
    if sign and not number:
        raise source.error(tokens[-1][0], f"nothing follows the sign {sign}")
    return [*terms, (sign + number, 0)] if number else terms


def _add_constraint(tokens: Sequence[_Token], builder: TableBuilder, source: Source) -> None:
    split = next((at for at, (_, token) in enumerate(tokens) if token in _RELATIONS), len(tokens))
    terms = _terms(tokens[:split], builder, source)
    if split == len(tokens):
        raise InputError("a constraint needs one of >=, <= and =")
    line, relation = tokens[split]
    right = " ".join(token for _, token in tokens[split + 1 :])
    if not re.fullmatch(r"([+-] )?[0-9.]+", right):
        raise source.error(line, f"expected a number and ';' after {relation}, not {right!r:.40}")
    *weights, bound = scale_costs([*(weight for weight, _ in terms), right.replace(" ", "")])[0]
    pairs = [(weight, literal) for weight, (_, literal) in zip(weights, terms, strict=True)]
    bound -= sum(weight for weight, literal in pairs if not literal)
    for side in _RELATIONS[relation]:
        builder.add_at_least([(side * weight, at) for weight, at in pairs if at], side * bound)


def _with_objective(builder: TableBuilder, objective: Sequence[_Term], maximize: bool) -> Table:
    weights, scale = scale_costs([weight for weight, _ in objective])
    costs: Counter[int] = Counter()  # by column from 1, and the constant at 0
    for weight, (_, literal) in zip(weights, objective, strict=True):
        costs[abs(literal)] += -weight if literal < 0 else weight
        costs[0] += weight if literal < 0 else 0
    for column, name in enumerate(builder.names, 1):
        builder.set_cost(name, unscale(costs[column], scale))
    return builder.build(unscale(costs[0], scale), maximize)


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="OPB holds")
    names, legend = identifiers_of(table, _NAME)

    def value(cost: int) -> str:
        return f"{Decimal(table.objective_value(cost)):+f}"

    objective = [f"{value(cost)} {name}" for cost, name in zip(table.costs, names, strict=False)]
    if table.offset:  # OPB has no constant term
        objective.append(f"{value(table.offset)} {names[0]} {value(table.offset)} ~{names[0]}")
    # Without negated literals, which some solvers refuse.
    constraints = [
        "".join(f"{weight:+} {names[at]} " for weight, at in terms or [(0, 0)]) + f">= {bound} ;"
        for terms, bound in signed_rows(table)
    ]
    lines = [
        f"* #variable= {len(names)} #constraint= {len(constraints)}",
        *legend_lines(legend, "*"),
    ]
    if objective:
        lines.append(f"{'max' if table.maximize else 'min'}: {' '.join(objective)} ;")
    return "\n".join([*lines, *constraints, ""])
