"""The statements of an OPB or WBO file, with their numbers as they are written."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from implicit_cover.files.text import Source

_NAME = r"[^\W\d][\w.]*(?:\[[\w.,]*\][\w.]*)*"
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"(?i:min|max|soft)\s*:|[<>]=|[=;+-]|{_DECIMAL}|~?{_NAME}|\S")
_NUMBER = re.compile(r"\.?[0-9]")
_NOT_FINITE = ("inf", "infinity", "nan")
_LITERAL = re.compile(rf"~?{_NAME}")
_RELATIONS = (">=", "<=", "=")

_Token = tuple[int, str]


class Term(NamedTuple):
    coefficient: str
    factors: list[str]
    """Literals such as "~x1". A constant has none."""


class Statement(NamedTuple):
    line: int
    kind: str
    """A constraint's relation, or "min", "max" or "soft"."""
    terms: list[Term]
    number: str = ""
    """A constraint's right side, or the cost that "soft" forbids."""
    penalty: str = ""
    """What it costs to break a soft constraint."""


def statements(source: Source) -> Iterator[Statement]:
    for tokens in _up_to_semicolons(source):
        line, first = tokens[0]
        if first.lower().startswith("soft") and first.endswith(":"):
            top = _number(source, line, tokens[1:], "'soft:'") if tokens[1:] else ""
            yield Statement(line, "soft", [], top)
        elif first.endswith(":") and len(first) > 1:
            yield Statement(line, first[:3].lower(), _terms(source, tokens[1:]))
        elif first == "[":
            words = [word for _, word in tokens[1:3]]
            if words[1:] != ["]"] or not _NUMBER.match(words[0]):
                raise source.error(line, "a soft constraint starts with its cost, such as '[2]'")
            yield _constraint(source, line, tokens[3:])._replace(penalty=words[0])
        else:
            yield _constraint(source, line, tokens)


def _up_to_semicolons(source: Source) -> Iterator[list[_Token]]:
    tokens: list[_Token] = []
    for number, line in source.lines():
        if line.lstrip().startswith("*"):
            continue
        for token in _TOKEN.findall(line):
            if token == "*" and not tokens:
                break
            if token != ";":
                tokens.append((number, token))
            elif tokens:
                yield tokens
                tokens = []
    if tokens:
        raise source.error(tokens[-1][0], "the last statement does not end with ';'")


def _constraint(source: Source, line: int, tokens: Sequence[_Token]) -> Statement:
    split = next((at for at, (_, token) in enumerate(tokens) if token in _RELATIONS), len(tokens))
    terms = _terms(source, tokens[:split])
    if split == len(tokens):
        raise source.error(line, "a constraint needs one of >=, <= and =")
    at, relation = tokens[split]
    return Statement(line, relation, terms, _number(source, at, tokens[split + 1 :], relation))


def _number(source: Source, line: int, tokens: Sequence[_Token], after: str) -> str:
    text = " ".join(token for _, token in tokens)
    if not re.fullmatch(rf"([+-] )?{_DECIMAL}", text):
        raise source.error(line, f"expected a number and ';' after {after}, not {text!r:.40}")
    return text.replace(" ", "")


def _terms(source: Source, tokens: Sequence[_Token]) -> list[Term]:
    terms: list[Term] = []
    sign = number = previous = ""
    for line, token in tokens:
        if token in ("+", "-") and (number or not sign) and previous != "*":
            terms += _constant(source, line, sign, number)
            sign, number = token, ""
        elif _NUMBER.match(token) and not number and previous != "*":
            number = token
        elif _LITERAL.fullmatch(token):
            if terms and not sign and not number:
                terms[-1].factors.append(token)
            elif not number and token.lower() in _NOT_FINITE:
                raise source.error(line, f"a coefficient is a finite number, not {token}")
            else:
                terms.append(Term(sign + (number or "1"), [token]))
            sign = number = ""
        elif token != "*" or previous in ("", "+", "-", "*"):  # 2005 had `+2*x1`
            raise source.error(line, f"expected a term such as '+2 x1', not {token!r:.40}")
        previous = token
    if previous in ("+", "-", "*"):
        raise source.error(tokens[-1][0], f"nothing follows the sign {previous}")
    return terms + _constant(source, tokens[-1][0], sign, number) if number else terms


def _constant(source: Source, line: int, sign: str, number: str) -> list[Term]:
    if found := re.fullmatch(r"(.+)([eE][0-9]+)", number):
        cause = f"{number:.40} may be a number or a term; write {found[1]:.20} {found[2]:.20}"
        raise source.error(line, f"{cause}, or give the exponent a sign")
    return [Term(sign + number, [])] if number else []
