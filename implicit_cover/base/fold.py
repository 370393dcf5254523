"""Joins many diagrams into one."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


def fold(join: Callable[[Item, Item], Item], items: Iterable[Item], neutral: Item) -> Item:
    """Join as a balanced tree, so that most operands stay small."""
    layer = list(items) or [neutral]
    while len(layer) > 1:
        layer = [*map(join, layer[::2], layer[1::2]), *layer[len(layer) & ~1 :]]
    return layer[0]
