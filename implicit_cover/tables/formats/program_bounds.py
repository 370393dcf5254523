"""Leaves a program with only bounded integers and constants, or says which variable is neither."""

import math
from collections import defaultdict, deque
from fractions import Fraction

from implicit_cover.tables.formats.program import Number, Program, Row, Variable


def settle_bounds(program: Program) -> None:
    """Afterwards each variable has both bounds. They are equal if it is not an integer."""
    variables = program.variables
    rows_of: dict[int, list[Row]] = {
        column: [] for column, variable in enumerate(variables, 1) if not variable.is_binary
    }
    rows = [row for row in program.rows if rows_of and not rows_of.keys().isdisjoint(row.columns)]
    for row in rows:
        _add_up_repeats(row)
        for column in rows_of.keys() & row.columns:
            rows_of[column].append(row)
    continuous = [column for column in rows_of if not variables[column - 1].is_integer]
    for column in continuous:
        for row in rows_of[column]:
            if len(row.columns) == 1 and row.condition is None:
                _narrow_by(row, variables)
    gone = [
        variables[column - 1]
        for column in continuous
        if not _is_fixed(variables[column - 1]) and _eliminate(program, column, rows_of[column])
    ]
    if gone:
        others = f", as do {len(gone) - 1:,} more" if len(gone) > 1 else ""
        cause = f"{gone[0].name} is continuous, but follows from the others{others}"
        program.warn(gone[0].place, f"{cause}; the answer leaves it out")
    for variable in (variables[column - 1] for column in continuous):
        if not _is_fixed(variable):
            cause = f"{variable.name} is continuous; only binary and integer variables are read"
            raise program.error(variable.place, cause)
    _propagate([row for row in rows if row.condition is None], rows_of, variables)
    for variable in (variables[column - 1] for column in rows_of):
        if variable.low is None or variable.high is None:
            side = "lower" if variable.low is None else "upper"
            cause = f"{variable.name} is a general integer, and the rows imply no {side} bound"
            raise program.error(variable.place, f"{cause} for it; give it one")


def _is_fixed(variable: Variable) -> bool:
    """Or left with no value at all."""
    return variable.low is not None and variable.high is not None and variable.low >= variable.high


def _add_up_repeats(row: Row) -> None:
    sums: defaultdict[int, Number] = defaultdict(int)
    for column, weight in zip(row.columns, row.weights, strict=True):
        sums[column] += weight
    row.columns = [column for column, weight in sums.items() if weight]
    row.weights = [weight for weight in sums.values() if weight]


def _eliminate(program: Program, column: int, rows: list[Row]) -> bool:
    """Remove a variable that is only one row's slack, or only names the objective.

    Gurobi and CPLEX write a range in the first way, and GAMS its objective in the second.
    """
    variable = program.variables[column - 1]
    if len(rows) > 1 or (variable.cost and not rows):
        return False
    for row in rows:
        place = row.columns.index(column)
        weight, level = row.weights[place], row.low
        if row.condition:
            return False
        if variable.cost:
            share = Fraction(variable.cost) / weight
            others = (program.variables[at - 1] for at in row.columns if at != column)
            is_exact = all(other.is_integer or _is_fixed(other) for other in others)
            if level is None or level != row.high or not is_exact or not _is_decimal(share):
                return False
            if not all(_is_decimal(number) for number in (level, *row.weights)):
                return False
            program.constant += share * level
            for other, its_weight in zip(row.columns, row.weights, strict=True):
                program.variables[other - 1].cost -= share * its_weight
        least, most = _span(weight, variable)
        row.low = None if row.low is None or most is None else row.low - most
        row.high = None if row.high is None or least is None else row.high - least
        del row.columns[place], row.weights[place]
    variable.low = variable.high = 0
    return True


def _is_decimal(number: Number) -> bool:
    return pow(10, number.denominator.bit_length(), number.denominator) == 0


def _span(weight: Number, variable: Variable) -> tuple[Number | None, Number | None]:
    """The least and the most that a term can be."""
    low, high = (None if end is None else weight * end for end in (variable.low, variable.high))
    return (low, high) if weight > 0 else (high, low)


def _propagate(rows: list[Row], rows_of: dict[int, list[Row]], variables: list[Variable]) -> None:
    """A row is looked at again only when a bound turns finite, so this ends."""
    waiting, queued = deque(rows), set(map(id, rows))
    while waiting:
        queued.remove(id(row := waiting.popleft()))
        for column in _narrow_by(row, variables):
            again = [at for at in rows_of[column] if at.condition is None and id(at) not in queued]
            waiting += again
            queued.update(map(id, again))


def _narrow_by(row: Row, variables: list[Variable]) -> list[int]:
    """Bound each term by what the others leave. Returns the columns that got a first bound."""
    newly_bounded = []
    for sign, limit in ((1, row.high), (-1, row.low)):
        if limit is None:
            continue
        terms = [(sign * weight, at) for weight, at in zip(row.weights, row.columns, strict=True)]
        least = [_span(weight, variables[column - 1])[0] for weight, column in terms]
        unbounded = least.count(None)
        room = sign * limit - sum(filter(None, least))
        for (weight, column), own in zip(terms, least, strict=True):
            variable = variables[column - 1]
            if unbounded > (own is None) or variable.is_binary:
                continue
            bound: Number = Fraction(room + (own or 0)) / weight
            if variable.is_integer:
                bound = math.floor(bound) if weight > 0 else math.ceil(bound)
            if (variable.high if weight > 0 else variable.low) is None:
                newly_bounded.append(column)
            before = variable.low, variable.high
            variable.narrow(*((None, bound) if weight > 0 else (bound, None)))
            if before != (variable.low, variable.high):
                variable.narrowed_by.append(row)
    return newly_bounded
