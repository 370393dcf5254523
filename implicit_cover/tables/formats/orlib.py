"""Reads the OR-Library's two set-covering layouts: streams of numbers without line ends."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from implicit_cover.base.costs import Cost, exact, scale_costs
from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_DIGITS, MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.floats import shortest_decimal
from implicit_cover.tables.table import Table, numbered_table

_NOT_WHOLE = re.compile(rb"(?<!\S)(?![0-9]{1,%d}(?!\S))\S+" % MAX_DIGITS)


class _Numbers:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._words = source.data.split()
        self._all_whole = not _NOT_WHOLE.search(source.data)
        self._taken = 0

    def __bool__(self) -> bool:
        return self._taken < len(self._words)

    def take(self, count: int, meaning: str) -> list[int]:
        words = self._next(count, meaning)
        for place, word in enumerate(() if self._all_whole else words):
            if _NOT_WHOLE.match(word):
                self._taken -= count - place - 1
                cause = f"{word.decode()!r:.40} in {meaning} is not a whole number from 0"
                raise self._source.error(self.line(), cause)
        return list(map(int, words))

    def take_costs(self, count: int, meaning: str) -> Sequence[Cost]:
        """These may be decimal."""
        if self._all_whole:
            return self.take(count, meaning)
        costs = [word.decode() for word in self._next(count, meaning)]
        for place, cost in enumerate(costs):
            try:
                if exact(cost)[0] < 0:
                    raise InputError(f"{cost:.40} is negative")
            except InputError as error:
                self._taken -= count - place - 1
                raise self._source.error(self.line(), f"{meaning}: {error.cause}") from None
        return costs

    def _next(self, count: int, meaning: str) -> list[bytes]:
        self._taken += count
        if self._taken > len(self._words):
            raise self._source.error(self.line(), f"the file ends within {meaning}")
        return self._words[self._taken - count : self._taken]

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
        """The line of the last number that was taken."""
        seen, last = 0, 1
        for number, text in self._source.lines():
            if words := len(text.split()):
                seen, last = seen + words, number
                if seen >= self._taken:
                    break
        return last


def read_scp(source: Source, options: Options) -> Table:
    numbers = _Numbers(source)
    row_count, column_count = numbers.take(2, "the header")
    costs = numbers.take_costs(column_count, "the costs")
    rows: list[list[int]] = []
    while numbers:
        rows.append(numbers.take_list(f"row {len(rows) + 1}", column_count))
    source.compare_rows(1, "rows", row_count, len(rows))
    return _priced_table(rows, costs, options)


def read_rail(source: Source, options: Options) -> Table:
    numbers = _Numbers(source)
    row_count, column_count = numbers.take(2, "the header")
    costs: list[Cost] = []
    rows: defaultdict[int, list[int]] = defaultdict(list)
    while numbers:
        meaning = f"column {len(costs) + 1}"
        costs += numbers.take_costs(1, meaning)
        for row in numbers.take_list(meaning, MAX_VARIABLE):
            rows[row].append(len(costs))
    source.compare_rows(1, "columns", column_count, len(costs))
    last = max(rows, default=0)
    if last > row_count:
        source.compare_count(1, "rows", row_count, last)
    # A row that no column names can only be told by the header. One of them says it all.
    if len(rows) < max(row_count, last):
        missing = next(row for row in range(1, len(rows) + 2) if row not in rows)
        source.warn(1, f"no column covers row {missing}")
        rows[missing] = []
    return _priced_table((rows[row] for row in sorted(rows)), costs, options)


def _priced_table(rows: Iterable[Iterable[int]], costs: Sequence[Cost], options: Options) -> Table:
    if options.fractions:
        costs = [shortest_decimal(cost) if isinstance(cost, str) else cost for cost in costs]
    scaled, scale = scale_costs(costs)
    return replace(numbered_table(rows, scaled), scale=scale)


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
