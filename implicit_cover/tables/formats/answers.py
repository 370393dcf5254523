"""A cover as someone claims it: our output, a competition's lines, or a plain list."""

import json
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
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


def parse_claim(source: Source, table: Table) -> Claim:
    """Raises `WrongAnswer` if there is no cover, or it names a column that the table lacks."""
    names = {str(name): name for name in table.names}
    lines = [(number, text.strip()) for number, text in source.lines() if text.strip()]
    if lines and lines[0][1].startswith(("{", "[")) and lines[0][1] not in names:
        words, cost = _from_json(source)
    elif lines and re.fullmatch(r"status\s+(optimal|(in)?feasible|unknown)", lines[0][1]):
        words, cost = _from_summary(source, lines)
    elif any(_is_competition_line(text, names) for _, text in lines):
        words, cost = _from_competition(source, lines, names, table)
    else:
        words, cost = [word for _, text in lines for word in _words(text, names)], None

    claim = Claim([], [], cost)
    for word in words:
        if word in names:
            claim.true.append(names[word])
        elif word.startswith(("-", "~")) and word[1:] in names:
            claim.false.append(names[word[1:]])
        elif not re.fullmatch(r"0|-[0-9]+", word):  # the end mark, or an unused variable
            raise WrongAnswer(f"the table has no column {word!r:.60}")
    if both := set(claim.true).intersection(claim.false):
        raise WrongAnswer(f"{min(map(str, both))} is both true and false")
    return claim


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
    try:
        answer = json.loads(source.data, parse_float=Decimal, parse_int=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        cause = f"the JSON is damaged: {getattr(error, 'msg', error)}"
        raise source.error(getattr(error, "lineno", None), cause) from None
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
    if all(len(words) == 1 for words in values) and not digits.strip("01"):
        return list(_literals_of(digits, table)), cost
    # Solvers also give values to variables that are in no clause.
    return [word for word in literals if word in names or not word.isdigit()], cost


def _literals_of(digits: str, table: Table) -> Iterator[str]:
    """One digit for each variable: by its number where all have one, and else in order."""
    for word, at in zip(map(str, table.names), numbers_of(table)[0], strict=False):
        if at > len(digits):
            raise WrongAnswer(f"the v line has {len(digits)} values, and none for {word}")
        yield word if digits[at - 1] == "1" else f"-{word}"
