"""What the applications return for a set that may be far too large to list."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar

Member = TypeVar("Member")
Image = TypeVar("Image")


@dataclass(frozen=True)
class Family(Generic[Member]):
    """It is counted exactly, and listed only as you iterate."""

    count: int
    _members: Callable[[], Iterator[Member]] = field(repr=False)

    def __iter__(self) -> Iterator[Member]:
        return self._members()

    def mapped(self, image: Callable[[Member], Image]) -> "Family[Image]":
        return Family(self.count, lambda: map(image, self))
