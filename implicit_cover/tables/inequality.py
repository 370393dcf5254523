"""A row with weights."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Inequality:
    """The weights of the true literals add up to at least `bound`.

    Weights are positive, and each column occurs once.
    """

    weights: tuple[int, ...]
    literals: tuple[int, ...]
    bound: int
    name: Hashable = field(default=None, compare=False, repr=False)

    @property
    def is_clause(self) -> bool:
        return self.bound > 0 and all(weight >= self.bound for weight in self.weights)

    def holds_in(self, cover: bytes) -> bool:
        terms = zip(self.weights, self.literals, strict=True)
        return sum(weight for weight, at in terms if cover[abs(at) - 1] == (at > 0)) >= self.bound


def as_inequality(clause: Sequence[int], name: Hashable = None) -> Inequality:
    return Inequality((1,) * len(clause), tuple(clause), 1, name)


def fits_the_core(inequality: Inequality) -> bool:
    return sum(inequality.weights) + abs(inequality.bound) < 2**62


def at_least(
    terms: Iterable[tuple[int, int]], bound: int, name: Hashable = None
) -> Inequality | None:
    """From weights of any sign, each with a literal. None if it always holds."""
    signed: dict[int, int] = {}
    for weight, literal in terms:
        signed[abs(literal)] = signed.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        bound -= weight if literal < 0 else 0
    bound -= sum(weight for weight in signed.values() if weight < 0)
    weights = {
        column if weight > 0 else -column: min(abs(weight), bound)
        for column, weight in signed.items()
        if weight
    }
    return Inequality(tuple(weights.values()), tuple(weights), bound, name) if bound > 0 else None
