"""A table with too many rows to list, few columns and no 0 goes to the lasting solver.

It starts with no rows, and gets the shortest that its cover misses. That is pricing with rows and
columns swapped, where each column has a negative price.
"""

from array import array
from itertools import compress
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.lasting.search import search_lasting
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.implicit.pricing import PricedTable, ones_of
from implicit_cover.implicit.reduction import has_empty_row
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables.table import Cover, numbered_table

_STEPS, _UNIT = 20_000, 1000
_SECONDS_PER_NODE, _SECONDS_PER_STEP = 3e-9, 5e-8


def search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    search.note(phase="rows on demand")
    if has_empty_row(table):
        search.close()
        return
    source = _RowSource(table, options, search)
    part: Search[Cover]
    with search.part(lambda cover: list(compress(source.labels, cover))) as part:
        search_lasting(source.lasting, "auto", options, part, source.holds)


class _RowSource:
    def __init__(self, table: ImplicitTable, options: Options, search: Search[Any]) -> None:
        self._table, axis = table, table.column_axis
        classes = table.cost_classes.items()
        costs = {label: cost for cost, own in classes for label in axis.sorted_members(own)}
        self.labels, self._costs = list(costs), list(costs.values())
        self.lasting = LastingTable(numbered_table([], self._costs))
        swapped = ImplicitTable(
            table.bdd, axis.names, table.row_axis.names, table.columns, table.rows, table.ones
        )
        self._priced = PricedTable(swapped, ones_of(swapped, costs), options.node_budget, search)
        self._lengths = [_UNIT] * len(costs)
        """They grow with the rows that a column is in, so that new rows spread as a flow does."""

    def holds(self, search: Search[Any], found: Found) -> bool:
        """Each row that the repair comes across is added."""
        cover, costs, lengths = bytearray(found.answer), self._costs, self._lengths
        while row := self._missed_by(cover, search):
            self.lasting.add_row(column + 1 for column in row)
            least = min(costs[column] for column in row)
            for column in row:
                lengths[column] += _UNIT * (least + 1) // (costs[column] + 1)
            cover[max(row, key=lengths.__getitem__)] = 1
        if cover == found.answer:
            search.accept(found)
            return True
        for column in reversed(list(compress(range(len(cover)), cover))):  # The dearest is last.
            cover[column] = 0
            cover[column] = bool(self._missed_by(cover, search))
        search.accept(Found(sum(compress(costs, cover)), bytes(cover), found.engine))
        return False

    def _missed_by(self, cover: bytearray, search: Search[Any]) -> list[int]:
        """The columns of a short row, or none."""
        rows, least = self._priced.rows, -sum(self._lengths)
        pairs = zip(cover, self._lengths, strict=True)
        prices = array("q", [least - 1 if is_chosen else -length for is_chosen, length in pairs])
        for family in self._priced.families.values():
            variables, _, most, steps = family.best(rows, prices, least, _STEPS + 4 * len(cover))
            search.spend(_SECONDS_PER_NODE * family.nodes + _SECONDS_PER_STEP * (steps + len(rows)))
            if variables is not None:
                return list(rows.met_by(variables))
            if most >= least:  # The steps ran out, so any missed row will do.
                table, axis = self._table, self._table.column_axis
                missed = table.rows_missed_by(axis.set_of(compress(self.labels, cover)))
                for ones in ones_of(table, table.row_axis.members(missed)):
                    return list(map(self.labels.index, axis.members(ones & table.columns)))
        return []
