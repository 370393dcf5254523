"""`Solver`: a table that gains rows between calls."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.costs import Cost
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.engines.api import steering
from implicit_cover.engines.api.listed import (
    Lazy,
    Question,
    checked_result,
    run_route,
    solve_listed,
)
from implicit_cover.engines.lasting.search import search_lasting
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.engines.registry import require_engine
from implicit_cover.files.text import PathLike
from implicit_cover.tables.inequality import Inequality
from implicit_cover.tables.rows import Row, named_rows
from implicit_cover.tables.signs import Flipped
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
        self._flipped = Flipped(table)
        self._lasting = LastingTable(self._flipped.table)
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
                self._lasting.add(self._flipped.row(inequality))

    def _add_columns(self, names: list[Hashable]) -> None:
        """The learner cannot take a column that has a cost, so it starts anew."""
        table = self.table
        if table.column_count > len(table.variable_names) or table.integers:
            raise InputError(f"the table has no column {names[0]!r:.80}, and cannot gain one")
        costs = (*table.costs, *[-table.scale if table.maximize else table.scale] * len(names))
        self._begin(replace(table, names=(*table.names, *names), costs=costs, proof_target=None))

    def solve(
        self,
        engine: str = "auto",
        *,
        objective: str = "given",
        count: bool = False,
        start: Iterable[Any] | None = None,
        force: Iterable[Any] = (),
        forbid: Iterable[Any] = (),
        lazy: Lazy | None = None,
        gap: Cost = 0,
        cluster: object = None,
        checkpoint: PathLike | None = None,
        proof: PathLike | None = None,
        **settings: Unpack[Settings],
    ) -> Result:
        """As `implicit_cover.solve`, with its keywords. Each holds for this call alone."""
        options, budget = configure(settings)
        require_engine(engine)
        budget = budget.stopping_at(gap)
        question = Question(
            objective, count, start, force, forbid, lazy, cluster, checkpoint, proof
        )
        is_plain = lazy is None and proof is None and objective == "given"
        if not is_plain or question.takes_the_whole_table:
            return solve_listed(self.table, engine, question, options, budget)
        fixed = steering.fixed_rows(self.table, force, forbid)
        posed, flipped = with_rows(self.table, fixed) if fixed else self.table, self._flipped
        assumptions = [flipped.literal(row.literals[0]) for row in fixed]

        def route(hint: Cover, engine: str, options: Options, search: Search[Cover]) -> None:
            if self._last and not steering.flaw_of(posed, self._last):
                search.offer(posed.cost_of(self._last) - posed.floor, self._last)
            hint = hint or self._last
            with search.part(flipped.cover) as part:
                search_lasting(
                    self._lasting,
                    engine,
                    options,
                    part,
                    None,
                    assumptions,
                    hint and flipped.cover(hint),
                )

        given, flaw = steering.start_of(posed, start)
        outcome = run_route(route, posed, given, engine, options, budget, flaw, stays=True)
        result = checked_result(posed, outcome)
        self._last = outcome.search.best or self._last
        # The search may have ended in a worker. A bound in floating point must serve no later call.
        if not fixed and engine != "mip":
            self._lasting.lower = max(self._lasting.lower, outcome.search.lower)
        return result
