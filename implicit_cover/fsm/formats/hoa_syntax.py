"""The words of the Hanoi Omega-Automata format, and its labels."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from implicit_cover.files.text import Source

_TOKEN = re.compile(
    r"""\s*(?:(?P<label>\[[^\]\[/]*\])
    |(?P<number>[0-9]+)
    |(?P<key>[A-Za-z_][\w.-]*:|--[A-Za-z]+--)
    |(?P<word>@?[\w-]+)
    |(?P<text>"(?:[^"\\]|\\.)*+")
    |(?P<unmarked>\{\s*\})
    |(?P<mark>\S))""",
    re.VERBOSE | re.DOTALL,
)
_TEXT_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*+"|/\*', re.DOTALL)
_QUOTED = rb'(?s)"(?:[^"\\]|\\.)*+"'
_COMMENT_MARK = re.compile(r"/\*|\*/")
_LABEL_PART = re.compile(r"@?[\w-]+|\S")
_BINDING = {"(": 0, "|": 1, "&": 2, "!": 3}


class Token(NamedTuple):
    kind: str
    text: str
    line: int


class Item(NamedTuple):
    """A keyword such as `State:`, in lower case, and all that stands before the next one."""

    key: str
    line: int
    tokens: list[Token]
    has_capital: bool = False
    """A header item with one may change the meaning, so no reader may pass over it."""


def items(source: Source) -> Iterator[Item]:
    text, line, item = _without_comments(source), 1, Item("", 1, [])
    position = 0
    for match in _TOKEN.finditer(text.rstrip()):
        kind = match.lastgroup or ""
        line += text.count("\n", position, position := match.start(kind))
        if kind == "key":
            yield item
            item = Item(match[kind].lower(), line, [], match[kind][0].isupper())
        else:
            item.tokens.append(Token(kind, match[kind], line))
    yield item


def _without_comments(source: Source) -> str:
    """Comments nest. Each leaves its line ends behind."""
    text, kept, position = source.keeping_returns(_QUOTED).text(), 0, 0
    pieces: list[str] = []
    while found := _TEXT_OR_COMMENT.search(text, position):
        position, depth = found.end(), int(found[0] == "/*")
        while depth:
            if not (mark := _COMMENT_MARK.search(text, position)):
                raise source.error(text.count("\n", 0, found.start()) + 1, "the comment never ends")
            position, depth = mark.end(), depth + (1 if mark[0] == "/*" else -1)
        if found[0] == "/*":
            pieces += text[kept : found.start()], "\n" * text.count("\n", found.start(), position)
            kept = position
    return " ".join([*pieces, text[kept:]])


def unquoted(text: str) -> str:
    return re.sub(r"(?s)\\(.)", r"\1", text[1:-1])


def quoted(name: object) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", str(name)) + '"'


def label_parts(label: str) -> Sequence[str]:
    return _LABEL_PART.findall(label)


def evaluated(label: str, atoms: Mapping[str, Any]) -> Any:
    """The function of a label, given those of `t`, `f`, the propositions and the aliases.

    Raises `ValueError` with the cause.
    """
    values: list[Any] = []
    pending: list[str] = []

    def settle(binding: int) -> None:
        while pending and _BINDING[pending[-1]] >= binding:
            operator, last = pending.pop(), values.pop()
            if operator == "!":
                values.append(~last)
            else:
                values[-1] = values[-1] & last if operator == "&" else values[-1] | last

    wants_value = True
    for part in label_parts(label):
        if wants_value and part in "(!":
            pending.append(part)
        elif wants_value and part in atoms:
            values.append(atoms[part])
            wants_value = False
        elif not wants_value and part in "&|":
            settle(_BINDING[part])
            pending.append(part)
            wants_value = True
        elif not wants_value and part == ")" and "(" in reversed(pending):
            settle(1)
            pending.pop()
        elif wants_value and (part[0].isalnum() or part[0] == "@"):
            raise ValueError(f"{part!r:.40} is no proposition's number and no alias")
        else:
            raise ValueError(f"{part!r:.40} is out of place in the label")
    if wants_value:
        raise ValueError("the label is not complete")
    settle(1)
    if pending:
        raise ValueError("a parenthesis in the label is not closed")
    return values[0]
