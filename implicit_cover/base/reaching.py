"""What some nodes of a directed graph lead to."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reached(roots: Iterable[Node], following: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """Each node once, breadth first from the roots."""
    order = list(dict.fromkeys(roots))
    seen = set(order)
    for node in order:
        for other in following(node):
            if other not in seen:
                seen.add(other)
                order.append(other)
    return order
