"""Cubes as a machine's rows spell them: strings of 0, 1 and -."""

from collections.abc import Iterator, Sequence
from itertools import product

_ONES = str.maketrans("01-", "010")
_ZEROS = str.maketrans("01-", "100")


def ones_and_zeros(cube: str) -> tuple[int, int]:
    """The positions of each value as a bit mask. The first position is the highest bit."""
    return int("0" + cube.translate(_ONES), 2), int("0" + cube.translate(_ZEROS), 2)


def clash(first: str, second: str) -> bool:
    """One has a 0 where the other has a 1."""
    (ones, zeros), (other_ones, other_zeros) = ones_and_zeros(first), ones_and_zeros(second)
    return bool(ones & other_zeros or zeros & other_ones)


def meet(first: str, second: str) -> str:
    """The intersection of two cubes that do not clash."""
    return first if first == second else "".join(map(max, first, second))  # "-" sorts first


def minterms(cube: str) -> Iterator[str]:
    return map("".join, product(*("01" if value == "-" else value for value in cube)))


def bits(mask: int) -> Iterator[int]:
    """The positions of the 1s, rising."""
    digits = f"{mask:b}"[::-1]
    position = digits.find("1")
    while position >= 0:
        yield position
        position = digits.find("1", position + 1)


def excluded_by_value(cubes: Sequence[str]) -> list[tuple[int, int]]:
    """For each position, the cubes that a 0 there rules out and those that a 1 does, as masks."""
    return [ones_and_zeros("".join(column)) for column in zip(*reversed(cubes), strict=True)]


def excluded_by(cube: str, by_value: Sequence[tuple[int, int]]) -> int:
    """The cubes that clash with this one, given their `excluded_by_value`."""
    excluded = 0
    for value, masks in zip(cube, by_value, strict=True):
        if value in "01":
            excluded |= masks[value == "1"]
    return excluded


def overlapping_pairs(cubes: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The indices (earlier, later) of cubes that share a minterm, ordered by the later."""
    by_value = excluded_by_value(cubes)
    for later, cube in enumerate(cubes):
        apart = excluded_by(cube, by_value)
        yield from ((earlier, later) for earlier in bits(~apart & (1 << later) - 1))
