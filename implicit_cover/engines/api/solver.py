"""`Solver`: a table that gains rows between calls."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.engines.api.listed import Question, solve_listed
from implicit_cover.engines.api.steering import flaw_of
from implicit_cover.engines.lasting.search import search_lasting
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.runtime.outcome import Outcome
from implicit_cover.tables.inequality import Inequality
from implicit_cover.tables.rows import Row, named_rows
from implicit_cover.tables.table import Cover, Table, with_rows


class Solver:
    """Solves a table again and again as it gains rows, and keeps what it has learnt.

    >>> solver = Solver(Table.from_rows([Row.any_of("ab")], costs={"a": 1, "b": 2, "c": 2}))
    >>> solver.solve().selected
    ['a']
    >>> solver.add(Row.any_of("bc"))
    >>> solver.solve().selected, solver.solve(forbid="b").selected
    (['b'], ['a', 'c'])
    """

    def __init__(self, table: Table) -> None:
        self._begin(require_kind(table, Table))

    def _begin(self, table: Table) -> None:
        self._table, self._new = table, list[Inequality]()
        self._literals = {name: at for at, name in enumerate(table.variable_names, 1)}
        self._lasting = LastingTable(table)
        self._last: Cover = b""

    @property
    def table(self) -> Table:
        """With all the rows so far."""
        if self._new:
            self._table, self._new = with_rows(self._table, self._new), []
        return self._table

    def add(self, *rows: Row | Iterable[Row] | Mapping[Any, Row]) -> None:
        """Rows for all later calls. A dict names them, and otherwise each is its own name.

        A new name in a row is a new column of cost 1.
        """
        named = [
            (name if isinstance(given, Mapping) else row, row)
            for given in rows
            for name, row in named_rows(given)
        ]
        used = dict.fromkeys(column for _, row in named for column, _ in row.terms)
        if new := [column for column in used if column not in self._literals]:
            self._add_columns(new)
        for name, row in named:
            for inequality in row.inequalities(self._literals.__getitem__, name):
                self._new.append(inequality)
                self._lasting.add(inequality)

    def _add_columns(self, names: list[Hashable]) -> None:
        """The learner cannot take a column that has a cost, so it starts anew."""
        table = self.table
        if table.column_count > len(table.variable_names) or table.integers:
            raise InputError(f"the table has no column {names[0]!r:.80}, and cannot gain one")
        costs = (*table.costs, *[-table.scale if table.maximize else table.scale] * len(names))
        self._begin(replace(table, names=(*table.names, *names), costs=costs, proof_target=None))

    def solve(self, engine: str = "auto", **keywords: Any) -> Result:
        """As `implicit_cover.solve`, with its keywords. Each holds for this call alone."""
        own = {name: keywords.pop(name) for name in Question.__annotations__ if name in keywords}
        return solve_listed(self.table, engine, Question(**own), keywords, self._go_on)

    def _go_on(
        self, table: Table, start: Cover, fixed: list[int], run: Callable[..., Outcome[Cover]]
    ) -> Outcome[Cover]:
        def route(engine: str, options: Options, search: Search[Cover]) -> None:
            if self._last and not flaw_of(table, self._last):
                search.offer(table.cost_of(self._last) - table.floor, self._last)
            search_lasting(self._lasting, engine, options, search, None, fixed, start or self._last)

        search = (outcome := run(route)).search
        self._last = search.best or self._last
        # The search may have ended in a worker. A bound in floating point must serve no later call.
        if not fixed and search.engine != "mip":
            self._lasting.lower = max(self._lasting.lower, search.lower)
        return outcome
