"""The lines of a BLIF file, for the readers of netlists and of covers."""

from collections.abc import Iterator

from implicit_cover.files.text import Source

Line = tuple[int, list[str]]
"""The number of a line, and its words together with those of the lines that continue it."""


def joined_lines(source: Source) -> Iterator[Line]:
    first, words = 0, list[str]()
    for number, line in source.lines():
        text = line.partition("#")[0].rstrip()
        first = first if words else number
        words += text.removesuffix("\\").split()
        if words and not text.endswith("\\"):
            yield first, words
            words = []
    if words:
        yield first, words
