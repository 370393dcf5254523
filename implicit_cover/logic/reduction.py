"""`reduce` for a logic function: the transposing functions, told in terms."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.base.options import Options
from implicit_cover.base.step import Step
from implicit_cover.logic.chart import chart_of, term_in, within_budget
from implicit_cover.logic.core import reductions, table_of
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.order import good_order
from implicit_cover.tables.reduction import Reduction
from implicit_cover.tables.table import Table

_REASONS = {
    "row dominance": "their signature cubes lie inside those of other rows",
    "column dominance": "the rows that they cover lie inside another column",
    "essential": "each is the only column of a row",
}


@dataclass(frozen=True)
class _Moment:
    rule: str
    rows: int
    columns: int
    chosen: list[Term]
    """What this rule put in the cover."""


class FunctionReduction(Reduction):
    """Columns are named by primes. The steps only count what went, since that may be too much to
    list, and there is a `core` only once the reduction is complete."""

    def __init__(self, function: LogicFunction, options: Options, budget: Budget) -> None:
        super().__init__()
        self._function, self._options = function, options
        self._steps: list[Step] = []
        self._fixed: list[Term] = []
        self._core: Table | None = None
        self._run(budget)

    @property
    def core(self) -> Table:
        if self._core is None:
            raise Stopped(f"the core was not listed: {self.stopped}")
        return self._core

    @property
    def steps(self) -> list[Step]:
        return self._steps

    def to_table(self) -> Table:
        return replace(self.core, offset=len(self._fixed))

    def fixed_names(self) -> list[Any]:
        return list(self._fixed)

    def lift(self, selected: Iterable[Hashable]) -> list[Hashable]:
        chosen = list(selected)
        for name in set(chosen).difference(self.core.names):
            raise InputError(f"the core has no column {name!r}")
        return [*self._fixed, *chosen]

    def _work(self) -> Iterator[_Moment | Table]:
        term = partial(term_in, self._function)
        with within_budget(good_order(self._function), self._options) as diagrams:
            chart = chart_of(self._function, diagrams)
            yield _Moment("", diagrams.count(chart.rows), diagrams.count(chart.primes), [])
            table = table_of(chart, {1: chart.primes}, self._options)
            yield _Moment("row dominance", *table.size, [])
            for rule, reduced in reductions(table) if self._options.reduce else ():
                chosen = map(reduced.lifted, reduced.chosen[len(table.chosen) :])
                yield _Moment(rule, *reduced.size, [term(cube) for cube in chosen])
                table = reduced
            core, columns = table.listed()
            yield replace(core, names=[term(table.lifted(at)) for at in columns])

    def _take(self, message: _Moment | Table) -> None:
        if isinstance(message, Table):
            self._core = message
            return
        if not message.rule:
            self.stats.update(rows=message.rows, columns=message.columns)
        else:
            rows = self.stats["core_rows"] - message.rows
            columns = self.stats["core_columns"] - message.columns
            if rows or columns:
                self._count(message.rule, rows, columns)
                reason = _REASONS[message.rule]
                self._steps.append(Step(message.rule, reason, rows, columns, bool(message.chosen)))
        self.stats.update(core_rows=message.rows, core_columns=message.columns)
        self._fixed += message.chosen
        self.fixed_cost = len(self._fixed)
