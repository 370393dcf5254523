"""A cover as LP inequalities, whose 0/1 solutions are the points at which the function is 1."""

from dataclasses import replace

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.clauses import clauses_of, cover_of, require_clauses
from implicit_cover.logic.formats.identifiers import identifiers_of
from implicit_cover.logic.function import LogicFunction
from implicit_cover.tables.formats import lp
from implicit_cover.tables.formats.program_writing import NAME
from implicit_cover.tables.table import numbered_table


def render(problem: object) -> str:
    cover = require_clauses(problem)
    if not cover.inputs.width:
        raise InputError("LP holds a function with at least one input")
    table = numbered_table(clauses_of(cover), [0] * cover.inputs.width)
    return lp.render(replace(table, names=identifiers_of(cover, NAME)[0]))


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    """Variables are matched by name if all are names of inputs, and else by position."""
    table = lp.parse(source, Options())
    if table.integers or table.gates:
        raise WrongAnswer("the variables of the answer must all be binary")
    for names in (function.input_names, identifiers_of(function, NAME)[0]):
        places: dict[object, int] = {name: at for at, name in enumerate(names)}
        if places.keys() >= set(table.names):
            return cover_of(function, table, [places[name] for name in table.names])
    if table.column_count != function.inputs.width:
        raise WrongAnswer(
            f"the answer has {table.column_count} inputs, not {function.inputs.width}"
        )
    return cover_of(function, table, range(table.column_count))
