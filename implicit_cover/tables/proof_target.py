"""The OPB file that a proof is about, as its checker sees it."""

from collections.abc import Sequence
from typing import NamedTuple


class ProofTarget(NamedTuple):
    names: Sequence[str]
    """Of the columns."""
    constraints: int
    """An equation counts twice."""
    inequalities: Sequence[int]
    """The number of the constraint that each of the table's inequalities comes from."""
    constant: int | None
    """What the objective adds to the costs. None if there is no objective."""
