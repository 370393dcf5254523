"""A product of sums as rows of signed numbers, which CNF and LP share."""

from collections.abc import Iterator, Sequence

from implicit_cover.base.errors import InputError, WrongAnswer, require_kind
from implicit_cover.logic.function import LogicFunction
from implicit_cover.tables.table import Inequality, Table

_MOST_CUBES = 1_000_000


def require_clauses(problem: object) -> LogicFunction:
    cover = require_kind(problem, LogicFunction, preface="these clauses hold").as_cover()
    if cover.outputs.width != 1 or cover.sizes:
        raise InputError("CNF and LP hold a function with one output and binary inputs")
    if not cover.inverted:
        raise InputError("CNF and LP hold a product of sums; minimize with the form pos")
    return cover


def clauses_of(cover: LogicFunction) -> list[list[int]]:
    """Each rules out one term of the complement. Inputs are numbered from 1."""
    return [
        [number if bit == "0" else -number for number, bit in enumerate(cube, 1) if bit != "-"]
        for cube in cover.cubes(0)
    ]


def cover_of(
    function: LogicFunction, table: Table, inputs: Sequence[int | None]
) -> tuple[LogicFunction, int]:
    """The function that is 1 where the table's rows hold, and the number of those.

    `inputs` has the input of each column, or None if it is none.
    """
    if function.outputs.width != 1 or function.sizes:
        raise WrongAnswer("clauses answer only a function with one output and binary inputs")
    cubes = []
    violations = [list(row) for row in table.rows()]
    violations += (each for row in table.inequalities for each in _violations(row))
    for literals in violations:
        cube = ["-"] * function.inputs.width
        for literal in literals:
            if (place := inputs[abs(literal) - 1]) is None:
                raise WrongAnswer(f"{table.column_name(abs(literal) - 1)} is no input")
            cube[place] = "01"[literal < 0]
        cubes.append(("".join(cube), "1"))
    return function.asking_for([0]).covered_by(cubes), table.row_count + len(table.inequalities)


def _violations(inequality: Inequality) -> Iterator[list[int]]:
    """The least sets of literals that break the inequality if they are all false."""
    terms = sorted(zip(inequality.weights, inequality.literals, strict=True), reverse=True)
    total = sum(inequality.weights)
    waiting: list[tuple[int, int, int, list[int]]] = [(0, total, total - inequality.bound, [])]
    for _ in range(_MOST_CUBES):
        if not waiting:
            return
        at, later, slack, false = waiting.pop()
        if slack < 0:
            yield false
        elif later > slack:
            weight, literal = terms[at]
            waiting.append((at + 1, later - weight, slack, false))
            waiting.append((at + 1, later - weight, slack - weight, [*false, literal]))
    raise InputError("an inequality of the answer stands for too many clauses to check")
