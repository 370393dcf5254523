"""A picture, and the ways to put several together."""

import textwrap
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import islice

from implicit_cover.base.display import Displayable
from implicit_cover.base.signals import is_cube
from implicit_cover.drawing.lettering import told_apart
from implicit_cover.drawing.marks import MUTED, Mark, Text

_LETTERS_PER_LINE = 88
_LINE = 17
_WIDEST = 920
_MOST_LISTED = 16


class Picture(Displayable):
    """Shows itself in a notebook, and goes to a file by `save`. Its size is that of its marks."""

    def __init__(self, marks: Iterable[Mark] = ()) -> None:
        given = list(marks)
        xs, ys = zip(*[at for mark in given for at in mark.corners()] or [(0, 0)], strict=True)
        left, top = min(xs), min(ys)
        self.marks = tuple(_moved(given, -left, -top))
        self.width, self.height = max(xs) - left, max(ys) - top

    @property
    def texts(self) -> list[str]:
        """All that is written in the picture."""
        return [mark.text for mark in self.marks if isinstance(mark, Text)]

    def __repr__(self) -> str:
        return f"<Picture: {next(iter(self.texts), 'empty')}>"


def _moved(marks: Iterable[Mark], right: float, down: float) -> Iterable[Mark]:
    return (mark.moved(right, down) for mark in marks) if right or down else marks


def stacked(*pictures: Picture, gap: float = 26) -> Picture:
    marks: list[Mark] = []
    top = 0.0
    for picture in pictures:
        marks += _moved(picture.marks, 0, top)
        top += picture.height + gap if picture.marks else 0
    return Picture(marks)


def flowed(*pictures: Picture, gap: float = 40) -> Picture:
    """Side by side, and on to a new line where they would be too wide."""
    lines: list[list[Mark]] = [[]]
    left = 0.0
    for picture in pictures:
        if left and left + picture.width > _WIDEST:
            lines.append([])
            left = 0
        lines[-1] += _moved(picture.marks, left, 0)
        left += picture.width + gap
    return stacked(*map(Picture, lines), gap=min(gap, 26))


def titled(title: str, body: Picture, *notes: str) -> Picture:
    """The notes go below, and wrap at about the body's width."""
    letters = min(max(int(body.width / 5.7), len(title), 48), _LETTERS_PER_LINE)
    heading = [
        Text(0, 19 * at, text, 14, bold=True)
        for at, text in enumerate(textwrap.wrap(title, _LETTERS_PER_LINE))
    ]
    return stacked(Picture(heading), body, paragraph(*notes, letters=letters), gap=11)


def paragraph(*notes: str, letters: int = _LETTERS_PER_LINE, opacity: float = MUTED) -> Picture:
    lines = (text for note in notes for text in textwrap.wrap(note, letters))
    return Picture(Text(0, _LINE * at, text, opacity=opacity) for at, text in enumerate(lines))


def tabulated(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> Picture:
    """Rows of text under their heads, in columns that line up."""
    marks, left = [], 0.0
    for head, *cells in zip(heads, *rows, strict=True):
        short, cubes = told_apart(cells, 72), all(map(is_cube, cells))
        column = [Text(left, 0, head, 11, opacity=MUTED)]
        for at, text in enumerate(map(str, cells), 1):
            column.append(Text(left, 20 * at, short[text], hint=text, monospace=cubes))
        marks += column
        left += max(text.length for text in column) + 20
    return Picture(mark for mark in marks if mark.text)


def number(value: int | Decimal) -> str:
    return f"{Decimal(value):,f}"


def counted(count: int, noun: str) -> str:
    """The exact count, however large.

    >>> counted(10**9, "column"), counted(1, "row")
    ('1,000,000,000 columns', '1 row')
    """
    return f"{number(count)} {noun}{'s' * (count != 1)}"


def size(rows: int, columns: int) -> str:
    return f"{counted(rows, 'row')} × {counted(columns, 'column')}"


def some(names: Iterable[object], count: int, most: int = 6) -> str:
    """The first of `count` names.

    >>> some("abcd", 4, most=2)
    'a, b and 2 more'
    """
    most += count == most + 1
    first = list(map(str, islice(names, most)))
    shown = ", ".join(map(told_apart(first).__getitem__, first))
    return shown + (f" and {number(count - most)} more" if count > most else "")


def listing(title: str, heads: Sequence[str], lines: Sequence[Sequence[object]]) -> Picture:
    cut = f"And {len(lines) - _MOST_LISTED:,} more." if len(lines) > _MOST_LISTED else ""
    return titled(title, tabulated(heads, lines[:_MOST_LISTED]), cut)
