"""Two lines of an input that contradict each other."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from implicit_cover.base.errors import InputError


@dataclass(frozen=True)
class Conflict:
    """The two by their index, and what each says."""

    later: int
    earlier: int
    says: str
    said: str

    def in_file(self, lines: Sequence[int]) -> InputError:
        cause = f"{self.says} here, but {self.said} on line {lines[self.earlier]}"
        return InputError(cause, line=lines[self.later])

    def in_list(self, place: Callable[[int], str]) -> InputError:
        here, there = place(self.later), place(self.earlier)
        return InputError(f"{self.says} in {here}, but {self.said} in {there}")
