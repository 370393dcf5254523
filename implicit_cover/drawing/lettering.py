"""How wide a text is, and how names are cut short."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from implicit_cover.drawing.terminal import legible

# Thousandths of an em in Helvetica, Arial and Liberation Sans. The rest are as wide as a digit.
_DIGIT = 556
_WIDTHS = {
    letter: width
    for width, letters in {
        222: "'ijl",
        278: " !,./:;I[\\]ft|",
        333: '"()-`r{}',
        389: "*",
        500: "^Jcksvxyz",
        584: "+<=>~×",
        611: "FTZ",
        667: "&ABEKPSVXY",
        722: "CDHNRUw",
        778: "GOQ",
        833: "Mm",
        920: "%W",
        1000: "@…→",
    }.items()
    for letter in letters
}
_CONTEXT = 3
"""Letters that are kept before the first one that tells two names apart."""


@lru_cache(maxsize=4096)
def width_of(text: str, size: float = 12) -> float:
    return size * sum(map(_width, legible(text))) / 1000


def shortened(name: object, letters: int = 24) -> str:
    text = str(name)
    return text if len(text) <= letters else text[: letters - 1] + "…"


def told_apart(names: Iterable[object], letters: int = 24) -> dict[str, str]:
    """A short form for the text of each name, no two alike. Some may need more letters.

    >>> names = "ClientHelloWithRSA", "ClientHelloWithDHE", "ChangeCipherSpec"
    >>> list(told_apart(names, 12).values())
    ['Clien…ithRSA', 'Clien…ithDHE', 'ChangeCiphe…']
    """
    short = {text: shortened(text, letters) for text in map(str, names)}
    for room in (letters, 2 * letters, 4 * letters):
        for texts in _alike(short):
            shared = _shared_letters(min(texts), max(texts))
            for text in texts:
                short[text] = _around(text, shared, room)
    return short | {text: text for texts in _alike(short) for text in texts}


def _alike(short: dict[str, str]) -> list[list[str]]:
    groups: dict[str, list[str]] = {}
    for text, form in short.items():
        groups.setdefault(form, []).append(text)
    return [texts for texts in groups.values() if len(texts) > 1]


def _shared_letters(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (mine, theirs) in pairs if mine != theirs), len(one))


def _around(text: str, position: int, letters: int) -> str:
    """The start of the text, and the part at this position."""
    head = (letters - 1) // 2
    window = letters - head - 1
    start = min(position - min(_CONTEXT, window // 3), len(text) - window)
    if start <= head + 1:
        return shortened(text, letters)
    return f"{text[:head]}…{shortened(text[start:], window)}"


def _width(letter: str) -> int:
    if letter.isascii() or letter in _WIDTHS:
        return _WIDTHS.get(letter, _DIGIT)
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1000
    return _WIDTHS.get(unicodedata.normalize("NFD", letter)[0], 700 if letter.isupper() else 600)
