"""Removes the vertices that can always be coloured last."""

from collections.abc import Sequence
from itertools import count

from implicit_cover.graphs.numbered import Neighbours

Colouring = Sequence[int]


def core_and_rest(graph: Neighbours, lower: int) -> tuple[list[int], list[int]]:
    """The vertices that stay, and the others in the order in which they went.

    A vertex goes if it has fewer than `lower` neighbours, or if another vertex has all of them.
    """
    beside = {vertex: set(own) for vertex, own in enumerate(graph)}
    gone: list[int] = []
    waiting = dict.fromkeys(beside)
    while waiting:
        vertex, _ = waiting.popitem()
        if len(beside[vertex]) < lower or _is_dominated(vertex, beside):
            gone.append(vertex)
            for other in beside.pop(vertex):
                beside[other].discard(vertex)
                waiting[other] = None
    return list(beside), gone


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


def _is_dominated(vertex: int, beside: dict[int, set[int]]) -> bool:
    own = beside[vertex]
    if not own:
        return True
    rivals = beside[min(own, key=lambda other: len(beside[other]))] - own - {vertex}
    return any(own <= beside[rival] for rival in rivals)
