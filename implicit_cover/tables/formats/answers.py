"""A cover as someone claims it: our output, a competition's lines, or a plain list."""

import json
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.naming import numbers_of
from implicit_cover.tables.table import Table

_NO_COVER = "the answer holds no cover"


@dataclass(frozen=True)
class Claim:
    true: list[Hashable]
    false: list[Hashable]
    """The columns that are given as negative literals, or as 0."""
    cost: Decimal | None = None
    idle: set[int] = field(default_factory=set)
    """The numbers of true variables that the file has room for, but never uses."""


def parse_claim(source: Source, table: Table) -> Claim:
    """Raises `WrongAnswer` if there is no cover, or it names a column that the table lacks."""
    names = {str(name): name for name in table.variable_names}
    lines = [(number, text.strip()) for number, text in source.lines() if text.strip()]
    if lines and lines[0][1].startswith(("{", "[")) and lines[0][1] not in names:
        words, cost = _from_json(source)
    elif lines and re.fullmatch(r"status\s+(optimal|(in)?feasible|unknown)", lines[0][1]):
        words, cost = _from_summary(source, lines)
    elif any(_is_competition_line(text, names) for _, text in lines):
        words, cost = _from_competition(source, lines, names, table)
    elif table.notes.get("format") == "pace":
        words, cost = _from_pace([text for _, text in lines if text[0] not in "cC#"]), None
    else:
        words, cost = [word for _, text in lines for word in _words(text, names)], None

    claim = Claim([], [], cost)
    integers = {str(integer.name): integer for integer in table.integers}
    values: dict[str, int] = {}
    gates = set(map(str, table.names[len(table.variable_names) :]))
    declared = room if isinstance(room := table.notes.get("variables"), int) else 0
    used = set(numbers_of(table)[0][: len(names)])
    for word in words:
        name, _, value = word.rpartition("=")
        if word in names:
            claim.true.append(names[word])
        elif word.startswith(("-", "~")) and word[1:] in names:
            claim.false.append(names[word[1:]])
        elif name in integers and re.fullmatch(r"-?[0-9]{1,2000}", value):
            if values.setdefault(name, int(value)) != int(value):
                raise WrongAnswer(f"{name} has two values")
        elif word in integers:
            raise WrongAnswer(f"{word} is an integer, so give its value as in {word}=1")
        elif (number := _number_of(word)) and number <= declared and number not in used:
            claim.idle.add(number)
        elif not (re.fullmatch(r"0|[-~]x?[0-9]+", word) or word in gates):  # 0 ends a list
            raise WrongAnswer(f"the table has no column {word!r:.60}")
    if both := set(claim.true).intersection(claim.false):
        raise WrongAnswer(f"{min(map(str, both))} is both true and false")
    claim.true.extend(_true_digits(table, values, {*claim.true, *claim.false}))
    return claim


def _true_digits(table: Table, values: dict[str, int], named: set[Hashable]) -> Iterator[Hashable]:
    """An integer may be given by its digits instead. With neither, it has its least value."""
    for integer in table.integers:
        if (value := values.get(str(integer.name))) is None:
            continue
        if any(table.names[at] in named for at in integer.digits):
            raise WrongAnswer(f"{integer.name} is given both by its value and by its digits")
        if (columns := integer.columns_for(value)) is None:
            raise WrongAnswer(f"{integer.name} cannot be {value}")
        yield from (table.names[column] for column in columns)


def _number_of(word: str) -> int:
    match = re.fullmatch(r"x?([1-9][0-9]{0,9})", word)
    return int(match[1]) if match else 0


def _from_pace(lines: list[str]) -> list[str]:
    """The size, and then one vertex on each line. Anything else is a plain list."""
    if len(lines) < 2 or not all(re.fullmatch(r"[0-9]{1,18}", text) for text in lines):
        return [word for text in lines for word in _words(text, {})]
    size, *vertices = (str(int(text)) for text in lines)
    if int(size) != len(vertices) or len(set(vertices)) < len(vertices) or "0" in vertices:
        found = len(set(vertices) - {"0"})
        raise WrongAnswer(
            f"the first line gives the size {size}, but the {len(vertices)} lines after it name "
            f"{found} vertices; a plain list goes on one line"
        )
    return vertices


def _from_summary(source: Source, lines: list[tuple[int, str]]) -> tuple[list[str], Decimal | None]:
    """The labelled lines that `solve` prints without `--json`."""
    words, cost = None, None
    for number, text in lines:
        label, *values = re.findall(r'"(?:[^"\\]|\\.)*"|\S+', text)
        if label == "cost":
            cost = _claimed_cost(source, number, values)
        elif label == "selected":
            try:
                words = [json.loads(word) if word[0] == '"' else word for word in values]
            except ValueError:
                raise source.error(number, "a quoted name is damaged") from None
    if words is None:
        raise WrongAnswer(_NO_COVER)
    return words, cost


def _claimed_cost(source: Source, line: int, words: list[str]) -> Decimal:
    if len(words) != 1 or not re.fullmatch(r"[-+]?[0-9]+(\.[0-9]+)?(E-[0-9]{1,4})?", words[0]):
        raise source.error(line, "a line with the cost holds one number")
    return Decimal(words[0])


def _words(text: str, names: dict[str, Hashable]) -> list[str]:
    """A name with spaces or commas in it stands on a line of its own."""
    return [text] if text in names else re.findall(r"[^\s,;]+", text)


def _is_competition_line(text: str, names: dict[str, Hashable]) -> bool:
    if re.match(r"s\s+(OPTIMUM|(UN)?SATISFIABLE|UNKNOWN)", text):
        return True
    return text.split()[0] == "v" and not names.keys() >= set(_words(text, names))


def _from_json(source: Source) -> tuple[list[str], Decimal | None]:
    answer = source.json(parse_int=Decimal)  # A count of covers may be too long for `int`.
    if isinstance(answer, list):
        answer = {"selected": answer}
    selected, cost = answer.get("selected"), answer.get("cost")
    if selected is None:
        raise WrongAnswer(_NO_COVER)
    if not isinstance(selected, list) or not isinstance(cost, Decimal | None):
        raise source.error(None, "selected must be a list, and cost a number")
    return list(map(str, selected)), cost


def _from_competition(
    source: Source, lines: list[tuple[int, str]], names: dict[str, Hashable], table: Table
) -> tuple[list[str], Decimal | None]:
    values: list[list[str]] = []
    cost = None
    for number, text in lines:
        kind, *words = text.split()
        if kind == "v":
            values.append(words)
        elif kind == "o":
            cost = _claimed_cost(source, number, words)
    if not values:
        raise WrongAnswer(_NO_COVER)
    literals = [word for words in values for word in words]
    digits = "".join(literals)
    spaced = len(literals) == len(digits) and (digits != "10" or len(names) == 2)
    if not digits.strip("01") and (spaced or all(len(words) == 1 for words in values)):
        return list(_literals_of(digits, table)), cost
    return list(_by_own_names(literals, names, table)), cost


def _by_own_names(literals: list[str], names: dict[str, Hashable], table: Table) -> Iterator[str]:
    """A solver knows the variables by the numbers that they have in the files that we write.

    It also gives values to helpers, and to variables that are in no row.
    """
    numbered = [re.fullmatch(r"([-~]?)x?([0-9]{1,10})", word) for word in literals]
    if not all(numbered) or all(word.lstrip("-~") in names for word in literals):
        yield from (word for word in literals if word in names or not word.isdigit())
        return
    name_of = dict(zip(numbers_of(table)[0], map(str, table.variable_names), strict=False))
    for sign, number in (match.groups() for match in numbered if match):
        if int(number) in name_of:
            yield sign + name_of[int(number)]


def _literals_of(digits: str, table: Table) -> Iterator[str]:
    """One digit for each variable: by its number where all have one, and else in order."""
    for word, at in zip(map(str, table.variable_names), numbers_of(table)[0], strict=False):
        if at > len(digits):
            raise WrongAnswer(f"the v line has {len(digits)} values, and none for {word}")
        yield word if digits[at - 1] == "1" else f"-{word}"
