"""A row with weights."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Inequality:
    """The weights of the true literals add up to at least `bound`.

    Weights are positive, and each column occurs once.
    """

    weights: tuple[int, ...]
    literals: tuple[int, ...]
    bound: int
