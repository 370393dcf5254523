"""`reduce` for an implicit table. Each step leaves the worker at once, as diagrams."""

import pickle
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.step import Step
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import NodeBudget, Set, fixed_order, is_empty
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit import listing
from implicit_cover.implicit.reduction import Rule, has_empty_row, rules_for, steps
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables.reduction import Reduction
from implicit_cover.tables.table import Table

_MAX_FIXED_NAMES = 100_000


@dataclass(frozen=True)
class _Stage:
    """The table after a rule."""

    rule: Rule
    rows: Diagram
    columns: Diagram
    chosen: Diagram
    cost: int
    scale: int


class ImplicitReduction(Reduction):
    def __init__(
        self,
        source: ImplicitTable | Callable[[], ImplicitTable],
        options: Options,
        budget: Budget,
        name_of: Callable[[Label], Hashable] | None = None,
    ) -> None:
        """`source` may build the table, which then happens within the limits."""
        super().__init__()
        self._source, self._options, self._name_of = source, options, name_of
        self._pickled = b""
        self._stages: list[_Stage] = []
        self._run(budget)

    @cached_property
    def core(self) -> ImplicitTable:
        if not self._stages:
            return self.table
        last, bdd = self._stages[-1], self.table.bdd
        return self.table.part(last.rows.function_in(bdd), last.columns.function_in(bdd))

    @cached_property
    def steps(self) -> list[Step]:
        table, steps = self.table, []
        rows, columns = table.rows, table.columns
        for stage in self._stages:
            rule = stage.rule
            left = stage.rows.function_in(table.bdd), stage.columns.function_in(table.bdd)
            gone = rows & ~left[0], columns & ~left[1]
            steps.append(Step(rule.name, rule.reason, *gone, rule.action == "choose"))
            rows, columns = left
        return steps

    def lift(self, selected: Iterable[Any]) -> list[Any]:
        axis = self.table.column_axis
        try:
            columns = axis.set_of(map(self.table.label_of, selected))
        except (KeyError, TypeError, AttributeError):
            raise InputError("a column is a dict from each column variable to its value") from None
        if not is_empty(columns & ~self.core.columns):
            raise InputError("the cover has a column that the core has not")
        labels = listing.labels_of_cover(self.table, columns | self._chosen)
        return list(map(self.table.selected_as, sorted(labels)))

    def to_table(self) -> Table:
        table, labels = listing.listed(self.core)
        offset = sum(stage.cost for stage in self._stages)
        return replace(table, names=tuple(map(self.table.column_name, labels)), offset=offset)

    def fixed_names(self) -> list[Any] | None:
        if sum(stage.chosen.count() for stage in self._stages) > _MAX_FIXED_NAMES:
            return None
        if not any(stage.rule.action == "choose" for stage in self._stages):
            return []
        return list(
            map(self.table.column_name, self.table.column_axis.sorted_members(self._chosen))
        )

    def _work(self) -> Iterator[tuple[dict[str, Any], object]]:
        table = self._source if isinstance(self._source, ImplicitTable) else self._source()
        sizes = {"rows": table.row_count, "columns": table.column_count}
        yield sizes | _core_sizes(table), None
        if table is not self._source:
            yield {}, pickle.dumps(table)
        rows, columns = table.row_axis.names, table.column_axis.names
        search: Search[None] = Search()
        budget = NodeBudget(table.bdd, self._options.node_budget)
        with fixed_order(table.bdd):
            for step in steps(table, rules_for(self._options), budget, search):
                table = step.table
                stage = _Stage(
                    step.rule,
                    Diagram(table.rows, rows),
                    Diagram(table.columns, columns),
                    Diagram(step.chosen, columns),
                    table.cost_of(step.chosen),
                    table.scale,
                )
                yield search.stats | _core_sizes(table), stage
            yield search.stats, has_empty_row(table)

    def _take(self, message: tuple[dict[str, Any], object]) -> None:
        stats, news = message
        if isinstance(news, bytes):
            self._pickled = news
        elif isinstance(news, _Stage):
            rows, columns = (self.stats[key] - stats[key] for key in ("core_rows", "core_columns"))
            self._count(news.rule.name, rows, columns)
            self._stages.append(news)
            self.fixed_cost = unscale(sum(stage.cost for stage in self._stages), news.scale)
        else:
            self.infeasible = bool(news)
        self.stats.update(stats)

    @cached_property
    def table(self) -> ImplicitTable:
        """One that the worker has built is unpickled only now, since that may take seconds."""
        if isinstance(self._source, ImplicitTable):
            table = self._source
        elif self._pickled:
            table = pickle.loads(self._pickled)
        else:
            raise Stopped(f"no table was built: {self.stopped}")
        table.column_name = self._name_of or table.column_name
        return table

    @property
    def _chosen(self) -> Set:
        chosen = self.table.bdd.false
        for stage in self._stages:
            chosen |= stage.chosen.function_in(self.table.bdd)
        return chosen


def _core_sizes(table: ImplicitTable) -> dict[str, int]:
    return {"core_rows": table.row_count, "core_columns": table.column_count}
