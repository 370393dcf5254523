"""What people call a row or a column."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from implicit_cover.model.table import Table
from implicit_cover.model.ternary import bits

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


def row_name(table: Table, row: int) -> Hashable:
    """The user's name, or else the number from 1."""
    names = table.row_names or ()
    return names[row] if 0 <= row < len(names) and names[row] is not None else row + 1


def column_name(table: Table, column: int) -> Hashable:
    names = table.names
    return names[column] if column < len(names) else f"slack {column - len(names) + 1}"
