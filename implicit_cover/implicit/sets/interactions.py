"""A table with a row for each feasible choice of values for a few elements."""

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cached_property, reduce
from operator import or_
from typing import Any

import numpy as np

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.circuits import Circuits
from implicit_cover.implicit.formula import Cubes, Formula, Posed
from implicit_cover.implicit.sets.building import Builder
from implicit_cover.implicit.sets.conditions import Clauses, Rules
from implicit_cover.implicit.sets.layout import Layout
from implicit_cover.implicit.sets.tables import CoverTable, StatedTable, count_sets, told_count
from implicit_cover.implicit.table import ImplicitTable

_MOST_ROWS = 20_000_000
"""Each takes about 100 bytes during the search."""
_SECONDS_PER_VARIABLE, _SECONDS_PER_ROW = 5e-7, 1e-5


class InteractionTable(StatedTable):
    """Its rows are found by SAT, so they are known even where the sets have no small BDD."""

    def __init__(self, layout: Layout, rules: Rules, places: Sequence[int], strength: int) -> None:
        super().__init__(layout, rules, places, strength)
        self._places, self._strength, self.least_cost = places, strength, 0
        self._posed: Posed | None = None

    def posed(self, node_budget: int, search: Search[Any]) -> Posed:
        if self._posed is None:
            if math.comb(len(self._places), self._strength) << self._strength > _MOST_ROWS:
                raise TooLarge(f"there are over {_MOST_ROWS:,} interactions; name fewer `among`")
            formula = _formula_of(self.layout, self.rules, node_budget, search)
            with closing(_Feasible(formula, self._places, search)) as feasible:
                blocks = feasible.extending([], 0, self._strength)
                none = np.zeros((0, self._strength), np.int32)
                self._posed = Posed(formula, np.concatenate([none, *blocks]), 1, feasible.known)
        search.note(rows=len(self._posed.cubes))
        return self._posed

    @cached_property
    def row_count(self) -> int:
        return len(self.posed(Options.node_budget, Search()).cubes)

    @cached_property
    def column_count(self) -> int:
        return count_sets(self.layout, self.rules)

    def __repr__(self) -> str:
        columns = told_count(self.layout, self.rules)
        return f"<ImplicitTable: {self.row_count:,} rows, {columns} columns>"

    def _built(self, node_budget: int, search: Search[Any]) -> ImplicitTable:
        cubes, elements = self.posed(node_budget, search).cubes, self.layout.elements
        builder = Builder(self.layout, self.rules, len(cubes), node_budget, search)
        bdd, names, columns = builder.bdd, self.layout.names, builder.members(self.rules)
        values = ({names[abs(at) - 1]: at > 0 for at in cube} for cube in cubes.tolist())
        search.spend(_SECONDS_PER_ROW * len(cubes))
        ones = builder.numbered(dict(enumerate(map(bdd.cube, values))))
        rows = builder.numbered(dict.fromkeys(range(len(cubes)), bdd.true))
        table = ImplicitTable(bdd, builder.index, names, rows, columns, ones)
        table.row_name = lambda row: " ".join(
            f"{elements[abs(at) - 1]}={int(at > 0)}" for at in cubes[row]
        )
        return table


def posed_cover(table: CoverTable, node_budget: int, search: Search[Any]) -> Posed:
    """Of a table with one cost and no copies. Each row asks for one element."""
    search.remark("the columns have no small BDD, so SAT stands in for it")
    search.note(rows=table.row_count)
    [(cost, family)] = table.classes
    formula = _formula_of(table.layout, table.rules + family, node_budget, search)
    return Posed(formula, np.array(table.places, np.int32).reshape(-1, 1) + 1, cost)


def _formula_of(layout: Layout, rules: Rules, node_budget: int, search: Search[Any]) -> Formula:
    """Clauses stay as they are, and each other rule becomes the clauses of its own BDD."""
    stated = [condition for condition in rules if isinstance(condition, Clauses)]
    width = len(layout.names)
    formula = Formula(width, max((len(own.hidden) for own in stated), default=0))
    absent = [[~place] for place, most in enumerate(layout.copies) if not most]
    for clause in sum((own.clauses for own in stated), absent):
        formula.add(clause)
    if others := tuple(condition for condition in rules if condition not in stated):
        builder = Builder(layout, others, 0, node_budget, search)
        circuits = Circuits(formula, layout.names, formula.true)
        for condition in others:
            formula.add([circuits.holds(builder.members((condition,)), range(1, width + 1))])
    return formula


class _Feasible:
    """Most choices show in a model that was found for another, and SAT settles the rest.

    Bit `2 * i + value` of a mask stands for that value of the `i`th variable.
    """

    def __init__(self, formula: Formula, places: Sequence[int], search: Search[Any]) -> None:
        from pysat.solvers import Minisat22  # Its calls cost a tenth of CaDiCaL's.

        self._solver, self._search = Minisat22(bootstrap_with=formula.clauses), search
        self._work = _SECONDS_PER_VARIABLE * formula.variables
        self._literals = [literal for place in places for literal in (~place, place + 1)]
        self._array, self._random = np.array(self._literals, np.int32), random.Random(0)
        self._models: list[list[int]] = [[]]
        """For each length of the present prefix, the masks of the models that have it."""
        self.known: list[bytes] = []
        self._variables = formula.variables
        self._possible = (1 << len(self._literals)) - 1

    def close(self) -> None:
        self._solver.delete()

    def extending(self, prefix: list[int], first: int, more: int) -> Iterator[Cubes]:
        """The feasible choices that add `more` literals to the prefix, from bit `first` on."""
        found = self._next_literals(prefix, self._possible >> first << first)
        if not prefix:
            self._possible = found
        if more == 1:
            last = self._array[list(bits(found))]
            yield np.column_stack([np.tile(np.array(prefix, np.int32), (len(last), 1)), last])
            return
        for bit in bits(found):
            self._models.append([model for model in self._models[-1] if model >> bit & 1])
            yield from self.extending([*prefix, self._literals[bit]], (bit | 1) + 1, more - 1)
            self._models.pop()

    def _next_literals(self, prefix: list[int], wanted: int) -> int:
        solver, literals = self._solver, self._literals
        seen = reduce(or_, self._models[-1], 0)
        for bit in bits(wanted & ~seen):
            if not seen >> bit & 1 and solver.solve([*prefix, literals[bit]]):
                model = np.array([0, *solver.get_model()], np.int32)
                self.known.append((model > 0).tobytes().ljust(self._variables + 1, b"\0"))
                packed = np.packbits(model[np.abs(self._array)] == self._array, bitorder="little")
                seen |= (mask := int.from_bytes(packed.tobytes(), "little"))
                for models in self._models:
                    models.append(mask)
                # The next model shows what is still missing, and differs at random elsewhere.
                chance = self._random.getrandbits(len(literals))
                solver.set_phases(
                    [literals[at] for own in (chance, wanted & ~seen) for at in bits(own)]
                )
                self._search.spend(self._work)
        return wanted & seen
