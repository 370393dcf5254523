"""What the OR-Library's two set-covering layouts share: a stream of numbers without line ends."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_DIGITS
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source, decode

_NOT_A_NUMBER = re.compile(rb"(?<!\S)(?![0-9]{1,%d}(?!\S))\S+" % MAX_DIGITS)


class Numbers:
    def __init__(self, source: Source) -> None:
        self._source = source
        if wrong := _NOT_A_NUMBER.search(source.data):
            cause = f"{decode(wrong[0][:40])!r} is not a whole number from 0"
            raise source.error(source.line_at(wrong.start()), cause)
        self._values = list(map(int, source.data.split()))
        self._taken = 0

    def __bool__(self) -> bool:
        return self._taken < len(self._values)

    def take(self, count: int, meaning: str) -> list[int]:
        self._taken += count
        if self._taken > len(self._values):
            raise self._source.error(self.line(), f"the file ends within {meaning}")
        return self._values[self._taken - count : self._taken]

    def take_list(self, meaning: str, largest: int) -> list[int]:
        """A count, and that many numbers from 1."""
        members = self.take(self.take(1, meaning)[0], meaning)
        for place, member in enumerate(members):
            if not 1 <= member <= largest:
                self._taken -= len(members) - place - 1
                raise self._source.error(
                    self.line(), f"{member} in {meaning} is not from 1 to {largest}"
                )
        return list(dict.fromkeys(members))

    def line(self) -> int:
        """Of the last number that was taken."""
        seen, last = 0, 1
        for number, text in self._source.lines():
            if words := len(text.split()):
                seen, last = seen + words, number
                if seen >= self._taken:
                    break
        return last


def counted(numbers: Iterable[int]) -> str:
    members = list(numbers)
    return " ".join(map(str, (len(members), *members)))


def fits(parse: Callable[[Source, Options], object], source: Source, options: Options) -> bool:
    """Both layouts are bare numbers, so only the counts in the header tell them apart."""
    try:
        parse(replace(source, strict=True), options)
    except InputError:
        return False
    return True
