"""Reads CPLEX's LP format, as Gurobi, PuLP, Pyomo, SCIP and HiGHS also write it.

A place is a position in the text without its comments.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.lp_terms import NAME, TermReader
from implicit_cover.tables.formats.program import NUMBER, NumberReader, Program, Row, Variable

_HEADINGS = (
    r"(?P<rows>subject\s+to|such\s+that|s\.t\.?|st\.?|(?:lazy\s+constraints|user\s+cuts)"
    r"(?:[ \t]+-?\d(?=[ \t]*\n))?)|(?P<bounds>bounds?)|(?P<binary>bin(?:ary|aries)?)"
    r"|(?P<general>gen(?:erals?)?(?![ \t]+cons)|integers?)|(?P<end>end)"
    r"|(?P<other>semi(?:s|-continuous)?|sos[12]?|pwl(?:obj)?|gen(?:eral)?[ \t]*cons\w*|scenario)"
)
# A keyword before a colon, a relation or "free" is the name of a row or a variable.
_HEADING = re.compile(
    rf"\n[ \t]*+(?=[beglipsuBEGLIPSU])(?i:{_HEADINGS})(?!\S)(?![ \t]*(?:[:<>=]|(?i:free)[ \t]*\n))"
)
_KEYWORD = re.compile(_HEADINGS, re.IGNORECASE)
_SENSE = re.compile(r"(?i)\s*+(min|max)(?:imi[sz]e|imum)?(?!\S)(?!\s*+:)")
_LABEL = re.compile(rf"\s*+(?:({NAME}|[^\s:<>=]++)[ \t]*+:)?")
_RELATION = r"<=?|>=?|=[<>=]?"
_LIMIT = rf"[-+]?\s*+(?:{NUMBER}|(?i:inf(?:inity)?)\b)"
_ROW = re.compile(rf"{_LABEL.pattern}([^<>=]*+)({_RELATION})\s*+({_LIMIT})?[ \t]*+")
_LEADING_LIMIT = re.compile(rf"\s*+({_LIMIT})\s*+")
_BOUND = re.compile(
    rf"\s*+(?:({_LIMIT})\s*+({_RELATION})\s*+)?({NAME})"
    rf"(?:\s*+({_RELATION})\s*+({_LIMIT})|\s++((?i:free)))?(?!\S)"
)
_WORD = re.compile(r"\S+")
_NAME = re.compile(NAME)


def read_program(source: Source, options: Options) -> Program:
    return _Reader(source, options).read()


class _Reader:
    def __init__(self, source: Source, options: Options) -> None:
        self._text = text = re.sub(r"\\[^\n]*", "", source.text()) + "\n"
        ends = cache(lambda: [found.start() for found in re.finditer("\n", text)])
        self._program = Program(source, lambda place: bisect_left(ends(), place) + 1)
        self._numbers = NumberReader(self._program, options.fractions)
        self._row_terms = TermReader(self._program, text, self._numbers.in_row)
        self._binary: list[int] = []

    def read(self) -> Program:
        program, text = self._program, self._text
        if not (sense := _SENSE.match(text)):
            raise self._error(0, "an LP file starts with 'Minimize' or 'Maximize'")
        program.maximize = sense[1].lower() == "max"
        for section, start, end in self._sections(sense.end()):
            if section == "objective":
                self._objective(start, end)
            elif section == "rows":
                self._rows(start, end)
            elif section == "bounds":
                self._bounds(start, end)
            elif section in ("binary", "general"):
                self._declarations(section, start, end)
            elif _WORD.search(text, start, end):
                heading = text[text.rfind("\n", 0, start) : start].strip()
                if section == "end":
                    raise self._error(start, "there is more text after 'End'")
                raise program.error(start, f"{heading!r} is not read; state it as linear rows")
        for column in self._binary:
            program.variables[column - 1].narrow(0, 1)
        return program

    def _sections(self, start: int) -> Iterator[tuple[str, int, int]]:
        text, section = self._text, "objective"
        headings = list(_HEADING.finditer(text, start))
        if not any(heading["end"] for heading in headings):
            last = len(text.rstrip())
            raise self._program.error(last, "an LP file ends with 'End'; is it cut off?")
        for heading in headings:
            if heading is headings[-1] or not self._is_variable(heading, section, start):
                yield section, start, heading.start()
                section, start = heading.lastgroup or "", heading.end()
        yield section, start, len(text)

    def _is_variable(self, heading: re.Match[str], section: str, start: int) -> bool:
        """PuLP declares each variable on a line of its own, even one called `bin` or `end`."""
        name = heading[0].strip()
        if section not in ("binary", "general") or name not in self._program.columns:
            return False
        is_declared = self._program.variable(name, 0).is_integer
        return not is_declared and name not in self._text[start : heading.start()].split()

    def _objective(self, start: int, end: int) -> None:
        label = _LABEL.match(self._text, start, end)
        assert label
        terms = TermReader(self._program, self._text, self._numbers.decimal)(label.end(), end)
        columns, weights, self._program.constant = terms
        for column, weight in zip(columns, weights, strict=True):
            self._program.variables[column - 1].add_cost(weight)

    def _rows(self, start: int, end: int) -> None:
        text, program = self._text, self._program
        while match := _ROW.match(text, start, end):
            name, leading, condition = match[1], None, None
            place = match.start(1) if name else match.end(2) - len(match[2].lstrip())
            if not self._ends_row(match):
                if text.startswith("->", match.end()):
                    condition = self._condition(match)
                    match = _ROW.match(text, match.end() + 2, end)
                elif limit := _LEADING_LIMIT.fullmatch(match[2]):  # as in `1 <= x + y <= 2`
                    leading = limit[1], _mirrored(match[3])
                    match = _ROW.match(text, match.end(3), end)
                if not (match and self._ends_row(match)):
                    raise self._bad_right_side(match, place)
            columns, weights, constant = self._row_terms(*match.span(2))
            row = Row(name, place, columns, weights, condition=condition)
            self._limit(row, match[4], match[3], match.start(4))
            if leading:
                if {_direction(leading[1]), _direction(match[3])} != {"<", ">"}:
                    raise program.error(place, "a range is written as in '1 <= x + y <= 2'")
                self._limit(row, *leading, place)
            if constant:
                row.low, row.high = (
                    None if at is None else at - constant for at in (row.low, row.high)
                )
            program.rows.append(row)
            start = match.end()
        if _WORD.search(text, start, end):
            raise self._error(start, "a row needs one of >=, <= and =")

    def _ends_row(self, match: re.Match[str]) -> bool:
        """Terms after the number would be taken for the start of the next row."""
        if match[4] is None:
            return False
        if self._text[match.end()] == "\n":
            return True
        label = _LABEL.match(self._text, match.end())
        return bool(label and label[1] and label[1][0] not in "+-")

    def _bad_right_side(self, match: re.Match[str] | None, place: int) -> InputError:
        if match is None:
            return self._program.error(place, "a row needs one of >=, <= and =")
        self._row_terms(*match.span(2))  # An earlier fault says more.
        found = self._text[match.end(3) : self._text.find("\n", match.end())].strip()
        cause = f"expected only a number after {match[3]}, not {found!r:.40}"
        return self._program.error(match.start(3), cause)

    def _condition(self, match: re.Match[str]) -> tuple[int, bool]:
        name, place = match[2].strip(), match.start(3)
        if not (_NAME.fullmatch(name) and match[3] == "=" and match[4] in ("0", "1")):
            raise self._program.error(place, "an indicator row starts as in 'x = 1 ->'")
        return self._program.column(name, place), match[4] == "1"

    def _limit(self, limited: Row | Variable, text: str, relation: str, place: int) -> None:
        text, direction = "".join(text.split()), _direction(relation)
        if direction != "<":
            limited.low = self._numbers.limit(text, place, -1)
        if direction != ">":
            limited.high = self._numbers.limit(text, place, 1)

    def _bounds(self, start: int, end: int) -> None:
        while (match := _BOUND.match(self._text, start, end)) and any(match.group(1, 4, 6)):
            before, first, name, second, after, free = match.groups()
            place, start = match.start(3), match.end()
            variable = self._program.variable(name, place)
            if free:
                variable.low = variable.high = None
            if before:
                self._limit(variable, before, _mirrored(first), place)
            if after:
                self._limit(variable, after, second, place)
        if _WORD.search(self._text, start, end):
            raise self._error(start, "expected a bound such as '0 <= x <= 5' or 'x free'")

    def _declarations(self, section: str, start: int, end: int) -> None:
        program = self._program
        for word in _WORD.finditer(self._text, start, end):
            name, place = word[0], word.start()
            if name not in program.columns and (
                _KEYWORD.fullmatch(name) or not _NAME.fullmatch(name)
            ):
                raise program.error(place, f"expected a variable's name, not {name!r:.40}")
            column = program.column(name, place)
            program.variables[column - 1].is_integer = True
            if section == "binary":
                self._binary.append(column)

    def _error(self, start: int, cause: str) -> InputError:
        """At the next word."""
        word = _WORD.search(self._text, start)
        return self._program.error(word.start() if word else start, cause)


def _direction(relation: str) -> str:
    return relation.strip("=") or "="


def _mirrored(relation: str) -> str:
    return {"<": ">", ">": "<", "=": "="}[_direction(relation)]
