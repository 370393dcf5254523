"""A table in the terms that a format has, or the refusal of one that does not fit."""

from collections.abc import Iterator

from implicit_cover.base.errors import InputError
from implicit_cover.tables.table import Table


def cannot_hold(format: str, feature: str, instead: str) -> InputError:
    return InputError(f"{format} cannot hold {feature}; write {instead} instead")


def require_plain(table: Table, format: str, *, zeros: bool, costs: bool) -> None:
    """For formats that hold a bare table, at most with 0s and whole costs from 0."""
    if table.inequalities or table.maximize or table.offset or table.scale != 1:
        feature = "inequalities, maximizing, a constant cost or decimal costs"
        raise cannot_hold(format, feature, "OPB or LP")
    if len(table.names) < table.column_count:
        raise cannot_hold(format, "soft clauses or helper columns", "WCNF")
    if not zeros and min(table.literals, default=1) < 0:
        raise cannot_hold(format, "0s", "WCNF or CSV")
    if not all(cost >= 0 if costs else cost == 1 for cost in table.costs):
        raise cannot_hold(format, "these costs", "WCNF or CSV")


def signed_rows(table: Table) -> Iterator[tuple[list[tuple[int, int]], int]]:
    """Each row and inequality as (coefficient, column) terms and the bound that they must reach."""
    rows = (([1] * len(row), row, 1) for row in table.rows())
    inequalities = ((each.weights, each.literals, each.bound) for each in table.inequalities)
    for group in (rows, inequalities):
        for weights, literals, bound in group:
            pairs = zip(weights, literals, strict=True)
            terms = [(weight if at > 0 else -weight, abs(at) - 1) for weight, at in pairs]
            yield terms, bound + sum(weight for weight, _ in terms if weight < 0)
