"""Other questions to ask of a table's rows."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.tables.table import Table, numbered_table

OBJECTIVES = ("given", "min-ones", "min-implicant")


def with_objective(table: Table, objective: str) -> Table:
    """The table whose cheapest cover answers the question. Soft rows count only in "given"."""
    if objective == "given":
        return table
    named = len(table.names)
    if objective in OBJECTIVES and table.integers:
        raise InputError(
            f"{objective} needs 0/1 variables, but {table.integers[0].name} is an integer"
        )
    if objective == "min-ones":
        variables = len(table.variable_names)
        costs = (1,) * variables + (0,) * (table.column_count - variables)
        return replace(table, costs=costs, offset=0, scale=1, maximize=False, proof_target=None)
    if objective != "min-implicant":
        raise InputError(f"the objective is one of {', '.join(OBJECTIVES)}, not {objective!r}")
    if table.inequalities:
        raise InputError("min-implicant needs clauses, but this table has inequalities")
    if table.gates:
        raise InputError(
            "min-implicant needs clauses, without products, soft inequalities or rewards"
        )
    # One column for each literal; no variable may have both.
    rows = [[2 * at - 1 if at > 0 else -2 * at for at in row] for row in table.hard_rows()]
    rows += ([-(2 * column - 1), -2 * column] for column in range(1, named + 1))
    names = tuple(literal for name in table.names for literal in (name, _negated(name)))
    if len(set(names)) < len(names):
        raise InputError("min-implicant needs names of which none is the negation of another")
    return replace(numbered_table(rows, (1,) * len(names)), names=names, notes=table.notes)


def require_given(objective: str) -> None:
    """For problems that are held as BDDs."""
    if objective != "given":
        raise InputError(f"the objective {objective!r} needs a listed Table")


def check_implicant(table: Table, literals: Iterable[Hashable]) -> None:
    """Raise `WrongAnswer` unless the literals satisfy each row, whatever the other columns are."""
    chosen = set(literals)
    true = {at for at, name in enumerate(table.names, 1) if name in chosen}
    false = {-at for at, name in enumerate(table.names, 1) if _negated(name) in chosen}
    if any(-at in false for at in true):
        raise WrongAnswer("a variable is both true and false")
    true |= false
    if any(true.isdisjoint(row) for row in table.hard_rows()):
        raise WrongAnswer("a row has none of the literals")


def _negated(name: Hashable) -> Hashable:
    return -name if isinstance(name, int) and name else f"-{name}"
