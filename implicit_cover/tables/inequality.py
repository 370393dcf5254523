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
        return self.bound > 0 and min(self.weights, default=self.bound) >= self.bound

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
    weights: dict[int, int] = {}
    for weight, literal in terms:
        if literal in weights:
            weight += weights.pop(literal)
        elif -literal in weights:
            bound -= weights[-literal]
            weight -= weights.pop(-literal)
        if weight > 0:
            weights[literal] = weight
        elif weight:
            weights[-literal], bound = -weight, bound - weight
    capped = [weight if weight < bound else bound for weight in weights.values()]
    return Inequality(tuple(capped), tuple(weights), bound, name) if bound > 0 else None
