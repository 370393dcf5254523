"""A table that gains rows, and what has been learnt about it so far.

No row is ever taken away, so cores, learnt clauses and bounds stay true. What rests on the cost of
a cover does not, since a later row may rule that cover out. Nor do reductions such as column
dominance, so those run only on a copy of the table as it stands.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound
from implicit_cover.tables.inequality import Inequality, as_inequality, fits_the_core
from implicit_cover.tables.signs import without_negative_costs
from implicit_cover.tables.table import Table, with_rows


class LastingTable:
    """`search_lasting` searches it. Costs count from the table's floor.

    Inside, the columns with a negative cost have their 1s and 0s swapped.
    """

    def __init__(self, table: Table) -> None:
        self.column_count = table.column_count
        self.added: list[Inequality] = []
        self.has_only_rows = not table.inequalities
        self.fits_the_learner = all(map(fits_the_core, table.inequalities))
        self.lower: Bound = 0
        plain, self.flipped = without_negative_costs(table)
        """It leads from a cover of the given table to one inside, and back."""
        self._swapped = {column for column, cost in enumerate(table.costs, 1) if cost < 0}
        self._table, self._listed = replace(plain, offset=0, row_names=None), 0
        self._learner: covering.Learner | None = None
        self._numbers: list[int] = []
        """The learner's number for each column, since it makes columns of its own in between."""
        self._fed = 0

    def inside(self, literals: Iterable[int]) -> tuple[int, ...]:
        return tuple(-at if abs(at) in self._swapped else at for at in literals)

    def add_column(self) -> int:
        """The literal of a column that costs nothing, in a table with no negative cost.

        Once a search has begun, covers may be too short for a new one, and only clauses may use it.
        """
        assert not self._swapped
        self.column_count += 1
        return self.column_count

    def add_row(self, literals: Iterable[int]) -> None:
        row = tuple(distinct := dict.fromkeys(literals))
        if not any(-literal in distinct for literal in row):
            self.add(as_inequality(row))

    def add(self, inequality: Inequality) -> None:
        if self._swapped:
            inequality = replace(inequality, literals=self.inside(inequality.literals))
        self.added.append(inequality)
        self.has_only_rows &= inequality.is_clause
        self.fits_the_learner &= inequality.is_clause or fits_the_core(inequality)

    @property
    def table(self) -> Table:
        """As it stands inside."""
        table, new = self._table, self.added[self._listed :]
        if new or self.column_count > table.column_count:
            costs = table.costs + (0,) * (self.column_count - table.column_count)
            self._table = replace(
                with_rows(table, new), costs=costs, names=range(len(costs)), row_names=None
            )
            self._listed = len(self.added)
        return self._table

    def learner(self, options: Options) -> covering.Learner:
        """With all the rows so far. The options of the first call stay."""
        if self._learner is None:
            self._learner = covering.Learner(self.table, options)
            self._numbers, self._fed = list(range(self.column_count + 1)), len(self.added)
        learner, numbers = self._learner, self._numbers
        while len(numbers) <= self.column_count:
            numbers.append(learner.add_column())
        for row in self.added[self._fed :]:
            if row.is_clause:
                learner.add_row(self._renumbered(row.literals))
            else:
                learner.learn_inequality(row)
        self._fed = len(self.added)
        return learner

    @contextmanager
    def assuming(self, literals: Iterable[int], options: Options) -> Iterator[None]:
        """The learner takes these as rows, and afterwards forgets all that it learns here."""
        (learner := self.learner(options)).save()
        before = self._numbers[:], self._fed
        try:
            for at in self._renumbered(literals):
                learner.add_row([at])
            yield
        finally:
            learner.restore()
            self._numbers, self._fed = before

    def _renumbered(self, literals: Iterable[int]) -> list[int]:
        return [self._numbers[at] if at > 0 else -self._numbers[-at] for at in literals]
