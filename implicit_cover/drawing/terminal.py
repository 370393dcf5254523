"""Results as plain text and as JSON."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from implicit_cover.base.result import Result

SHOWN = 20
"""The most states, terms or GPIs that a summary spells out."""


def summary(result: Result, details: Iterable[tuple[str, str]] = ()) -> str:
    cost = [] if result.cost is None else [("cost", str(result.cost))]
    return labelled([("status", result.status), *cost, *facts(result, details)])


def facts(result: Result, details: Iterable[tuple[str, str]] = ()) -> list[tuple[str, str]]:
    """What a summary or a picture tells after the status and the cost."""
    stats, lines = result.stats, []
    if result.status in ("feasible", "unknown") and result.lower_bound is not None:
        lines.append(("lower bound", str(result.lower_bound)))
    if "upper_bound" in stats:
        lines.append(("upper bound", str(stats["upper_bound"])))
    if result.count is not None:
        lines.append(("optimal covers", f"{Decimal(result.count):,}"))
    for label, prefix in (("table", ""), ("core", "core_")):
        if f"{prefix}rows" in stats and f"{prefix}columns" in stats:
            lines.append((label, size(stats[f"{prefix}rows"], stats[f"{prefix}columns"])))
    if "zeros" in stats:
        lines.append(("cells with 0", f"read as {stats['zeros']}"))
    lines += details
    lines.append(("engine", f"{result.engine}, {result.seconds:.2f} s"))
    lines += [("note", remark) for remark in stats.get("remarks", ())]
    if result.stopped:
        lines.append(("stopped", result.stopped))
    return lines


def labelled(lines: Iterable[tuple[str, str]]) -> str:
    pairs = list(lines)
    width = max(len(label) for label, _ in pairs)
    return "\n".join(f"{label:<{width}}  {legible(text)}".rstrip() for label, text in pairs)


def section(label: str, lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The first of some lines, under one label."""
    for number, line in enumerate(lines[:SHOWN]):
        yield "" if number else label, line
    if len(lines) > SHOWN:
        yield "", f"and {len(lines) - SHOWN:,} more; --json lists all"


def words(names: Iterable[object]) -> str:
    """Names on one line. One that is not a plain word is quoted as in JSON.

    >>> print(words([3, "north crew"]))
    3 "north crew"
    """

    def word(name: str) -> str:
        is_plain = name.isprintable() and " " not in name and name[:1] not in '"'
        return name if is_plain else json.dumps(name, ensure_ascii=not name.isprintable())

    return " ".join(word(str(name)) for name in names)


def braced(copies: Mapping[Any, int]) -> str:
    """A set, from how often it holds each element.

    >>> braced({"a": 2, "b": 0, "c": 1})
    '{2×a c}'
    """
    names = (f"{times}×{at}" if times > 1 else str(at) for at, times in copies.items() if times)
    return "{" + " ".join(names) + "}"


def size(rows: int, columns: int) -> str:
    return f"{Decimal(rows):,} rows x {Decimal(columns):,} columns"


def to_json(value: object) -> str:
    """Like `json.dumps`, but exact on decimals and on integers of any length."""
    with suppress(TypeError, ValueError):  # It is far quicker, where it can hold the value.
        return json.dumps(value)
    if isinstance(value, Mapping):
        entries = (f"{json.dumps(str(key))}: {to_json(entry)}" for key, entry in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json, value)) + "]"
    if isinstance(value, int | Decimal):
        return f"{Decimal(value):f}"
    raise TypeError(f"JSON cannot hold {value!r:.60}")


def legible(text: str) -> str:
    """Spells out control characters, which would drive a terminal, and which XML cannot hold."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)
