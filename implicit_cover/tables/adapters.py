"""Tables from Python's containers and those of other libraries, with the user's own names."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

from implicit_cover.base.costs import Cost
from implicit_cover.base.errors import InputError
from implicit_cover.tables.builder import Fields, TableBuilder
from implicit_cover.tables.rows import named_rows
from implicit_cover.tables.soft_clauses import with_weighted_clauses


def fields_of_clauses(clauses: Iterable[Iterable[int]], costs: Mapping[int, Cost] | None) -> Fields:
    rows = [_checked_clause(clause, number) for number, clause in enumerate(clauses, 1)]
    if costs is not None and not isinstance(costs, Mapping):
        raise InputError("costs must be a dict from variable number to cost")
    costs = costs or {}
    for variable in costs:
        if not hasattr(variable, "__index__") or variable < 1:
            raise InputError(f"a cost is given for {variable!r}, which is no variable number")
    builder = TableBuilder()
    for variable in sorted({abs(literal) for row in rows for literal in row}.union(costs)):
        builder.set_cost(int(variable), costs.get(variable, 1))
    for number, row in enumerate(rows, 1):
        builder.add_row((builder.literal(abs(literal), literal > 0) for literal in row), number)
    return builder.fields()


def fields_of_sets(
    sets: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]],
    costs: Mapping[Any, Cost] | Iterable[Cost] | None,
    universe: Iterable[Hashable] | None,
) -> Fields:
    if isinstance(sets, str | Set) or not isinstance(sets, Iterable):
        raise InputError("the sets must be a list, or a dict from each name to its elements")
    sets = dict(sets.items() if hasattr(sets, "items") else enumerate(sets))
    for name, elements in sets.items():
        if not isinstance(elements, Iterable):
            raise InputError(f"set {name!r} is {elements!r:.40}, not a collection of elements")
    builder = _builder(list(sets), costs)
    rows: dict[Hashable, list[int]] = {}
    for name, elements in sets.items():
        # The order of a set of strings changes from run to run, and the cover must not.
        for element in sorted(elements, key=repr):
            rows.setdefault(element, []).append(builder.literal(name))
    for element in rows if universe is None else sorted(set(universe), key=repr):
        demand = universe[element] if isinstance(universe, Mapping) else 1
        if not hasattr(demand, "__index__") or demand < 0:
            raise InputError(f"the demand of {element!r} is {demand!r}, not a whole number from 0")
        builder.add_at_least(
            ((1, at) for at in dict.fromkeys(rows.get(element, ()))), int(demand), element
        )
    return builder.fields()


def fields_of_rows(rows: object, costs: Mapping[Any, Cost] | None, maximize: bool) -> Fields:
    if costs is not None and not hasattr(costs, "items"):
        raise InputError("costs must be a dict from each column's name to its cost")
    builder = TableBuilder()
    for column, cost in () if costs is None else costs.items():
        builder.set_cost(column, cost)
    for name, row in named_rows(rows):
        for inequality in row.inequalities(builder.literal, name):
            builder.add(inequality)
    return builder.fields(maximize=maximize)


def fields_of_matrix(
    matrix: Any, costs: Iterable[Cost] | Mapping[Any, Cost] | None, transpose: bool
) -> Fields:
    import numpy as np

    is_frame = hasattr(matrix, "columns")
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo(copy=True)
        sparse.sum_duplicates()
        shape, rows, columns, values = sparse.shape, sparse.row, sparse.col, sparse.data
    else:
        try:
            cells = (
                matrix.to_numpy(dtype=float, na_value=0) if is_frame else np.asarray(matrix, float)
            )
        except (TypeError, ValueError) as error:
            raise InputError(
                f"the matrix must hold numbers, in rows of one length: {error}"
            ) from None
        if cells.ndim != 2:
            raise InputError(f"the matrix must have 2 dimensions, not {cells.ndim}")
        shape, (rows, columns) = cells.shape, np.nonzero(~np.isnan(cells) & (cells != 0))
        values = cells[rows, columns]
    names = matrix.columns.tolist() if is_frame else list(range(shape[1]))
    row_names = matrix.index.tolist() if is_frame else list(range(shape[0]))
    if transpose:
        rows, columns, names, row_names = columns, rows, row_names, names
    if len(set(names)) < len(names):
        raise InputError("two columns of the frame have the same label")

    entries: list[list[int]] = [[] for _ in row_names]
    for row, column, value in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
        if value in (1, -1):
            entries[row].append(int(value) * (column + 1))
        elif value:
            place = f"row {row_names[row]!r}, column {names[column]!r}"
            raise InputError(f"{place} holds {value}, but a cell is 1, -1 or 0")
    builder = _builder(names, costs)
    for name, row_entries in zip(row_names, entries, strict=True):
        builder.add_row(row_entries, name)
    return builder.fields()


def fields_of_formula(formula: Any) -> Fields:
    if not hasattr(formula, "hard") and not hasattr(formula, "clauses"):
        raise InputError(f"a PySAT CNF or WCNF is needed, not a {type(formula).__name__}")
    weighted = hasattr(formula, "hard")
    hard, soft = (formula.hard, formula.soft) if weighted else (formula.clauses, [])
    clauses = [_checked_clause(clause, number) for number, clause in enumerate([*hard, *soft], 1)]
    at_most = getattr(formula, "atms" if weighted else "atmosts", [])
    used = {abs(at) for literals in (*clauses, *(each[0] for each in at_most)) for at in literals}
    builder = TableBuilder(default_cost=0 if weighted else 1)
    position = {variable: builder.literal(variable) for variable in sorted(used)}
    position |= {-variable: -at for variable, at in position.items()}
    for literals, most, *weights in at_most:
        terms = zip(weights[0] if weights else [1] * len(literals), literals, strict=True)
        builder.add_at_least([(-weight, position[at]) for weight, at in terms], -most)
    rows = ([position[at] for at in clause] for clause in clauses)
    penalties = [*[None] * len(hard), *(formula.wght if weighted else ())]
    return with_weighted_clauses(builder, list(zip(penalties, rows, strict=True)))


def _builder(names: list[Any], costs: Any) -> TableBuilder:
    """Costs are a dict or a pandas series by name, or a sequence in the order of the names."""
    if costs is None or hasattr(costs, "items"):
        by_name = dict({} if costs is None else costs.items())
    elif isinstance(costs, str | Set) or not isinstance(costs, Iterable):
        raise InputError("costs must be a list, or a dict from each name to its cost")
    elif len(listed := list(costs)) == len(names):
        by_name = dict(zip(names, listed, strict=True))
    else:
        raise InputError(f"there are {len(listed)} costs for {len(names)} columns")
    builder = TableBuilder()
    for name in names:
        builder.set_cost(name, by_name.pop(name, 1))
    for name in by_name:
        raise InputError(f"a cost is given for {name!r}, which is no column")
    return builder


def _checked_clause(clause: Iterable[int], number: int) -> list[int]:
    try:
        literals = [operator.index(literal) for literal in clause]
    except TypeError:
        raise InputError(f"clause {number} is {clause!r}, not a list of integers") from None
    if 0 in literals:
        raise InputError(f"clause {number} holds 0, but variables are numbered from 1")
    return literals
