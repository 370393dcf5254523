"""Reads the answer that `check` is given, in any form that `pla` writes."""

import re

from implicit_cover.base.options import Options
from implicit_cover.files.format import function_of, with_extension, with_name
from implicit_cover.files.reading import parse_source
from implicit_cover.files.text import Source
from implicit_cover.logic.checker import check
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.kind import FORMATS

_FIRST_WORDS = {
    "cnf": rb"p\s+cnf\b",
    "verilog": rb"endmodule\b",
    "blif": rb"\.outputs\b",
    "lp": rb"(subject\s+to|s\.t\.|st)\s*$",
}
"""These formats belong to other kinds of problem too, so they are told by content only here."""


def cost_of_answer(function: LogicFunction, source: Source, **_: object) -> int:
    answer, cost = read_answer(source, function)
    check(function, answer)
    return cost


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    """The cover, and its number of terms, clauses or inequalities."""
    formats = with_extension(FORMATS, source.name) or [
        with_name(FORMATS, name)[0]
        for name, words in _FIRST_WORDS.items()
        if re.search(rb"(?im)^[ \t]*" + words, source.data)
    ]
    if formats and (read := function_of(formats[0], "read_answer")):
        answer: tuple[LogicFunction, int] = read(source, function)
        return answer
    cover = parse_source(source, None, FORMATS, Options()).as_cover()
    return cover, sum("1" in term.outputs for term in cover.terms)
