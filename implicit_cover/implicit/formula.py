"""A table whose columns are the models of some clauses, for where their BDD would blow up."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, count
from operator import and_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import Set, children, is_empty
from implicit_cover.bdd.circuits import Circuits
from implicit_cover.implicit.pricing import distinct_unate_rows, ones_of
from implicit_cover.implicit.table import ImplicitTable

_SECONDS_PER_NODE = 1e-5
_CLAUSES_PER_VARIABLE = 10

Cubes = NDArray[np.int32]
"""For each row, the literals that a column must have to meet it. The last may be repeated."""


class Formula:
    """The first `width` variables spell a column's label."""

    def __init__(self, width: int, hidden: int = 0) -> None:
        self.width = width
        self.true = self.variables = width + hidden + 1
        self.clauses: list[Sequence[int]] = [[self.true]]

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, clause: Sequence[int]) -> None:
        if -self.true in clause:
            clause = [literal for literal in clause if literal != -self.true] or [-self.true]
        if self.true not in clause:
            self.clauses.append(list(dict.fromkeys(clause)) or [-self.true])

    def label_of(self, model: bytes) -> Label:
        return sum(value << bit for bit, value in enumerate(model[1 : self.width + 1]))


class Posed(NamedTuple):
    formula: Formula
    cubes: Cubes
    cost: int = 1
    """That of each column."""
    known: Sequence[bytes] = ()
    """Models that meet all rows, if any are at hand. Byte `i` is the value of variable `i`."""


def posed_by_bdds(table: ImplicitTable, search: Search[Any]) -> Posed:
    """Of a table with one cost and no 0. A row that is no cube gets a variable of its own."""
    names, cubes = table.column_axis.names, []
    formula = Formula(len(names))
    numbers, holds = dict(zip(names, count(1))), Circuits(formula, names, formula.true).holds

    def cube_of(function: Set) -> list[int]:
        cube = []
        while function.var is not None and any(map(is_empty, sides := children(function))):
            cube.append(numbers[function.var] * (1 if is_empty(sides[0]) else -1))
            function = sides[cube[-1] > 0]
        search.spend(_SECONDS_PER_NODE * (len(cube) + function.dag_size))
        is_whole = cube and function == table.bdd.true
        return cube if is_whole else [*cube, holds(function, range(1, len(names) + 1))]

    clauses = _prime_clauses(table.columns, numbers, search)
    for clause in [[at] for at in cube_of(table.columns)] if clauses is None else clauses:
        formula.add(clause)
    for ones in ones_of(table, table.row_axis.members(distinct_unate_rows(table))):
        cubes.append(cube_of(ones))
    width = max(map(len, cubes), default=1)
    padded = np.array([cube + cube[-1:] * (width - len(cube)) for cube in cubes], np.int32)
    return Posed(formula, padded.reshape(-1, width), min(table.cost_classes))


def _prime_clauses(
    function: Set, numbers: Mapping[str, int], search: Search[Any]
) -> list[list[int]] | None:
    """The function as clauses, if few will do. Local search mends them far better than nodes."""
    bdd, clauses, left = function.bdd, list[list[int]](), ~function
    while not is_empty(left) and len(clauses) < _CLAUSES_PER_VARIABLE * len(numbers):
        path, node, cube = [], left, bdd.true
        while node.var is not None:
            (low, high), variable = children(node), bdd.var(node.var)
            path.append(variable if is_empty(low) or high == bdd.true else ~variable)
            node = low if path[-1].negated else high
        clauses.append([])
        for above in reversed([*accumulate(path, and_, initial=bdd.true)][:-1]):
            literal = path.pop()
            if not cube & above <= ~function:
                cube &= literal
                clauses[-1].append(numbers[literal.var] * (1 if literal.negated else -1))
        left &= ~cube
        search.spend(_SECONDS_PER_NODE * len(numbers))
    return clauses if is_empty(left) else None
