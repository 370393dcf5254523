"""Conversion between implicit and listed tables."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

from implicit_cover.base.errors import InputError, TooLarge
from implicit_cover.bdd.axis import Axis, Label, declare_with_twins
from implicit_cover.bdd.backend import Manager, Set, manager
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.entries import Entries
from implicit_cover.implicit.naming import spelled
from implicit_cover.tables.table import Table

MAX_LINES = 2_000_000
"""Rows and columns of a table that may be listed."""
MAX_ENTRIES = 100_000_000


class Listable(Protocol):
    """What is read of an `ImplicitTable`."""

    row_axis: Axis
    column_axis: Axis
    rows: Set
    columns: Set
    one_entries: Entries
    zero_entries: Entries
    scale: int

    @property
    def row_count(self) -> int: ...
    @property
    def column_count(self) -> int: ...
    @property
    def cost_classes(self) -> dict[int, Set]: ...


def fits(table: Listable, lines: int = MAX_LINES, entries: int = MAX_ENTRIES) -> bool:
    """Whether the table has at most that many rows and columns together, and that many entries."""
    if table.row_count + table.column_count > lines:
        return False
    if table.row_count * table.column_count <= entries:
        return True
    names = table.row_axis.names + table.column_axis.names
    sides = table.one_entries, table.zero_entries
    relations = (table.rows & side.relation & table.columns for side in sides)
    return sum(Diagram(relation, names).count() for relation in relations) <= entries


def listed(table: Listable) -> tuple[Table, list[Label]]:
    """The listed table, and the label of each of its columns."""
    if not fits(table):
        raise TooLarge("the table is too large to list; try the engine labels or implicit")
    labels = table.column_axis.sorted_members(table.columns)
    numbers = {label: number for number, label in enumerate(labels, 1)}
    sides = [
        _literals_by_key(table, table.one_entries, numbers, 1),
        _literals_by_key(table, table.zero_entries, numbers, -1),
    ]
    starts, literals = array("q", [0]), array("i")
    for row in table.row_axis.sorted_members(table.rows):
        for key_bits, by_key in sides:
            literals.extend(by_key.get(row & key_bits, ()))
        starts.append(len(literals))
    cost_of = {
        label: cost
        for cost, members in table.cost_classes.items()
        for label in table.column_axis.sorted_members(members)
    }
    names = tuple(spelled(label, len(table.column_axis.names)) for label in labels)
    costs = tuple(cost_of[label] for label in labels)
    return Table(starts, literals, costs, names, scale=table.scale), labels


def labels_of_cover(table: Listable, columns: Set) -> list[Label]:
    diagram = Diagram(columns, table.column_axis.names)
    if diagram.count() > MAX_LINES:
        raise TooLarge(f"the cover has over {MAX_LINES:,} columns, which are too many to list")
    return diagram.all_members(table.column_axis.bits)


def _literals_by_key(
    table: Listable, entries: Entries, numbers: dict[Label, int], sign: int
) -> tuple[int, dict[int, Sequence[int]]]:
    """The bits of a row's label that form its key, and the literals of each key."""
    shift = len(table.column_axis.names)
    column_bits = (1 << shift) - 1
    bits = {name: table.row_axis.bits[name] << shift for name in entries.key_names}
    key_bits = sum(bits.values()) >> shift
    bits |= table.column_axis.bits
    by_key = defaultdict(list)
    for pair in Diagram(entries.within(table.rows, table.columns), bits).all_members(bits):
        by_key[pair >> shift].append(sign * numbers[pair & column_bits])
    return key_bits, {key: array("i", sorted(row, key=abs)) for key, row in by_key.items()}


def encoding_of(table: Table) -> dict[str, Any]:
    """The keywords of an `ImplicitTable` that labels each row and column by its index."""
    if table.inequalities:
        raise InputError("a table with inequalities has no implicit form")
    bdd = manager()
    row_vars = [f"r{bit}" for bit in range(max(table.row_count - 1, 1).bit_length())]
    column_vars = [f"c{bit}" for bit in range(max(table.column_count - 1, 1).bit_length())]
    variables = column_vars + row_vars
    declare_with_twins(bdd, reversed(variables))

    def entries(sign: int) -> Iterable[int]:
        for index, row in enumerate(table.rows()):
            yield from (index << len(column_vars) | abs(at) - 1 for at in row if at * sign > 0)

    classes = defaultdict(list)
    for column, cost in enumerate(table.costs):
        classes[cost].append(column)
    return {
        "bdd": bdd,
        "row_vars": row_vars,
        "column_vars": column_vars,
        "rows": _numbers(bdd, row_vars, range(table.row_count)),
        "columns": _numbers(bdd, column_vars, range(table.column_count)),
        "ones": _numbers(bdd, variables, entries(1)),
        "zeros": _numbers(bdd, variables, entries(-1)),
        "costs": {cost: _numbers(bdd, column_vars, members) for cost, members in classes.items()},
    }


def _numbers(bdd: Manager, bits: Sequence[str], numbers: Iterable[int]) -> Set:
    """The set of some binary numbers, whose lowest bit is `bits[0]` and lies at the bottom."""
    return selection(bdd, bits, dict.fromkeys(numbers, bdd.true))


def selection(bdd: Manager, bits: Sequence[str], functions: Mapping[int, Set]) -> Set:
    """The function whose number the bits spell, from the lowest up. It is false for any other."""
    false, layer = bdd.false, functions
    for name in bits:
        variable = bdd.var(name)
        layer = {
            prefix: bdd.ite(
                variable, layer.get(2 * prefix + 1, false), layer.get(2 * prefix, false)
            )
            for prefix in {number >> 1 for number in layer}
        }
    return layer.get(0, false)
