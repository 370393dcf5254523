"""From families of rows and columns to a listed cyclic core (Villa §10), and back."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import compress, islice

from implicit_cover._native.cubes import Diagrams, incidence
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.fold import fold
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.logic.chart import Chart
from implicit_cover.tables.table import Cover, Table

Layers = Mapping[int, int]
"""The family of the columns of each cost."""

Column = tuple[int, str]
"""A cost and a cube."""

_MOST_CHARACTERS = 500_000_000
_MOST_LINES = 5_000_000
_MOST_LISTED_CELLS = 2_000_000_000
_SAMPLED_ROWS = 16
_ENTRIES_PER_NODE = 10


@dataclass(frozen=True)
class CubeTable:
    """A unate table in which a column covers the rows that it contains. Each row has a column.

    Reductions shrink the cubes. A column stands for any one of `original` that contains it and
    costs the same.
    """

    diagrams: Diagrams
    rows: int
    layers: Layers
    original: Layers
    chosen: tuple[Column, ...] = ()
    """The columns that the reductions put in the cover."""
    is_better_listed: bool = False
    """It then goes to an engine as it is."""

    @property
    def columns(self) -> int:
        return fold(self.diagrams.unite, self.layers.values(), 0)

    @property
    def size(self) -> tuple[int, int]:
        return self.diagrams.count(self.rows), self.diagrams.count(self.columns)

    @property
    def fixed_cost(self) -> int:
        return sum(cost for cost, _ in self.chosen)

    def priced_by_literals(self, inputs: int, weight: int) -> "CubeTable":
        """Each column costs the weight, plus its literals on the first `inputs` variables."""
        by_literals = self.diagrams.by_literals(self.columns, inputs)
        layers = {weight + literals: layer for literals, layer in by_literals.items()}
        return replace(self, layers=layers, original=layers)

    def lifted(self, column: Column) -> str:
        cost, cube = column
        whole = self.diagrams.cube_around(self.original[cost], cube)
        assert whole is not None
        return whole

    def listed_columns(self) -> list[Column]:
        return [
            (cost, cube)
            for cost, layer in self.layers.items()
            for cube in listed(self.diagrams, layer)
        ]

    def listed(self) -> tuple[Table, list[Column]]:
        columns = self.listed_columns()
        entries = incidence(listed(self.diagrams, self.rows), [cube for _, cube in columns])
        costs = tuple([cost for cost, _ in columns])
        return Table(*entries, costs, range(1, len(costs) + 1)), columns


def table_of(chart: Chart, layers: Layers, options: Options) -> CubeTable:
    """The chart's rows and these columns. Dominated rows are gone if that pays."""
    table = CubeTable(chart.diagrams, chart.rows, layers, layers)
    if not options.reduce or _is_better_listed(table):
        return replace(table, is_better_listed=True)
    return without_dominated_rows(table)


def listed(diagrams: Diagrams, family: int) -> list[str]:
    count, width = diagrams.count(family), len(next(diagrams.cubes(family), ""))
    if count > _MOST_LINES or count * width > _MOST_CHARACTERS:
        raise TooLarge(f"about 2^{count.bit_length() - 1} cubes are too many to list")
    return list(diagrams.cubes(family))


def without_dominated_rows(table: CubeTable) -> CubeTable:
    """Each row becomes its signature cube. This keeps every cover."""
    return replace(table, rows=table.diagrams.transpose_rows(table.rows, table.columns))


def without_dominated_columns(table: CubeTable) -> CubeTable:
    """A column goes if it lies inside one that costs no more."""
    diagrams, layers, cheaper = table.diagrams, {}, 0
    for cost, layer in sorted(table.layers.items()):
        if kept := diagrams.outside(diagrams.transpose_columns(table.rows, layer), cheaper):
            layers[cost], cheaper = kept, diagrams.unite(cheaper, kept)
    return replace(table, layers=layers)


def without_essential_columns(table: CubeTable) -> CubeTable:
    """A column that equals a row, and lies inside no other column, is that row's only one."""
    diagrams = table.diagrams
    largest = diagrams.largest(table.columns) if len(table.layers) > 1 else table.columns
    rows = diagrams.subtract(table.rows, largest)
    essential = diagrams.subtract(table.rows, rows)
    layers = {cost: diagrams.subtract(layer, essential) for cost, layer in table.layers.items()}
    chosen = [
        (cost, cube)
        for cost, layer in table.layers.items()
        for cube in listed(diagrams, diagrams.subtract(layer, layers[cost]))
    ]
    return replace(table, rows=rows, layers=layers, chosen=(*table.chosen, *chosen))


_RULES = {
    "row dominance": without_dominated_rows,
    "essential": without_essential_columns,
    "column dominance": without_dominated_columns,
}


def reductions(table: CubeTable) -> Iterator[tuple[str, CubeTable]]:
    """Each rule that changes something, with the table after it. The last is the cyclic core."""
    before = None
    while table != before:
        before = table
        for name, rule in _RULES.items():
            if (reduced := rule(table)) != table:
                table = reduced
                yield name, table


def search_cubes(
    table: CubeTable, engine: str, options: Options, search: Search[Sequence[str]]
) -> None:
    """Close the search for the cheapest original columns that cover the rows."""
    search.reads(["reduce", "node_budget"])
    core = table
    if not table.is_better_listed:
        for _, core in reductions(table):
            if core.rows:  # Or else the bound might end the search before the core is noted.
                search.prove(core.fixed_cost)
    rows, columns = core.size
    search.note(core_rows=rows, core_columns=columns)
    listed_core, lift = _listed_with_lift(core)
    with search.part(lift, core.fixed_cost) as part:
        search_table(listed_core, engine, options, part)


def _is_better_listed(table: CubeTable) -> bool:
    """The compiled rules are faster on a table with hardly more entries than its diagrams have
    nodes. A sample of the rows tells."""
    diagrams, (rows, columns) = table.diagrams, table.size
    most_entries = _ENTRIES_PER_NODE * diagrams.nodes(table.columns)
    if not 0 < rows <= most_entries or rows * columns > _MOST_LISTED_CELLS:
        return False
    stride = rows // _SAMPLED_ROWS + 1
    sample = (diagrams.family([row]) for row in islice(diagrams.cubes(table.rows), 0, None, stride))
    entries = stride * sum(diagrams.count(diagrams.around(table.columns, row)) for row in sample)
    return entries <= most_entries


def _listed_with_lift(core: CubeTable) -> tuple[Table, Callable[[Cover], list[str]]]:
    table, columns = core.listed()
    lifted = cache(core.lifted)
    return table, lambda cover: list(map(lifted, (*core.chosen, *compress(columns, cover))))
