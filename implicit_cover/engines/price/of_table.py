"""An implicit table as a problem for pricing."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.price.problem import Column, Problem, Variables
from implicit_cover.implicit.pricing import PricedTable, distinct_unate_rows, ones_of
from implicit_cover.implicit.table import ImplicitTable

FIRST_ROWS = 3000
"""The LP starts with at most so many rows, since each of its steps takes time for all of them."""
_ROWS_AT_ONCE = 100


def problem_of(table: ImplicitTable, options: Options, search: Search[Any]) -> Problem:
    first = list(islice(table.row_axis.members(distinct_unate_rows(table)), FIRST_ROWS))
    priced = PricedTable(table, ones_of(table, first), options.node_budget, search)
    labels_of_rows = dict(enumerate(first))

    def labels_of(columns: Collection[Column]) -> list[Label]:
        return sorted(priced.label_of(column.variables) for column in columns)

    def missed_rows(chosen: Collection[Column]) -> Iterator[tuple[int, list[Variables]]]:
        variables = {priced.label_of(column.variables): column.variables for column in chosen}
        missed = table.rows_missed_by(table.column_axis.set_of(variables))
        for row in islice(table.row_axis.members(missed), _ROWS_AT_ONCE):
            # All 0s of a missed row are chosen, so they are few.
            zeros = table.row_axis.at(table.zeros, row) & table.columns
            number = priced.add_row(table.row_axis.at(table.ones, row))
            labels_of_rows[number] = row
            yield number, [variables[at] for at in table.column_axis.members(zeros)]

    return Problem(
        priced.families, priced.rows, list(labels_of_rows), missed_rows, labels_of, labels_of_rows
    )
