"""`select`: from a machine to a checked cheapest cover by its GPIs."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import Stopped, WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import require_engine
from implicit_cover.fsm.machine import Machine
from implicit_cover.gpi.chart import chart_of
from implicit_cover.gpi.checker import check_encoded, check_selection
from implicit_cover.gpi.encoding import encoded_cover
from implicit_cover.gpi.implicant import GPI
from implicit_cover.gpi.problem import Choice, Costs, Problem, pose
from implicit_cover.logic.chart import within_budget
from implicit_cover.logic.core import search_cubes
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.optima import optimal_cubes
from implicit_cover.runtime.supervisor import blaming_the_engine, stream, supervise


@dataclass(frozen=True, kw_only=True)
class Selection(Result):
    """`selected` lists the GPIs. An encodeable selection also has `codes` and `cover`."""

    codes: Mapping[Hashable, str] | None = field(default=None, repr=False)
    cover: LogicFunction | None = field(default=None, repr=False)
    """The encoded logic, with one term for each GPI."""

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        entries = super().to_dict()
        if self.selected is not None:
            entries["selected"] = [
                gpi._asdict()
                | {key: list(map(str, getattr(gpi, key))) for key in ("states", "next_states")}
                for gpi in self.selected
            ]
        if self.codes is not None:
            entries["codes"] = {str(state): code for state, code in self.codes.items()}
        return entries


def select(
    machine: Machine,
    engine: str = "auto",
    *,
    encodeable: bool = False,
    costs: Costs | None = None,
    force: Choice = (),
    forbid: Choice = (),
    **settings: Unpack[Settings],
) -> Selection:
    """A cheapest set of GPIs that covers the machine, or a cheapest one that can be encoded.

    `costs` is a dict or a function, and a GPI that it does not name costs 1. `force` and `forbid`
    list GPIs, or are functions that tell them.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> result = select(toggle, encodeable=True)
    >>> result.status, result.cost, sorted(result.codes.values())
    ('optimal', 2, ['0', '1'])
    """
    options, budget = configure(settings)
    require_engine(engine)
    try:
        problem = pose(machine, costs, force, forbid, budget)
    except Stopped as stop:
        return Selection.unknown(engine, budget.elapsed, str(stop))
    job = partial(_search, problem, engine, encodeable, options)
    outcome = supervise(job, budget, engine, problem.value)
    for key, signals in (("input_symbols", machine.inputs), ("output_symbols", machine.outputs)):
        if signals.symbols:
            outcome.search.stats[key] = signals.legend
    if (best := outcome.search.best) is None:
        return outcome.result(Selection, None)
    cubes = best.cubes if encodeable else best
    selected, cost = _checked(problem, cubes), problem.cost_of(cubes)
    if not encodeable:
        return outcome.result(Selection, cost, selected=selected)
    codes = dict(zip(machine.states, best.codes.words, strict=True))
    cover = encoded_cover(machine, selected, codes)
    with blaming_the_engine():
        check_encoded(machine, codes, cover)
    outcome.search.note(code_bits=len(best.codes.words[0]), shortest_codes=best.codes.shortest)
    return outcome.result(Selection, cost, selected=selected, codes=codes, cover=cover)


def optimal_selections(
    machine: Machine,
    engine: str = "auto",
    *,
    costs: Costs | None = None,
    force: Choice = (),
    forbid: Choice = (),
    **settings: Unpack[Settings],
) -> Iterator[list[GPI]]:
    """Each cheapest cover once, encodeable or not. Raises `Stopped` at a limit.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> [list(map(str, selection)) for selection in optimal_selections(toggle)]
    [['- {a} {b} 0', '- {b} {a} 1']]
    """
    options, budget = configure(settings)
    require_engine(engine)
    problem = pose(machine, costs, force, forbid, budget)

    def selections() -> Iterator[list[GPI]]:
        with within_budget(problem.layout.order, options) as diagrams:
            chart = chart_of(problem.layout, diagrams)
            if (table := problem.table(chart, replace(options, reduce=True))) is not None:
                for cubes in optimal_cubes(table, engine, options):
                    yield _checked(problem, problem.with_forced(cubes))

    return stream(selections, budget)


def _search(
    problem: Problem, engine: str, encodeable: bool, options: Options, search: Search[Any]
) -> None:
    search.note(phase="primes")
    with within_budget(problem.layout.order, options) as diagrams:
        chart = chart_of(problem.layout, diagrams)
        search.note(rows=diagrams.count(chart.rows), columns=diagrams.count(chart.primes))
        search.note(phase="reduce")
        if (table := problem.table(chart, options)) is None:
            search.close()
        elif encodeable:
            from implicit_cover.gpi.encodeable import EncodeableSearch

            EncodeableSearch(problem, chart, engine, options, search).run(table)
        else:
            with search.part(problem.with_forced, problem.cost_of(problem.forced)) as part:
                search_cubes(table, engine, options, part)


def _checked(problem: Problem, cubes: Sequence[str]) -> list[GPI]:
    selected = list(map(problem.layout.gpi_of, sorted(cubes)))
    with blaming_the_engine():
        if problem.forbidden.intersection(cubes) or set(problem.forced).difference(cubes):
            raise WrongAnswer("it has a forbidden GPI, or lacks a forced one")
        check_selection(problem.layout.machine, selected)
    return selected
