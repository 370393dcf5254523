"""What people call a row or a column."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from implicit_cover.base.ternary import bits

Naming = Callable[[int], Hashable]
"""From a label to a name."""


@dataclass(frozen=True)
class ByValues:
    """Names a label by the values of a few variables, or by the true ones among many."""

    names: tuple[str, ...]

    @property
    def is_short(self) -> bool:
        return len(self.names) <= 16

    def __call__(self, label: int) -> str:
        if self.is_short:
            return spelled(label, len(self.names))
        return " ".join(self.names[at] for at in bits(label)) or "{}"


def spelled(label: int, width: int) -> str:
    return f"{label:0{width}b}"[::-1]
