"""What the writers of LP and MPS share."""

from decimal import Decimal

from implicit_cover.tables.formats.fitting import cannot_hold, signed_rows
from implicit_cover.tables.table import Table

_LARGEST_EXACT = 10**15
"""Solvers read numbers as floats, which hold 15 digits."""

NAME = (
    r"(?i)(?!(?:e\d|inf|nan)|(?:min|max|minimi[sz]e|maximi[sz]e|minimum|maximum|subject|such|st|"
    r"bounds?|free|bin|binary|binaries|gen|generals?|integers?|semis?|sos|end|marker|"
    r"name|objsense|rows|columns|rhs|ranges|endata|bnd)$)[a-z_][a-z0-9_]{0,200}"
)
"""Names that every reader takes for a variable, and never for a number or a keyword."""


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
