"""A listed table as a problem that falls into subproblems, which assume values for columns."""

import heapq
import math
import zlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import engine_function
from implicit_cover.subproblems.values import Subproblem, Task, fingerprint_of
from implicit_cover.tables.checker import checked_cost
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.settling import FREE, rest_of
from implicit_cover.tables.table import Cover, Table, content_of

_LEAST_GRAIN, _GRAIN_PER_ENTRY = 0.25, 2e-6
_FEWEST_PIECES, _MOST_PIECES = 12, 64
"""The work on a subproblem that must be split is lost, so one split makes many pieces."""
_OVERTIME = 8
"""`branch` cannot hand back the branches of a small block. After this many times its work, it is
stopped like any other engine."""


@dataclass(frozen=True)
class DivisibleTable:
    table: Table
    """It has no negative cost and no offset."""
    methods: Mapping[str, tuple[str, Mapping[str, Any]]]
    """The engine of each strategy, and its changes to the options."""
    options: Options
    turns: tuple[float, float, float] = (1, 0, math.inf)

    def __getstate__(self) -> dict[str, Any]:
        """The user's names may be of classes that a cluster's workers lack."""
        return vars(self) | {"table": self._nameless()}

    @property
    def strategies(self) -> Mapping[str, str]:
        return {name: engine for name, (engine, _) in self.methods.items()}

    @property
    def lossless(self) -> Collection[str]:
        return [name for name, engine in self.strategies.items() if engine == "branch"]

    @property
    def grain(self) -> float:
        terms = sum(len(each.literals) for each in self.table.inequalities)
        return _LEAST_GRAIN + _GRAIN_PER_ENTRY * (len(self.table.literals) + terms)

    def fingerprint(self) -> str:
        return fingerprint_of(content_of(self.table))

    def cost_of(self, answer: Cover) -> int:
        return checked_cost(self._nameless(), answer)

    def packed(self, answer: Cover) -> bytes:
        return answer

    def unpacked(self, answer: bytes) -> Cover:
        return answer

    def attack(self, task: Task, search: Search[Cover]) -> list[Subproblem]:
        piece = self.piece(task.subproblem.assumptions)
        branches = piece.attack(task.strategy, task.work, task.wanted, search)
        search.spend(0)
        return branches or [Subproblem(each, 0) for each in piece.split(task.wanted, search)]

    def piece(self, assumptions: bytes) -> "_Piece":
        whole = bytes([FREE]) * self.table.column_count
        return _Piece(self, zlib.decompress(assumptions) if assumptions else whole)

    def _nameless(self) -> Table:
        table = self.table
        names = range(1, table.column_count + 1)
        return Table(table.starts, table.literals, table.costs, names, table.inequalities)


def _pieces(wanted: int) -> int:
    return min(max(wanted, _FEWEST_PIECES), _MOST_PIECES)


def _busiest(table: Table, count: int) -> list[int]:
    """The columns, from 1, for which both values shorten many short rows (Jeroslow and Wang)."""
    weights = [0.1] * (2 * table.column_count + 1)  # Negative literals index from the end.
    for row in (*table.rows(), *(each.literals for each in table.inequalities)):
        for literal in row:
            weights[literal] += len(row) ** -2
    columns = range(1, table.column_count + 1)
    return heapq.nlargest(count, columns, key=lambda at: weights[at] * weights[-at])


class _Form(NamedTuple):
    """A table whose cheapest covers lift to those of a piece."""

    table: Table
    lift: Callable[[Cover], Cover]
    paid: int
    columns: Sequence[int]
    """Where each stands in the whole table."""


class _Piece:
    def __init__(self, problem: DivisibleTable, states: bytes) -> None:
        self._problem, self._states = problem, states
        free = [column for column, state in enumerate(states) if state == FREE]
        self._rest = _Form(*rest_of(problem.table, states), free)
        self._core: _Form | None = None

    def attack(
        self, strategy: str, work: float, wanted: int, search: Search[Cover]
    ) -> list[Subproblem]:
        """A strategy that cannot tell its open branches gives none, and leaves the search open."""
        engine, changes = self._problem.methods[strategy]
        options = replace(self._problem.options, local_search=False, **changes)
        if engine == "branch":
            return self._branch(options, work, wanted and _pieces(wanted), search)
        core = self._reduced(search)
        # With no column left, there is nothing to split.
        with search.part(core.lift, core.paid, work=work if core.columns else math.inf) as part:
            if core.table.row_count or core.table.inequalities:
                engine_function(engine)(core.table, options, part)
            else:
                part.offer(0, bytes(core.table.column_count))
                part.close()
        return []

    def split(self, wanted: int, search: Search[Cover]) -> list[bytes]:
        """Any column parts the covers, so the reductions guide the choice and do no more."""
        core = self._reduced(search)
        form = core if core.columns else self._rest
        columns = _busiest(form.table, (_pieces(wanted) - 1).bit_length())
        return [self._assuming(cube, form) for cube in product(*((at, -at) for at in columns))]

    def _branch(
        self, options: Options, work: float, pieces: int, search: Search[Cover]
    ) -> list[Subproblem]:
        """Branch and bound knows its open branches, so none of its work is lost."""
        rest = self._rest
        limit = _OVERTIME * work if rest.columns else math.inf
        with search.part(rest.lift, rest.paid, work=limit) as part:
            branches = covering.branch_for(rest.table, options, work, pieces, part)
            part.prove(min((lower for _, lower in branches), default=math.inf))
            return [
                Subproblem(self._assuming(literals, rest), rest.paid + lower)
                for literals, lower in branches
            ]
        return []

    def _reduced(self, search: Search[Cover]) -> _Form:
        rest, options = self._rest, self._problem.options
        if rest.table.inequalities or not options.reduce:
            return rest
        if self._core is None:
            core = reduce_table(rest.table, options, spend=search.spend)
            self._core = _Form(
                core.table,
                lambda cover: rest.lift(core.lift(cover)),
                rest.paid + core.offset,
                [rest.columns[column] for column in core.columns],
            )
        return self._core

    def _assuming(self, literals: Iterable[int], form: _Form) -> bytes:
        states = bytearray(self._states)
        for literal in literals:
            states[form.columns[abs(literal) - 1]] = literal > 0
        return zlib.compress(states, 1)
