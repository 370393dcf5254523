"""What a reduction tells of itself."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Step:
    """One use of a rule.

    For a listed table, `rows` holds indices from 0 and `columns` holds names. For an implicit table
    both are BDDs, and for a logic function both are counts.
    """

    rule: str
    reason: str
    rows: Any = field(repr=False)
    columns: Any = field(repr=False)
    """The rows and columns that went."""
    chosen: bool
    """Whether those columns are in the cover."""
