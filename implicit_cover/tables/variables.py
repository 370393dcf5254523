"""Columns that are not the user's own variables: an integer's digits, and helpers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Integer:
    """A variable whose value is `low` plus a binary number, so each value has one spelling."""

    name: Hashable
    low: int
    digits: tuple[int, ...]
    """The columns, from 0, of the places 1, 2, 4, ..."""
    narrowed_by: tuple[Hashable, ...] = field(default=(), compare=False, repr=False)
    """The rows from which a reader has taken a narrower range than the declared one."""

    def value_in(self, cover: bytes) -> int:
        return self.low + sum(cover[column] << place for place, column in enumerate(self.digits))

    def entry(self, value: int) -> str:
        """How `selected` gives it."""
        return f"{self.name}={value}"

    def columns_for(self, value: int) -> list[int] | None:
        """The digits that are 1, or None if the digits cannot spell the value."""
        if not 0 <= value - self.low < 1 << len(self.digits):
            return None
        return [at for place, at in enumerate(self.digits) if (value - self.low) >> place & 1]


@dataclass(frozen=True)
class Gate:
    """A helper column that is 1 just if the weights of the true literals reach `bound`.

    The table's rows enforce that both ways, so a gate never makes two covers out of one.
    """

    column: int
    terms: tuple[tuple[int, int], ...]
    """Each a weight and the literal of an earlier column."""
    bound: int

    def holds_in(self, cover: Sequence[int]) -> bool:
        true = (weight for weight, at in self.terms if bool(cover[abs(at) - 1]) == (at > 0))
        return sum(true) >= self.bound
