"""`solve` for a listed table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from implicit_cover.base.budget import Budget, configure
from implicit_cover.base.costs import Cost
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.api import steering
from implicit_cover.engines.api.counted import Count, counted_result
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.registry import require_engine
from implicit_cover.engines.running import Spreading, run_search
from implicit_cover.files.text import PathLike
from implicit_cover.runtime.outcome import Outcome
from implicit_cover.runtime.supervisor import blaming_the_engine, move_to_worker
from implicit_cover.tables.checker import checked_cost
from implicit_cover.tables.objectives import check_implicant, with_objective
from implicit_cover.tables.table import Cover, Table, content_of, with_rows

Lazy = Callable[[list[Any]], object]
Route = Callable[[str, Options, Search[Cover]], None]
"""Closes the search with an engine. Costs count from the table's floor."""

_SMALL_TABLE = 50_000
"""Entries and columns. Any pass over such a table takes milliseconds."""
_STAYING_TABLE = 1_000_000
"""Here a pass takes a tenth of a second, which is worth it if what is learnt then lasts."""


class ProofNotWritten(OSError):
    """It has the `result` all the same, which may have taken hours."""

    def __init__(self, cause: OSError, result: Result) -> None:
        super().__init__(cause.errno, cause.strerror, cause.filename)
        self.result = result


@dataclass(frozen=True)
class Question:
    """The keywords of `solve` that say what is asked."""

    objective: str = "given"
    count: bool = False
    start: Iterable[Any] | None = None
    force: Iterable[Any] = ()
    forbid: Iterable[Any] = ()
    lazy: Lazy | None = None
    gap: Cost = 0
    cluster: object = None
    checkpoint: PathLike | None = None
    proof: PathLike | None = None

    @property
    def takes_the_whole_table(self) -> bool:
        return self.count or self.cluster is not None or self.checkpoint is not None

    def configured(self, engine: str, settings: Any) -> tuple[Options, Budget]:
        options, budget = configure(settings)
        require_engine(engine)
        return options, budget.stopping_at(self.gap)


def solve_listed(
    table: Table,
    engine: str,
    question: Question,
    settings: Any,
    go_on: Callable[..., Outcome[Cover]] | None = None,
) -> Result:
    """A `Solver` gives the way to `go_on` from its last call, which not every question allows."""
    options, budget = question.configured(engine, settings)
    posed = with_objective(table, question.objective)
    if fixed := steering.fixed_rows(posed, question.force, question.forbid):
        posed = with_rows(posed, fixed)
    start, flaw = steering.start_of(posed, question.start)
    run, failure = partial(_run, posed, start, engine, options, budget), None
    if question.proof is not None:
        if question.takes_the_whole_table or question.lazy is not None:
            raise InputError("a proof goes with none of count, lazy, cluster and checkpoint")
        from implicit_cover.engines.proofs.file import ProofFile

        with ProofFile(question.proof, posed, engine) as file:
            outcome = run(file.search, flaw)
            try:
                file.conclude(outcome.search)
            except OSError as error:
                failure = error
    elif question.lazy is not None:
        if question.takes_the_whole_table:
            raise InputError("lazy rows go with none of count, cluster and checkpoint")
        from implicit_cover.engines.api.lazy import run_lazily

        outcome = run_lazily(question.lazy, posed, start, flaw, partial(run, stays=True))
    elif go_on and question.objective == "given" and not question.takes_the_whole_table:
        literals = [row.literals[0] for row in fixed]
        outcome = go_on(posed, start, literals, partial(run, flaw=flaw, stays=True))
    else:
        spreading = Spreading(
            question.cluster,
            question.checkpoint,
            lambda: (content_of(with_rows(table, fixed)), question.objective),
        )
        outcome = run(partial(_search, posed, question.count, start), flaw, spreading=spreading)
    result = _checked_result(posed, outcome, question.count)
    if question.objective == "min-implicant" and result.selected is not None:
        with blaming_the_engine():
            check_implicant(table, result.selected)
    if failure:
        raise ProofNotWritten(failure, result)
    return result


def _run(
    table: Table,
    start: Cover,
    engine: str,
    options: Options,
    budget: Budget,
    route: Route,
    flaw: str | None,
    *,
    stays: bool = False,
    spreading: Spreading | None = None,
) -> Outcome[Cover]:
    """The outcome is never worse than the start, unless that has a `flaw`."""
    least = table.floor  # Searches count from 0, and a cover may cost less than the offset.
    first = Found(table.cost_of(start) - least, start, "start") if start and not flaw else None
    size = len(table.literals) + table.column_count
    terms = sum(len(each.literals) for each in table.inequalities)
    outcome = run_search(
        partial(_from_the_start, route, table, first),
        engine,
        options,
        budget,
        value=lambda cost: table.objective_value(cost + least),
        small=size + terms <= _STAYING_TABLE if stays else size <= _SMALL_TABLE and not terms,
        stays=stays,
        spreading=spreading,
    )
    search = outcome.search
    if first:
        search.accept(first)  # A limit may have come before the job began.
    elif flaw:
        search.remark(f"the start is no cover, so it served only as a hint: {flaw}")
    if search.closer == "start":
        search.closer = "branch" if engine == "auto" else engine
    return outcome


def _checked_result(table: Table, outcome: Outcome[Cover], count: bool) -> Result:
    cost = selected = None
    if (cover := outcome.search.best) is not None:
        selected = table.names_in(cover)
        with blaming_the_engine():
            cost = checked_cost(table, cover) - table.floor
    result = counted_result(outcome, count, cost, selected)
    if cover is not None and (values := table.values_in(cover)):
        result = replace(result, values=values)
    return result.as_maximum() if table.maximize else result


def _from_the_start(
    route: Route,
    table: Table,
    first: Found | None,
    engine: str,
    options: Options,
    search: Search[Cover],
) -> None:
    rows = table.row_count + len(table.inequalities)
    search.note(**table.notes, rows=rows, columns=table.column_count)
    if first:
        search.accept(first)
    route(engine, options, search)


def _search(
    table: Table, count: bool, hint: Cover, engine: str, options: Options, search: Search[Cover]
) -> None:
    from_zero = table.from_its_floor()
    if hint:
        steering.search_near(from_zero, hint, options, search)
    search_table(from_zero, engine, options, search)
    if count:
        move_to_worker()
        from implicit_cover.engines.api.enumeration import count_optima

        search.note(phase="count")
        feasible = search.best is not None
        search.keep(Count(count_optima(from_zero, int(search.upper), options) if feasible else 0))
