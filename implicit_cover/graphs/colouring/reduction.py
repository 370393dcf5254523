"""Removes the vertices that can always be coloured last."""

from collections.abc import Sequence
from itertools import count

from implicit_cover.graphs.numbered import Neighbours

Colouring = Sequence[int]


def core_and_rest(graph: Neighbours, lower: int) -> tuple[list[int], list[int]]:
    """The vertices that stay, and the others in the order in which they went.

    A vertex goes if it has fewer than `lower` neighbours.
    """
    degrees = list(map(len, graph))
    gone = [vertex for vertex, degree in enumerate(degrees) if degree < lower]
    for vertex in gone:
        for other in graph[vertex]:
            degrees[other] -= 1
            if degrees[other] == lower - 1:
                gone.append(other)
    return [vertex for vertex, degree in enumerate(degrees) if degree >= lower], gone


def completed(
    graph: Neighbours, core: Sequence[int], gone: Sequence[int], of_core: Colouring
) -> list[int]:
    """It has no more colours than the core's colouring, or than `lower` was."""
    colours = [-1] * len(graph)
    for vertex, colour in zip(core, of_core, strict=True):
        colours[vertex] = colour
    for vertex in reversed(gone):
        taken = {colours[other] for other in graph[vertex]}
        colours[vertex] = next(colour for colour in count() if colour not in taken)
    return colours
