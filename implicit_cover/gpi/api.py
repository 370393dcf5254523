"""`select`: from a machine to a checked cheapest cover by its GPIs."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.errors import InputError, Stopped, WrongAnswer, require_kind
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.encoding.answer import checked_cover, symbol_stats
from implicit_cover.encoding.covers import minimize_under_codes
from implicit_cover.encoding.function import Encoded, is_small_enough
from implicit_cover.encoding.request import require_bits
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.running import Spreading, run_search
from implicit_cover.files.text import PathLike
from implicit_cover.fsm.codes import fewest_bits
from implicit_cover.fsm.machine import Machine
from implicit_cover.gpi.chart import chart_of
from implicit_cover.gpi.checker import check_selection
from implicit_cover.gpi.code_bits import words_of
from implicit_cover.gpi.encoding import Coded, terms_of
from implicit_cover.gpi.implicant import GPI
from implicit_cover.gpi.problem import Choice, Costs, Problem, pose
from implicit_cover.gpi.search import offer_greedy_cover, search_gpis
from implicit_cover.logic.chart import within_budget
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.optima import optimal_cubes
from implicit_cover.runtime.supervisor import blaming_the_engine, stream, supervise

_SPARED_SECONDS = 0.15
"""The minimization after the search ends this long before the answer is due."""


@dataclass(frozen=True, kw_only=True)
class Selection(Result):
    """`selected` lists the GPIs. An encodeable selection also has `codes` and `cover`.

    >>> select(Machine.from_rows([("1", "a", "a", "1")])).selected
    [GPI(inputs='-', states=('a',), next_states=('a',), outputs='1')]
    """

    codes: Mapping[Hashable, str] | None = field(default=None, repr=False)
    cover: LogicFunction | None = field(default=None, repr=False)
    """The encoded logic, with one term for each GPI. If no selection is known that has codes of the
    given length, this and `codes` are the encoder's."""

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
    bits: int | None = None,
    costs: Costs | None = None,
    force: Choice = (),
    forbid: Choice = (),
    cluster: object = None,
    checkpoint: PathLike | None = None,
    **settings: Unpack[Settings],
) -> Selection:
    """A cheapest set of GPIs that covers the machine, or with `encodeable`, one that has codes.

    `costs` is a dict or a function, and a GPI that it does not name costs 1. `force` and `forbid`
    list GPIs, or are functions that tell them. `bits` is the length that the codes must have.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> result = select(toggle, encodeable=True)
    >>> result.status, result.cost, sorted(result.codes.values())
    ('optimal', 2, ['0', '1'])
    """
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.GPIS)
    if bits is not None:
        require_bits(require_kind(machine, Machine), bits)
        if not encodeable:
            raise InputError("only an encodeable selection has codes, and so a number of bits")
    try:
        problem = pose(machine, costs, force, forbid, budget)
    except Stopped as stop:
        return Selection.unknown(engine, budget.elapsed, str(stop))
    problem = replace(problem, encodeable=encodeable, bits=bits)

    def question() -> object:
        chosen = sorted(problem.costs.items()), sorted(problem.forced), sorted(problem.forbidden)
        return machine.transitions, chosen, encodeable, bits

    job, spreading = partial(search_gpis, problem), Spreading(cluster, checkpoint, question)
    outcome = run_search(job, engine, options, budget, value=problem.value, spreading=spreading)
    search = outcome.search
    if search.best is None and not search.closed and is_small_enough(machine):
        offer_greedy_cover(problem, search)
    search.stats.update(symbol_stats(machine))
    if (best := search.best) is None:
        return outcome.result(Selection, None, **_of_the_encoder(machine, search))
    cubes = best.cubes if encodeable else best
    selected, cost = _checked(problem, cubes), problem.cost_of(cubes)
    if not encodeable:
        return outcome.result(Selection, cost, selected=selected)
    found = (search.kept(Coded) or best).codes
    words = [word.ljust(bits or 0, "0") for word in words_of(found.bits, len(machine.states))]
    codes = dict(zip(machine.states, words, strict=True))
    cover = checked_cover(machine, Encoded(words, terms_of(machine, selected, codes)))
    is_least = len(words[0]) == fewest_bits(len(words))
    is_shortest = is_least or (found.shortest and len(found.bits) == len(words[0]))
    terms = _terms_left(machine, Encoded(words, cover.terms), search, budget)
    search.note(code_bits=len(words[0]), shortest_codes=is_shortest, product_terms=terms)
    return outcome.result(Selection, cost, selected=selected, codes=codes, cover=cover)


def _terms_left(machine: Machine, encoded: Encoded, search: Search[Any], budget: Budget) -> int:
    """After minimization, for as long as the limits allow."""
    limits = budget.for_the_answer(search.stats.get("stopped"))
    limits = replace(limits, seconds=max(limits.seconds - _SPARED_SECONDS, 0))
    job = partial(minimize_under_codes, machine, encoded)
    terms = supervise(job, limits, "quick", small=is_small_enough(machine)).search.best
    if terms is None:
        return sum("1" in outputs for _, outputs in encoded.terms)
    return len(checked_cover(machine, Encoded(encoded.codes, terms)).terms)


def _of_the_encoder(machine: Machine, search: Search[Any]) -> dict[str, Any]:
    """Short codes may leave no room for the groups of whole GPIs, but smaller terms always fit."""
    if (encoded := search.kept(Encoded)) is None:
        return {}
    codes = dict(zip(machine.states, encoded.codes, strict=True))
    cover = checked_cover(machine, encoded)
    search.note(code_bits=len(encoded.codes[0]), product_terms=len(cover.terms))
    search.remark("no selection of GPIs with codes this short is known; the codes are from encode")
    return {"codes": codes, "cover": cover}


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

    `costs`, `force` and `forbid` are as for `select`.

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


def _checked(problem: Problem, cubes: Sequence[str]) -> list[GPI]:
    selected = list(map(problem.layout.gpi_of, sorted(cubes)))
    with blaming_the_engine():
        if problem.forbidden.intersection(cubes) or set(problem.forced).difference(cubes):
            raise WrongAnswer("it has a forbidden GPI, or lacks a forced one")
        check_selection(problem.layout.machine, selected)
    return selected
