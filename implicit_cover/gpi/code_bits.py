"""Codes seen by their bits. A code bit is the set of the states that have a 1 there, as a mask."""

from collections.abc import Iterable, Sequence


def code_bits_of(words: Sequence[str]) -> list[int]:
    """
    >>> code_bits_of(["01", "00", "11"])
    [4, 5]
    """
    return [int("".join(column)[::-1], 2) for column in zip(*words, strict=True)]


def words_of(code_bits: Sequence[int], states: int) -> list[str]:
    """
    >>> words_of([4, 5], 3)
    ['01', '00', '11']
    """
    return ["".join("01"[bit >> state & 1] for bit in code_bits) for state in range(states)]


def parted(group: int, bit: int) -> int:
    """The states that the bit parts from the whole group. The mask may be negative."""
    return bit if not group & bit else 0 if group & ~bit else ~bit


def is_face(group: int, code_bits: Iterable[int], states: int) -> bool:
    """The subcube around the group's codes holds no other state's."""
    outside = (1 << states) - 1 & ~group
    for bit in code_bits:
        outside &= ~parted(group, bit)
    return not outside
