"""The explicit table: every entry listed, in sparse arrays."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress, pairwise
from typing import Any

from implicit_cover.model.costs import Cost, scale_costs, unscale
from implicit_cover.model.display import Displayable
from implicit_cover.model.errors import InputError
from implicit_cover.model.limits import MAX_TOTAL_COST

Cover = bytes
"""One byte for each column: 1 if it is chosen, else 0."""


@dataclass(frozen=True)
class Inequality:
    """The weights of the true literals add up to at least `bound`.

    Weights are positive, and each column occurs once.
    """

    weights: tuple[int, ...]
    literals: tuple[int, ...]
    bound: int


@dataclass(frozen=True, repr=False)
class Table(Displayable):
    """A covering table. Make one with `from_clauses` or `implicit_cover.read`.

    A row is a clause over literals: `j + 1` is a 1 in column `j`, and `-(j + 1)` is a 0 there.
    No column occurs twice in a row.
    """

    starts: array[int]
    """Row `i` is `literals[starts[i]:starts[i + 1]]`. Type code "q"."""
    literals: array[int]
    """Type code "i"."""
    costs: tuple[int, ...]
    """To be minimized, in units of `1 / scale`. They may be negative."""
    names: Sequence[Hashable]
    """Of the first columns. Each later column is the slack of one soft row, and its last entry."""
    inequalities: tuple[Inequality, ...] = ()
    offset: int = 0
    """A cost that every cover pays."""
    scale: int = 1
    maximize: bool = False
    """The user's objective is the negative of `costs` and `offset`."""
    row_names: Sequence[Hashable] | None = field(default=None, compare=False)
    notes: Mapping[str, object] = field(default_factory=dict, compare=False)
    """How the file was read. Results repeat these in their `stats`."""

    def __post_init__(self) -> None:
        if sum(map(abs, self.costs)) >= MAX_TOTAL_COST:
            raise InputError("the costs add up to more than the limit of 2^124")

    @classmethod
    def from_clauses(
        cls,
        clauses: Iterable[Iterable[int]],
        costs: Mapping[int, Cost] | None = None,
    ) -> Table:
        """One row for each clause of signed variable numbers. Costs default to 1.

        >>> Table.from_clauses([[1, 2], [-1, 3]], costs={1: 2})
        <Table: 2 rows, 3 columns>
        """
        rows = [checked_clause(clause, number) for number, clause in enumerate(clauses, 1)]
        if costs is not None and not isinstance(costs, Mapping):
            raise InputError("costs must be a dict from variable number to cost")
        costs = costs or {}
        for variable in costs:
            if not hasattr(variable, "__index__") or variable < 1:
                raise InputError(f"a cost is given for {variable!r}, which is no variable number")
        builder = TableBuilder()
        for variable in sorted({abs(literal) for row in rows for literal in row}.union(costs)):
            builder.set_cost(int(variable), costs.get(variable, 1))
        for row in rows:
            builder.add_row(builder.literal(abs(literal), literal > 0) for literal in row)
        return builder.build()

    @staticmethod
    def from_sets(
        sets: Mapping[Any, Iterable[Hashable]],
        costs: Mapping[Any, Cost] | None = None,
        universe: Iterable[Hashable] | None = None,
    ) -> Table:
        """A column for each named set, and a row for each element of `universe`, or of any set.

        >>> Table.from_sets({"north": "ab", "south": "bc"}, costs={"south": 2.5}).names
        ('north', 'south')
        """
        from implicit_cover.model.adapters import table_of_sets

        return table_of_sets(sets, costs, universe)

    @staticmethod
    def from_matrix(matrix: Any, costs: Iterable[Cost] | Mapping[Any, Cost] | None = None) -> Table:
        """From a NumPy or SciPy matrix, a list of lists or a pandas frame.

        A cell of 1 is a 1, -1 is a 0, and 0 or NaN is empty. Columns are named by a frame's labels,
        and otherwise by their index from 0.

        >>> [list(row) for row in Table.from_matrix([[1, 1, 0], [-1, 0, 1]]).rows()]
        [[1, 2], [-1, 3]]
        """
        from implicit_cover.model.adapters import table_of_matrix

        return table_of_matrix(matrix, costs)

    @staticmethod
    def from_formula(formula: Any) -> Table:
        """From PySAT's `CNF`, where each true variable costs 1, or its `WCNF`."""
        from implicit_cover.model.adapters import table_of_formula

        return table_of_formula(formula)

    @property
    def row_count(self) -> int:
        return len(self.starts) - 1

    @property
    def column_count(self) -> int:
        return len(self.costs)

    def row(self, index: int) -> Sequence[int]:
        return self.literals[self.starts[index] : self.starts[index + 1]]

    def rows(self) -> Iterator[Sequence[int]]:
        return (self.literals[start:end] for start, end in pairwise(self.starts))

    def cost_of(self, cover: Cover) -> int:
        return self.offset + sum(compress(self.costs, cover))

    def names_in(self, cover: Cover) -> list[Hashable]:
        return list(compress(self.names, cover))

    def objective_value(self, cost: int) -> int | Decimal:
        """A cost in the user's own units and direction."""
        return unscale(-cost if self.maximize else cost, self.scale)

    def __repr__(self) -> str:
        extra = f", {len(self.inequalities):,} inequalities" if self.inequalities else ""
        return f"<Table: {self.row_count:,} rows, {self.column_count:,} columns{extra}>"


def numbered_table(rows: Iterable[Iterable[int]], costs: Iterable[int]) -> Table:
    """A table whose columns are named 1, 2, ..., from rows that are already well formed."""
    starts, literals, column_costs = array("q", [0]), array("i"), tuple(costs)
    for row in rows:
        literals.extend(row)
        starts.append(len(literals))
    return Table(starts, literals, column_costs, range(1, len(column_costs) + 1))


class TableBuilder:
    """Collects named columns, rows and inequalities in any order."""

    def __init__(self, default_cost: int = 1) -> None:
        self._default_cost = default_cost
        self._positions: dict[Hashable, int] = {}
        self._costs: list[Cost] = []
        self._starts = array("q", [0])
        self._literals = array("i")
        self._row_names: list[Hashable] = []
        self._inequalities: list[Inequality] = []

    @property
    def names(self) -> tuple[Hashable, ...]:
        return tuple(self._positions)

    def literal(self, name: Hashable, positive: bool = True) -> int:
        """The literal of a column, which is added if it is new."""
        position = self._positions.setdefault(name, len(self._positions) + 1)
        if position > len(self._costs):
            self._costs.append(self._default_cost)
        return position if positive else -position

    def set_cost(self, name: Hashable, cost: Cost) -> None:
        self._costs[self.literal(name) - 1] = cost

    def add_row(self, literals: Iterable[int], name: Hashable = None) -> None:
        row = dict.fromkeys(literals)
        if any(-literal in row for literal in row):
            return  # always satisfied
        self._literals.extend(row)
        self._starts.append(len(self._literals))
        self._row_names.append(name)

    def add_at_least(
        self, terms: Iterable[tuple[int, int]], bound: int, name: Hashable = None
    ) -> None:
        """Require that the (weight, literal) terms with a true literal add up to `bound`."""
        signed: dict[int, int] = {}
        for weight, literal in terms:
            signed[abs(literal)] = signed.get(abs(literal), 0) + (
                weight if literal > 0 else -weight
            )
            bound -= weight if literal < 0 else 0
        bound -= sum(weight for weight in signed.values() if weight < 0)
        if bound <= 0:
            return
        weights = {
            column if weight > 0 else -column: min(abs(weight), bound)
            for column, weight in signed.items()
            if weight
        }
        if all(weight == bound for weight in weights.values()):
            self.add_row(weights, name)
        else:
            self._inequalities.append(Inequality(tuple(weights.values()), tuple(weights), bound))

    def build(
        self, offset: Cost = 0, maximize: bool = False, notes: Mapping[str, object] | None = None
    ) -> Table:
        scaled, scale = scale_costs([*self._costs, offset])
        *costs, scaled_offset = (-cost if maximize else cost for cost in scaled)
        named_rows = any(name is not None for name in self._row_names)
        return Table(
            self._starts,
            self._literals,
            tuple(costs),
            self.names,
            tuple(self._inequalities),
            scaled_offset,
            scale,
            maximize,
            tuple(self._row_names) if named_rows else None,
            notes or {},
        )


def checked_clause(clause: Iterable[int], number: int) -> list[int]:
    try:
        literals = [operator.index(literal) for literal in clause]
    except TypeError:
        raise InputError(f"clause {number} is {clause!r}, not a list of integers") from None
    if 0 in literals:
        raise InputError(f"clause {number} holds 0, but variables are numbered from 1")
    return literals
