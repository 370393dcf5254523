"""The 1s, or the 0s, of an implicit table, and the quantifiers that every rule needs."""

from implicit_cover.bdd.axis import Axis
from implicit_cover.bdd.backend import Set, and_exists


class Entries:
    """A relation between row and column labels. It may also hold labels that the table lacks.

    A relation often reads only a part of a row's label, which we call its key. In Villa's third
    form a row is a pair (c, d), whose 0s read c and whose 1s read d. Working on keys turns each
    general formula of §8 into that form's cheaper one, for any table that allows it.
    """

    def __init__(self, relation: Set, row_axis: Axis, column_axis: Axis) -> None:
        self.relation = relation
        self._row_axis, self._column_axis = row_axis, column_axis
        support = relation.support
        self.key_names = [name for name in row_axis.names if name in support]
        self._unread = [name for name in row_axis.names if name not in support]

    def keys(self, rows: Set, condition: Set | None = None) -> Set:
        """The keys of the rows that meet the condition."""
        return and_exists(rows, rows.bdd.true if condition is None else condition, self._unread)

    def within(self, rows: Set, columns: Set) -> Set:
        """The relation between the keys of these rows and these columns."""
        return self.keys(rows) & self.relation & columns

    def rows_of(self, columns: Set) -> Set:
        """The row labels with an entry in one of these columns."""
        return self._column_axis.exists(columns, self.relation)

    def columns_of(self, rows: Set) -> Set:
        """The column labels with an entry in one of these rows."""
        return self._row_axis.exists(self.keys(rows), self.relation)

    def rows_with_several(self, rows: Set, columns: Set) -> Set:
        """Those of the rows that have an entry in two or more of the columns."""
        plainly = rows.bdd.false
        if columns.var is not None:  # most such rows meet both halves, which is quick to see
            half = rows.bdd.var(columns.var)
            plainly = rows & self.rows_of(columns & half) & self.rows_of(columns & ~half)
        doubtful = rows & ~plainly
        return plainly | (doubtful & self._column_axis.with_several(self.within(doubtful, columns)))

    def missing_in_twin_column(self, rows: Set, columns: Set) -> Set:
        """Pairs of columns (c, c') such that c has an entry in one of the rows, and c' has not."""
        held = self.within(rows, columns)
        lacking = self._column_axis.twin(columns & ~self.relation)
        return self._row_axis.exists(held, lacking)

    def missing_from_twin_row(self, rows: Set, columns: Set) -> Set:
        """Pairs of rows (r, r') such that r' has an entry in one of the columns, and r has not."""
        held = self._row_axis.twin(self.within(rows, columns))
        return self._column_axis.exists(held, self.keys(rows) & ~self.relation)
