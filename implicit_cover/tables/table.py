"""The explicit table: every entry listed, in sparse arrays."""

from __future__ import annotations

import re
from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import compress, pairwise
from typing import TYPE_CHECKING, Any

from implicit_cover.base.costs import Cost, unscale
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_TOTAL_COST
from implicit_cover.tables.inequality import Inequality as Inequality
from implicit_cover.tables.proof_target import ProofTarget
from implicit_cover.tables.variables import Gate, Integer

if TYPE_CHECKING:
    from implicit_cover.tables.rows import Row

Cover = bytes
"""One byte for each column: 1 if it is chosen, else 0."""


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
    """The first columns have names. Each later one is the slack, and last entry, of a soft row."""
    inequalities: tuple[Inequality, ...] = ()
    offset: int = 0
    """A cost that every cover pays."""
    scale: int = 1
    maximize: bool = False
    """The user's objective is the negative of `costs` and `offset`."""
    row_names: Sequence[Hashable] | None = field(default=None, compare=False)
    notes: Mapping[str, object] = field(default_factory=dict, compare=False)
    """How the file was read. Results repeat these in their `stats`."""
    integers: tuple[Integer, ...] = ()
    """Variables that are spelled by several columns."""
    gates: tuple[Gate, ...] = ()
    """Named columns that follow from the others, and come after them. No result shows these."""
    proof_target: ProofTarget | None = field(default=None, compare=False)
    """If the table is just what a plain linear OPB file says."""

    def __post_init__(self) -> None:
        if sum(map(abs, self.costs)) >= MAX_TOTAL_COST:
            raise InputError("the costs add up to more than the limit of 2^124")

    @staticmethod
    def from_clauses(
        clauses: Iterable[Iterable[int]], costs: Mapping[int, Cost] | None = None
    ) -> Table:
        """One row for each clause of signed variable numbers. Costs default to 1.

        >>> Table.from_clauses([[1, 2], [-1, 3]], costs={1: 2})
        <Table: 2 rows, 3 columns>
        """
        from implicit_cover.tables.adapters import fields_of_clauses

        return Table(**fields_of_clauses(clauses, costs))

    @staticmethod
    def from_rows(
        rows: Iterable[Row] | Mapping[Any, Row],
        costs: Mapping[Any, Cost] | None = None,
        *,
        maximize: bool = False,
    ) -> Table:
        """A column for each key of `costs`, and one of cost 1 for each other name in the rows.

        Rows in a dict are named by its keys, and those in a list by their index from 0. With
        `maximize`, the dearest cover is the best.

        >>> from implicit_cover import Row
        >>> Table.from_rows([Row.any_of("ab"), Row.at_most(2, "abcd")], costs={"e": 3})
        <Table: 1 rows, 5 columns, 1 inequalities>
        """
        from implicit_cover.tables.adapters import fields_of_rows

        return Table(**fields_of_rows(rows, costs, maximize))

    @staticmethod
    def from_sets(
        sets: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]],
        costs: Mapping[Any, Cost] | Iterable[Cost] | None = None,
        universe: Iterable[Hashable] | None = None,
    ) -> Table:
        """A column for each named set, and a row for each element of `universe`, or of any set.

        Sets in a list are named by their index from 0. Costs in a list go with the sets in order.
        If `universe` is a dict, it says how many of the sets must hold each element.

        >>> Table.from_sets({"north": "ab", "south": "bc"}, costs={"south": 2.5}).names
        ('north', 'south')
        """
        from implicit_cover.tables.adapters import fields_of_sets

        return Table(**fields_of_sets(sets, costs, universe))

    @staticmethod
    def from_matrix(
        matrix: Any,
        costs: Iterable[Cost] | Mapping[Any, Cost] | None = None,
        *,
        transpose: bool = False,
    ) -> Table:
        """From a NumPy or SciPy matrix, a list of lists or a pandas frame.

        A cell of 1 is a 1, -1 is a 0, and 0 or NaN is empty. Columns are named by a frame's labels,
        and otherwise by their index from 0. With `transpose`, the matrix has a row for each column.
        `costs` is a list or a dict, and they default to 1.

        >>> [list(row) for row in Table.from_matrix([[1, 1, 0], [-1, 0, 1]]).rows()]
        [[1, 2], [-1, 3]]
        """
        from implicit_cover.tables.adapters import fields_of_matrix

        return Table(**fields_of_matrix(matrix, costs, transpose))

    @staticmethod
    def from_formula(formula: Any) -> Table:
        """From a `formula` of PySAT: a `CNF`, where each true variable costs 1, or a `WCNF`.

        >>> from pysat.formula import CNF
        >>> Table.from_formula(CNF(from_clauses=[[1, 2], [-1, 3]]))
        <Table: 2 rows, 3 columns>
        """
        from implicit_cover.tables.adapters import fields_of_formula

        return Table(**fields_of_formula(formula))

    @property
    def row_count(self) -> int:
        return len(self.starts) - 1

    @property
    def column_count(self) -> int:
        return len(self.costs)

    @property
    def floor(self) -> int:
        """What the columns cost at the least, whatever the rows are."""
        return self.offset + sum(cost for cost in self.costs if cost < 0)

    def from_its_floor(self) -> Table:
        """As a search takes it: no cover costs less than 0."""
        return replace(self, offset=self.offset - floor) if (floor := self.floor) else self

    def row(self, index: int) -> Sequence[int]:
        return self.literals[self.starts[index] : self.starts[index + 1]]

    def rows(self) -> Iterator[Sequence[int]]:
        """Each row as its literals: `j + 1` is a 1 in column `j`, and `-(j + 1)` is a 0 there."""
        return (self.literals[start:end] for start, end in pairwise(self.starts))

    def row_name(self, row: int) -> Hashable:
        """The user's name, or else the number from 1."""
        names = self.row_names or ()
        return names[row] if 0 <= row < len(names) and names[row] is not None else row + 1

    def column_name(self, column: int) -> Hashable:
        names = self.names
        return names[column] if column < len(names) else f"slack {column - len(names) + 1}"

    def hard_rows(self) -> Iterator[Sequence[int]]:
        """The rows with no slack column."""
        return (row for row in self.rows() if not row or row[-1] <= len(self.names))

    def cost_of(self, cover: Cover) -> int:
        return self.offset + sum(compress(self.costs, cover))

    @property
    def variable_names(self) -> Sequence[Hashable]:
        """Those of the columns before the gates."""
        return self.names[: self.gates[0].column] if self.gates else self.names

    def names_in(self, cover: Cover) -> list[Hashable]:
        """The cover as `selected` gives it: the true variables, then each integer as "k=3"."""
        true = bytearray(cover[: len(self.variable_names)])
        for column in (column for integer in self.integers for column in integer.digits):
            true[column] = 0
        entries = (integer.entry(integer.value_in(cover)) for integer in self.integers)
        return [*compress(self.names, true), *entries]

    def values_in(self, cover: Cover) -> dict[Hashable, int]:
        """The value of each integer."""
        return {integer.name: integer.value_in(cover) for integer in self.integers}

    def columns_in(self, selected: Iterable[Hashable]) -> list[Hashable]:
        """The names of the chosen columns, gates included: the reverse of `names_in`.

        An entry that names no variable, or no possible value of one, is passed on as it is.
        """
        integers = {str(integer.name): integer for integer in self.integers}
        names: list[Hashable] = []
        for entry in selected:
            name, _, value = str(entry).rpartition("=")
            columns = None
            if name in integers and re.fullmatch(r"-?[0-9]{1,2000}", value):
                columns = integers.pop(name).columns_for(int(value))
            names += [entry] if columns is None else [self.names[at] for at in columns]
        if not self.gates:
            return names
        cover = bytearray(map(set(names).__contains__, self.names))
        for gate in self.gates:
            cover[gate.column] = gate.holds_in(cover)
        return [*names, *(self.names[gate.column] for gate in self.gates if cover[gate.column])]

    def settled_names(
        self, cover: Cover, columns: Iterable[int]
    ) -> tuple[list[Hashable], list[Hashable]]:
        """The variables that are true, and those that are false, if `columns` are as in the cover.

        An integer is among the first, with its value, once all its digits are settled.
        """
        settled = set(columns)
        digits = {column for integer in self.integers for column in integer.digits}
        own = [at for at in range(len(self.variable_names)) if at in settled and at not in digits]
        known = (integer for integer in self.integers if settled.issuperset(integer.digits))
        true = [self.names[at] for at in own if cover[at]]
        true += (integer.entry(integer.value_in(cover)) for integer in known)
        return true, [self.names[at] for at in own if not cover[at]]

    def objective_value(self, cost: int) -> int | Decimal:
        """A cost in the user's own units and direction."""
        return unscale(-cost if self.maximize else cost, self.scale)

    def __repr__(self) -> str:
        extra = f", {len(self.inequalities):,} inequalities" if self.inequalities else ""
        return f"<Table: {self.row_count:,} rows, {self.column_count:,} columns{extra}>"


def with_rows(table: Table, rows: Iterable[Inequality]) -> Table:
    """The table with further rows on its columns."""
    starts, literals = array("q", table.starts), array("i", table.literals)
    names, inequalities = [], list(table.inequalities)
    for row in rows:
        if row.is_clause:
            literals.extend(row.literals)
            starts.append(len(literals))
            names.append(row.name)
        else:
            inequalities.append(row)
    row_names = (*(table.row_names or (None,) * table.row_count), *names)
    return replace(
        table,
        starts=starts,
        literals=literals,
        inequalities=tuple(inequalities),
        row_names=row_names,
        proof_target=None,
    )


def content_of(table: Table) -> tuple[object, ...]:
    """All that decides which covers there are, and what they cost."""
    inequalities = [(*each.weights, *each.literals, each.bound) for each in table.inequalities]
    return table.starts, table.literals, tuple(table.costs), inequalities


def numbered_table(rows: Iterable[Iterable[int]], costs: Iterable[int]) -> Table:
    """A table whose columns are named 1, 2, ..., from rows that are already well formed."""
    starts, literals, column_costs = array("q", [0]), array("i"), tuple(costs)
    for row in rows:
        literals.extend(row)
        starts.append(len(literals))
    return Table(starts, literals, column_costs, range(1, len(column_costs) + 1))
