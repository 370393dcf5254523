"""A truth table as Logisim's text: a `|` between the sides, a line of `~`, and buses."""

import re

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.truth_rows import function_of_rows, wires_of
from implicit_cover.logic.function import LogicFunction, Term

_BITS_OF_DIGIT = {f"{digit:x}": f"{digit:04b}" for digit in range(16)} | {"-": "----"}


def parse(source: Source, options: Options) -> LogicFunction:
    lines = [
        (number, text)
        for number, line in source.lines()
        if (text := line.partition("#")[0].strip()).strip("~")
    ]
    if not lines:
        raise source.error(1, "the table has no header")
    header, text = lines[0]
    buses = [
        [wires_of(source, header, name) for name in side] for side in _sides(source, *lines[0])
    ]
    rows = {}
    for line, text in lines[1:]:
        sides = zip(_sides(source, line, text), buses, strict=True)
        rows[line] = Term(*(_cube(source, line, words, own) for words, own in sides))
    inputs, outputs = ([wire for bus in side for wire in bus] for side in buses)
    return function_of_rows(source, options, header, inputs, outputs, rows)


def recognizes(source: Source, options: Options) -> bool:
    """The line of `~` stands under a header with one `|`."""
    return bool(re.search(rb"(?m)^[^|\n]+\|[^|\n]+\n\s*~{3}", source.data))


def _sides(source: Source, line: int, text: str) -> list[list[str]]:
    if text.count("|") != 1:
        raise source.error(line, "a line of the table has one | between inputs and outputs")
    return [side.split() for side in text.split("|")]


def _cube(source: Source, line: int, words: list[str], buses: list[list[str]]) -> str:
    if len(words) != len(buses):
        raise source.error(line, f"there are {len(words)} values for {len(buses)} columns")
    return "".join(
        _bits(source, line, word, len(bus)) for word, bus in zip(words, buses, strict=True)
    )


def _bits(source: Source, line: int, word: str, width: int) -> str:
    """A value is binary or hexadecimal, and its length tells which."""
    digits = word.lower().replace("x", "-")
    if len(digits) == width and not digits.strip("01-"):
        return digits
    if len(digits) == (width + 3) // 4 and set(digits) <= _BITS_OF_DIGIT.keys():
        bits = "".join(map(_BITS_OF_DIGIT.__getitem__, digits))
        if "1" not in bits[:-width]:
            return bits[-width:]
    raise source.error(line, f"{word!r:.40} is no binary or hexadecimal value of {width} bits")
