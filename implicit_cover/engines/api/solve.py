"""`solve`: from any table to a checked result."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Unpack

from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.engines.api.counted import Count, counted_result
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.registry import require_engine
from implicit_cover.engines.running import Spreading, run_search
from implicit_cover.files.text import PathLike
from implicit_cover.runtime.supervisor import blaming_the_engine, move_to_worker
from implicit_cover.tables.checker import checked_cost
from implicit_cover.tables.objectives import check_implicant, require_given, with_objective
from implicit_cover.tables.table import Cover, Table, content_of

if TYPE_CHECKING:
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.table import ImplicitTable


_SMALL_TABLE = 50_000
"""Entries and columns. Any pass over such a table takes milliseconds."""


def solve(
    table: Table | ImplicitTable | Constraints,
    engine: str = "auto",
    *,
    objective: str = "given",
    count: bool = False,
    cluster: object = None,
    checkpoint: PathLike | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """A cheapest cover, proved unless a limit or a signal stops the run first.

    `objective` is "given", "min-ones" or "min-implicant". With `count`, the result also holds the
    number of optimal covers. `cluster` is a Dask scheduler's address or a `Client`. A stopped run
    goes on from its `checkpoint` file.

    >>> solve(Table.from_clauses([[1, 2], [2, 3], [1, 3]]), engine="branch").cost
    2
    """
    options, budget = configure(settings)
    require_engine(engine)
    if isinstance(table, Table):
        spreading = Spreading(cluster, checkpoint, lambda: (content_of(table), objective))
        return _solve_listed(table, engine, objective, count, options, budget, spreading)
    if cluster is not None or checkpoint is not None:
        require_kind(table, Table, preface="a cluster or a checkpoint takes")

    from implicit_cover.engines.api.constraints import solve_constraints
    from implicit_cover.engines.api.implicit import solve_implicit
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.table import ImplicitTable

    require_given(objective)
    if isinstance(table, Constraints):
        return solve_constraints(table, engine, count, options, budget)
    require_kind(table, Table, ImplicitTable)
    return solve_implicit(table, engine, count, options, budget)


def _solve_listed(
    table: Table,
    engine: str,
    objective: str,
    count: bool,
    options: Options,
    budget: Budget,
    spreading: Spreading,
) -> Result:
    posed = with_objective(table, objective)
    # Searches count from 0, and negative costs let a cover cost less than the offset.
    least = posed.floor

    outcome = run_search(
        partial(_search, posed, count),
        engine,
        options,
        budget,
        value=lambda cost: posed.objective_value(cost + least),
        small=len(posed.literals) + posed.column_count <= _SMALL_TABLE and not posed.inequalities,
        spreading=spreading,
    )
    cost = selected = None
    if (cover := outcome.search.best) is not None:
        selected = posed.names_in(cover)
        with blaming_the_engine():
            cost = checked_cost(posed, cover) - least
            if objective == "min-implicant":
                check_implicant(table, selected)
    result = counted_result(outcome, count, cost, selected)
    if cover is not None and (values := posed.values_in(cover)):
        result = replace(result, values=values)
    return result.as_maximum() if posed.maximize else result


def _search(
    table: Table, count: bool, engine: str, options: Options, search: Search[Cover]
) -> None:
    rows = table.row_count + len(table.inequalities)
    search.note(**table.notes, rows=rows, columns=table.column_count)
    least = table.floor
    from_zero = replace(table, offset=table.offset - least) if least else table
    search_table(from_zero, engine, options, search)
    if count:
        move_to_worker()
        from implicit_cover.engines.api.enumeration import count_optima

        search.note(phase="count")
        feasible = search.best is not None
        search.keep(
            Count(count_optima(table, int(search.upper) + least, options) if feasible else 0)
        )
