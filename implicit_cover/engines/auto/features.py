"""What `auto` measures of a listed table, to choose its schedule."""

from dataclasses import dataclass
from functools import cached_property

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.tables.table import Cover, Table

_NARROW_STRATA = 0.9
"""Cores among nearly equal costs leave no crumbs of weight, each of which needs its own cores."""


@dataclass
class Case:
    """A table under search. Each feature is measured only when a schedule asks for it."""

    table: Table
    options: Options
    search: Search[Cover]

    @cached_property
    def learner(self) -> covering.Learner:
        """It carries the cores and clauses of the opening into the race."""
        learner = covering.Learner(self.table, self.options)
        if self.has_many_costs:
            learner.narrow_strata(_NARROW_STRATA)
        return learner

    @cached_property
    def _shape(self) -> tuple[int, bool, bool]:
        """The columns with a 0, `is_soft` and `is_small_graph`."""
        return covering.shape(self.table)

    @property
    def is_tiny(self) -> bool:
        """`branch` has proved such a table before local search has had its shortest run."""
        return self.table.column_count <= 12

    @property
    def is_formula(self) -> bool:
        """So many columns have a 0 that clause learning wins."""
        return 5 * self._shape[0] > self.table.column_count

    @property
    def is_set_cover(self) -> bool:
        return not self.is_formula

    @property
    def is_soft(self) -> bool:
        """Most rows have a slack, as in MaxSAT."""
        return self._shape[1]

    @property
    def is_small_graph(self) -> bool:
        """Each row has two 1s, and `branch` can hold the columns in bit masks."""
        return self._shape[2] and self.options.colouring

    @cached_property
    def is_network(self) -> bool:
        """Most rows put a cost on a few values, of variables that rows of 1s stand for."""
        return self._shape[0] > 0 and self.learner.is_network()

    @property
    def has_many_costs(self) -> bool:
        return len(set(self.table.costs)) > 10

    @property
    def has_short_rows(self) -> bool:
        """Cores among longer rows of 1s are too large to give a good bound."""
        return len(self.table.literals) <= 12 * self.table.row_count

    @property
    def suits_branch(self) -> bool:
        """A set cover with long rows, and with a first bound that leaves a tree some hope."""
        is_bounded = 2 * self.search.lower >= self.search.upper
        return self.is_set_cover and not self.has_short_rows and is_bounded

    @property
    def has_narrow_gap(self) -> bool:
        """Such a gap after the opening shows a strong LP bound, and cuts will close it."""
        return 9 * self.search.upper <= 10 * self.search.lower

    @property
    def has_few_rows(self) -> bool:
        """With more, HiGHS's own search takes seconds to its first cover, and cannot be paused."""
        return self.table.row_count + len(self.table.inequalities) <= 10_000

    @property
    def is_cheap_as_clauses(self) -> bool:
        """Clauses give the cores new columns to learn about, and the reductions new rows."""
        return sum(len(each.weights) * each.bound for each in self.table.inequalities) <= 100_000
