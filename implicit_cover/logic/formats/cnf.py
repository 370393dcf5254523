"""A cover as DIMACS CNF, whose models are the points at which the function is 1."""

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.clauses import clauses_of, cover_of, require_clauses
from implicit_cover.logic.function import LogicFunction


def render(problem: object) -> str:
    cover = require_clauses(problem)
    clauses = clauses_of(cover)
    lines = [f"c {number} is {name!a}" for number, name in enumerate(cover.inputs.names, 1)]
    lines.append(f"p cnf {cover.inputs.width} {len(clauses)}")
    lines += (" ".join(map(str, [*clause, 0])) for clause in clauses)
    return "\n".join([*lines, ""])


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    from implicit_cover.tables.formats import cnf

    table = cnf.parse(source, Options())
    places: dict[object, int] = {
        number: number - 1 for number in range(1, function.inputs.width + 1)
    }
    return cover_of(function, table, [places.get(name) for name in table.names])
