"""Splits the input space along some cubes, and joins cubes again."""

from collections.abc import Iterable, Iterator, Sequence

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


class Unions:
    """Numbers unions of cubes, so that two get one number just if they hold the same minterms.

    The number is that of a node in a reduced decision diagram.
    """

    def __init__(self) -> None:
        self._nodes: dict[tuple[int, int, int], int] = {}
        self._known: dict[tuple[str, ...], int] = {}

    def number(self, cubes: tuple[str, ...]) -> int:
        if cubes not in self._known:
            self._known[cubes] = self._build(cubes)
        return self._known[cubes]

    def _build(self, cubes: tuple[str, ...]) -> int:
        """A node is found by the cubes that are still met. Once one is met in full, it is true."""
        every = (1 << len(cubes)) - 1
        levels, undecided = [], 0
        for position, (by_zero, by_one) in reversed(list(enumerate(excluded_by_value(cubes)))):
            if by_zero or by_one:
                undecided |= by_zero | by_one
                levels.append((position, undecided, ~by_zero, ~by_one))
        masks = [{every}]
        for _, undecided, *kept in reversed(levels):
            masks.append({mask & on for mask in masks[-1] if not mask & ~undecided for on in kept})
        nodes = {mask: int(mask != 0) for mask in masks.pop()}
        for position, undecided, on_zero, on_one in levels:
            nodes = {
                m: 1
                if m & ~undecided
                else self._node(position, nodes[m & on_zero], nodes[m & on_one])
                for m in masks.pop()
            }
        return nodes[every]

    def _node(self, position: int, low: int, high: int) -> int:
        if low == high:
            return low
        return self._nodes.setdefault((position, low, high), len(self._nodes) + 2)
