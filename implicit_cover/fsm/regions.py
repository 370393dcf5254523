"""Splits the input space along some cubes, and joins cubes again."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.signals import Signals
from implicit_cover.base.ternary import bits, excluded_by_value

Region = tuple[str, tuple[int, ...]]
"""A cube, and the indices of the given cubes that hold it."""


def regions(cubes: Sequence[str]) -> Iterator[Region]:
    """Disjoint pieces of the cubes, each wholly inside or wholly outside each cube."""
    if not cubes:
        return
    excluded = excluded_by_value(cubes)
    binding = [by_zero | by_one for by_zero, by_one in excluded]
    pieces = [("-" * len(excluded), (1 << len(cubes)) - 1, list(range(len(excluded))))]
    while pieces:
        piece, met, positions = pieces.pop()
        undecided = [at for at in positions if met & binding[at] and piece[at] == "-"]
        if not undecided:
            yield piece, tuple(bits(met))
            continue
        at = max(undecided, key=lambda at: (met & binding[at]).bit_count())
        for value in (1, 0):
            if still_met := met & ~excluded[at][value]:
                pieces.append((f"{piece[:at]}{value}{piece[at + 1 :]}", still_met, undecided))


def joined(cubes: Iterable[str]) -> list[str]:
    """The same minterms, after joining cubes that differ in one position for as long as any do."""
    kept: dict[str, None] = {}
    waiting = list(cubes)[::-1]
    while waiting:
        cube = waiting.pop()
        for at, value in enumerate(cube if kept else ""):
            neighbour = f"{cube[:at]}{'1' if value == '0' else '0'}{cube[at + 1 :]}"
            if value != "-" and neighbour in kept:
                del kept[neighbour]
                waiting.append(f"{cube[:at]}-{cube[at + 1 :]}")
                break
        else:
            kept[cube] = None
    return list(kept)


def connected_parts(count: int, apart_from: Callable[[int], int]) -> Iterator[list[int]]:
    """Of so many cubes or states, each is joined to all but those in its mask `apart_from`."""
    unseen = (1 << count) - 1
    while unseen:
        part = [(unseen & -unseen).bit_length() - 1]
        unseen &= unseen - 1
        for member in part:
            if unseen:
                apart = apart_from(member)
                part += bits(unseen & ~apart)
                unseen &= apart
        yield part


def union_numbering(width: int) -> Callable[[tuple[str, ...]], int]:
    """Numbers unions of cubes, so that two get one number just if they hold the same minterms.

    The number is that of a BDD, and so 1 for all minterms.
    """
    diagrams = Diagrams(range(width))
    return cache(lambda cubes: diagrams.sum_of(diagrams.family(cubes)))


def remainders(inputs: Signals) -> Callable[[tuple[str, ...]], list[str]]:
    """For some cubes, few others that hold just the inputs which those leave out."""
    diagrams = Diagrams(range(inputs.width))
    possible = diagrams.sum_of(diagrams.family([*inputs.legend] or [""]))

    @cache
    def remainder(cubes: tuple[str, ...]) -> list[str]:
        rest = diagrams.only_first(possible, diagrams.sum_of(diagrams.family(cubes)))
        return list(diagrams.cubes(diagrams.irredundant(rest, rest)))

    return remainder
