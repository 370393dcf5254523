"""The `labels` engine, for huge tables with a small optimum.

SAT proposes k column labels, and the BDDs return rows that those miss. When no k labels will do,
every better cover has more columns, which bounds its cost.
"""

import math
from itertools import islice

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Axis, Label
from implicit_cover.bdd.backend import Set, is_empty
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.implicit_pipeline import core_of
from implicit_cover.engines.labels.formula import Encoding, Formula
from implicit_cover.implicit.bound import bulk_bound, capacities, independent_rows
from implicit_cover.implicit.greedy import offer_greedy_cover
from implicit_cover.implicit.reduction import budget_while_solving, has_empty_row, rules_for
from implicit_cover.implicit.table import ImplicitTable

_ROWS_AT_ONCE = 64
_MAX_LAYERS = 32
_SECONDS_PER_NODE = 2e-7


def search_implicit(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    # Dominance makes the BDD of the columns larger, and so the formula.
    rules = [rule for rule in rules_for(options) if not rule.pairwise]
    with core_of(table, rules, options, search) as (core, part):
        search_core(core, options, part)


def search_core(
    table: ImplicitTable,
    options: Options,
    search: Search[list[Label]],
    encoding: Encoding | None = None,
) -> None:
    search.note(phase="labels")
    if is_empty(table.unate_rows):
        search.offer(0, [])
    if is_empty(table.unate_rows) or has_empty_row(table):
        search.close()
        return
    pinned = independent_rows(table, search)
    demand, capacity = capacities(table)
    pinned_cost = sum(row.cost for row in pinned)
    search.prove(max(pinned_cost, bulk_bound(demand, capacity)))
    if options.greedy and not encoding:
        offer_greedy_cover(table, budget_while_solving(table, options), search)

    solver = Solver(search, seed=options.seed % 2_000_000_000)
    formula = Formula(table, solver, encoding)
    rows = _MissedRows(table, formula)
    size = max(len(pinned), -(-demand // max(capacity.values())))
    # In a cover with no column to spare, each column has a row to itself.
    while not search.closed and size <= min(table.row_count, table.column_count):
        formula.grow(size, [] if len(formula) else [row.columns for row in pinned])
        limit = math.inf
        while not search.closed:
            if search.upper < limit:
                limit = search.upper
                formula.limit_cost(int(limit) - 1)
            if not solver.solve([formula.guard]):
                break
            labels = formula.labels()
            chosen = table.column_axis.set_of(labels)
            if is_empty(missed := table.choose(chosen).unate_rows):
                search.offer(table.cost_of(chosen), sorted(labels))
                if len(capacity) == 1:
                    search.close()  # fewer labels were refuted
            else:
                rows.add(missed)
            search.spend(_SECONDS_PER_NODE * table.rows.dag_size)
        size += 1
        search.prove(pinned_cost + (size - len(pinned)) * min(table.cost_classes))
    search.close()


class _MissedRows:
    """Adds missed rows to the formula.

    A row with one 0 rules out just one column, so such rows come in layers: the first row of every
    column, the second row of every column, and so on.
    """

    def __init__(self, table: ImplicitTable, formula: Formula) -> None:
        self._table, self._formula = table, formula
        self._unlayered: Set | None = None
        self._layers = 0

    def add(self, missed: Set) -> None:
        table = self._table
        if not is_empty(unate := missed & table.unate_rows):
            self._add_one_by_one(unate)
        with_one_zero = missed & ~unate & ~table.rows_with_several_zeros
        if not is_empty(with_one_zero) and self._layers < _MAX_LAYERS:
            self._add_layer()
        else:
            self._add_one_by_one(missed & ~unate)

    def _add_one_by_one(self, rows: Set) -> None:
        table, axis = self._table, self._table.row_axis
        for row in islice(axis.members(rows), _ROWS_AT_ONCE):
            # All 0s of a missed row are chosen, so they are few.
            zeros = table.column_axis.sorted_members(axis.at(table.zeros, row) & table.columns)
            self._formula.add_row(axis.at(table.ones, row), zeros)

    def _add_layer(self) -> None:
        table, ones = self._table, self._table.one_entries
        if self._unlayered is None:
            rows = table.rows & ~table.rows_with_several_zeros
            self._unlayered = ones.keys(rows, table.zeros & table.columns)
        keys = Axis(table.bdd, ones.key_names)
        later = keys.exists_twin(keys.twin(self._unlayered), keys.twin_first)
        self._formula.add_layer(self._unlayered & ~later)
        self._unlayered &= later
        self._layers += 1
