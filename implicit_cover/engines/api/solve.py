"""`solve`: from any table to a checked result."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from implicit_cover.base.budget import Settings
from implicit_cover.base.costs import Cost
from implicit_cover.base.errors import require_kind
from implicit_cover.base.result import Result
from implicit_cover.engines.api.listed import Lazy, Question, solve_listed
from implicit_cover.files.text import PathLike
from implicit_cover.tables.objectives import require_given
from implicit_cover.tables.table import Table

if TYPE_CHECKING:
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.table import ImplicitTable


def solve(
    table: Table | ImplicitTable | Constraints,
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
    """A cheapest cover of the table, proved unless a limit or a signal stops the run first.

    With `count`, the result also holds the number of optimal covers. `start` is a known cover, as
    `selected` gives it, and `force` and `forbid` list columns. `lazy(selected)` returns the rows
    that a cover misses. The run stops once the bound is within the share `gap` of the cost. `proof`
    names a file for a certificate that VeriPB checks.

    >>> solve(Table.from_clauses([[1, 2], [2, 3], [1, 3]]), forbid=[2]).selected
    [1, 3]
    """
    question = Question(
        objective, count, start, force, forbid, lazy, gap, cluster, checkpoint, proof
    )
    if isinstance(table, Table):
        return solve_listed(table, engine, question, settings)
    options, budget = question.configured(engine, settings)
    for keyword in ("start", "force", "forbid", "lazy", "cluster", "checkpoint", "proof"):
        given = getattr(question, keyword)
        if given is not None and (not isinstance(given, tuple | list | set) or given):
            named = "a cluster or a checkpoint" if keyword in ("cluster", "checkpoint") else keyword
            require_kind(table, Table, preface=f"{named} takes")

    from implicit_cover.engines.api.constraints import solve_constraints
    from implicit_cover.engines.api.implicit import solve_implicit
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.table import ImplicitTable

    require_given(objective)
    if isinstance(table, Constraints):
        return solve_constraints(table, engine, count, options, budget)
    require_kind(table, Table, ImplicitTable)
    return solve_implicit(table, engine, count, options, budget)
