"""The few numbers about a table that tell which engine suits it."""

from dataclasses import dataclass

from implicit_cover._native import covering
from implicit_cover.engines.auto import tuning
from implicit_cover.tables.table import Table


@dataclass(frozen=True)
class Shape:
    is_formula: bool
    """Many columns have a 0."""
    is_soft: bool
    """Most rows have a slack, as in MaxSAT."""
    is_small_graph: bool
    """Each row has two 1s, and `branch` can hold its columns in bit masks."""
    width: int
    """The most columns that still have open rows, at any point of a sweep through the table."""


def shape_of(table: Table) -> Shape:
    binate_columns, is_soft, is_small_graph, width = covering.shape(table)
    return Shape(
        binate_columns > tuning.FORMULA_SHARE * table.column_count, is_soft, is_small_graph, width
    )
