"""The search for codes: a bound for all, annealing, and a try of each where they are few."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Proved, Search
from implicit_cover.encoding.annealing import Case, anneal, try_usual_codes
from implicit_cover.encoding.bounds import all_assignments, counting_bound, output_bound
from implicit_cover.encoding.function import Encoded, encoded_function, with_merged_rows
from implicit_cover.encoding.request import Request
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic import search as logic
from implicit_cover.logic.quick import Cover, minimizer_of

USUAL_SECONDS = 10.0
"""A run ends by itself in about this time, unless its limit is longer."""

_ROUNDS = (0.02, 0.06, 0.2, 0.6, 1.5, 3.0)
"""The work of each. With the bounds and the exact search, they fill the usual time."""
_SETTLED = 15
"""Rounds over this many times as long as the last one that gained anything are left out."""
_BOUND_WORK, _EXACT_WORK = 1.0, 0.5
_PROOF_SHARE = 0.75
"""The work for trying all codes, where there are few, relative to that of annealing."""
_TRIES_PER_TERM = 20
_WORK_PER_ROW, _WORK_PER_EXACT_ROW = 4e-6, 1e-4
"""What it takes to set up each minimizer, which they do not count themselves."""
_FIXED_CODES_WORK = 5.0
_FIXED_CODES_NODES = 2_000_000


class TermBound(NamedTuple):
    """No codes of any length have a cover with fewer terms."""

    terms: int


def search_codes(
    machine: Machine, request: Request, engine: str, options: Options, search: Search[Encoded]
) -> None:
    """The cost is the number of terms, or the area if the request says so."""
    if len(request.pinned) == len(machine.states):
        codes = [request.pinned[at] for at in range(len(machine.states))]
        _minimize(machine, codes, engine, options, search)
        return
    case, bound = (
        Case(with_merged_rows(machine, search.spend), request, engine),
        counting_bound(machine),
    )
    search.note(phase="bound")
    search.accept(Proved(bound * case.term_cost(request.bits), "counting"))
    try_usual_codes(case, search)
    with search.attempt("outputs", _BOUND_WORK) as attempt:
        bound = max(bound, output_bound(case.machine, options, attempt))
        attempt.keep(TermBound(bound))
        attempt.prove(bound * case.term_cost(request.bits))
    search.note(phase="annealing")
    seconds = options.seconds if _runs_to_the_limit(options) else sum(_ROUNDS)
    seeds = range(options.seed, options.seed + options.threads)
    schedule = [
        Role("annealing", _anneal_briefly).trying(),
        Role("enumeration", partial(_try_all, bound)).trying(_PROOF_SHARE * seconds),
        *(Role("annealing", partial(_anneal, seed)) for seed in seeds),
    ]
    # An engine for tables is named for the exact minimizer alone, and rules out no other.
    run_schedule(schedule, case, "auto" if takes(engine, Takes.TABLES) else engine, options, search)


def _runs_to_the_limit(options: Options) -> bool:
    return (options.seconds or 0) > USUAL_SECONDS


def _minimize(
    machine: Machine, codes: Sequence[str], engine: str, options: Options, search: Search[Encoded]
) -> None:
    """With all codes given, this is the job of `pla`."""

    def lift(cover: Cover) -> Encoded:
        return Encoded(codes, cover.terms)

    work = math.inf
    if not _runs_to_the_limit(options):
        nodes = min(options.node_budget, _FIXED_CODES_NODES)
        options, work = replace(options, node_budget=nodes, seconds=None), _FIXED_CODES_WORK
    with suppress(TooLarge), search.part(lift, work=work) as part:
        logic.search_function(encoded_function(machine, codes), engine, options, part)
    if independent := search.kept(logic.Independent):
        search.accept(Proved(independent.points, "quick"))


def _anneal_briefly(case: Case, options: Options, search: Search[Encoded]) -> None:
    """A good cover lets most codes be ruled out at a glance."""
    anneal(case, _ROUNDS[:2], options.seed, search)


def _anneal(seed: int, case: Case, options: Options, search: Search[Encoded]) -> None:
    def finish_exactly() -> None:
        assert search.best is not None
        case.minimize_exactly(search.best.codes, _EXACT_WORK, options, search)

    def rounds() -> Iterator[float]:
        fruitful = _ROUNDS[2]
        for work in _ROUNDS[2:]:
            before = search.upper
            if work <= _SETTLED * fruitful:
                yield work
            fruitful = work if search.upper < before else fruitful
        finish_exactly()
        # The further ones grow and then shrink, so that the limit cuts no long one off while hot.
        done = sum(_ROUNDS)
        while _runs_to_the_limit(options):
            before, work = search.upper, max(min(done, (options.seconds - done) / 2), _ROUNDS[-2])
            yield work
            done += work
            if search.upper < before:
                finish_exactly()

    anneal(case, rounds(), seed, search)


def _try_all(bound: int, case: Case, options: Options, search: Search[Encoded]) -> None:
    """Go through all codes of each length that has few enough. None need under `bound` terms."""
    rows = len(case.machine.transitions)
    for bits in count(case.request.bits):
        every = all_assignments(len(case.machine.states), replace(case.request, bits=bits))
        if every is None:
            return
        for codes in every:
            minimizer = minimizer_of(encoded_function(case.machine, codes))
            minimizer.descend(None, 0)
            case.offer(Encoded(codes, minimizer.terms()), "enumeration", search)
            tries = (0, minimizer.size, _TRIES_PER_TERM * minimizer.size)
            if all(minimizer.bound(None, at) < case.terms_to_beat(bits, search) for at in tries):
                search.spend(_WORK_PER_EXACT_ROW * rows)
                if not case.minimize_exactly(codes, _FIXED_CODES_WORK, options, search):
                    return
            search.spend(_WORK_PER_ROW * rows + minimizer.work)
        search.prove(bound * case.term_cost(bits + 1) if case.request.by_area else math.inf)
        search.spend(0)
