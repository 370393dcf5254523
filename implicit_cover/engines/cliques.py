"""A large clique, which bounds the states of a machine and the colours of a graph."""

from collections.abc import Sequence

from implicit_cover._native import cliques


def large_clique(neighbours: Sequence[int], steps: int) -> list[int]:
    """The largest that a search of so many steps finds. Each vertex has a mask of neighbours."""
    return cliques.large_clique(as_bytes(neighbours), steps)


def as_bytes(masks: Sequence[int]) -> list[bytes]:
    """As compiled code takes them."""
    return [mask.to_bytes((mask.bit_length() + 7) // 8, "little") for mask in masks]
