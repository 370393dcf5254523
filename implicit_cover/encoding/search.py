"""The search for codes: starts from symbolic minimization, then ever longer rounds of annealing."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.encoding.bounds import counting_bound, output_bound
from implicit_cover.encoding.dichotomies import codes_meeting_all, codes_of_length
from implicit_cover.encoding.function import (
    Encoded,
    area_per_term,
    encoded_function,
    with_merged_rows,
)
from implicit_cover.encoding.length import LengthSearch
from implicit_cover.encoding.request import Request, shifted, styled
from implicit_cover.encoding.symbolic import Constraints, constraint_sets, is_small_enough
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic import search as logic
from implicit_cover.logic.quick import Cover

USUAL_SECONDS = 10.0
"""A run ends by itself in about this time, unless its limit is longer."""

_ROUNDS = (0.02, 0.06, 0.2, 0.6, 1.5, 3.0)
"""The work of each. With the starts and the exact search, they fill the usual time."""
_SETTLED = 15
"""Rounds over this many times as long as the last one that gained anything are left out."""
_OPENING_WORK = 1.0
_PROOF_SHARE = 0.75
"""The work for trying all codes, where there are few, relative to that of a round."""
_EXACT_WORK = 0.5
_FIXED_CODES_WORK = 5.0
_FIXED_CODES_NODES = 2_000_000
_MOST_STATES_TO_COVER = 64
"""The table of the seed dichotomies grows with the cube of the states."""
_RIVAL_LENGTHS = 3


class TermBound(NamedTuple):
    """No codes of any length have a cover with fewer terms."""

    terms: int


def search_codes(
    machine: Machine, request: Request, engine: str, options: Options, search: Search[Encoded]
) -> None:
    """The cost is the number of terms, or the area if the request says so."""

    def run(seed: int, _: None, options: Options, own: Search[Encoded]) -> None:
        CodeSearch(machine, request, engine, replace(options, seed=seed), own).run()

    if len(request.pinned) == len(machine.states):
        codes = [request.pinned[at] for at in range(len(machine.states))]
        _minimize(machine, codes, engine, options, search)
    else:
        seeds = range(options.seed, options.seed + options.threads)
        run_schedule(
            [Role("annealing", partial(run, at)) for at in seeds], None, "auto", options, search
        )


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


class CodeSearch:
    def __init__(
        self,
        machine: Machine,
        request: Request,
        engine: str,
        options: Options,
        search: Search[Encoded],
    ) -> None:
        self._machine = with_merged_rows(machine, search.spend)
        self._request, self._engine, self._options, self._search = request, engine, options, search
        self._random = Random(options.seed)
        self._lengths: dict[int, LengthSearch] = {}
        self._bound = counting_bound(machine)

    def run(self) -> None:
        search = self._search
        self.start()
        search.note(phase="bound")
        with search.attempt(work=_OPENING_WORK) as attempt:
            self._bound = max(self._bound, output_bound(self._machine, self._options, attempt))
        self._prove("outputs")
        search.note(phase="annealing")
        fruitful = _ROUNDS[2]
        for work in _ROUNDS:
            before = self._least_cost()
            if work <= _SETTLED * fruitful and self._plays("annealing"):
                self.anneal(work)
            if self._least_cost() < before:
                fruitful = max(fruitful, work)
            self._try_all(work)
        self._finish_exactly()
        for work in self._further_rounds():
            before = self._least_cost()
            self.anneal(work)
            self._try_all(work)
            if self._least_cost() < before:
                self._finish_exactly()

    def start(self) -> None:
        """Try the usual codes, and those that the symbolic covers ask for."""
        search, machine, bits = self._search, self._machine, self._request.bits
        search.note(phase="symbolic")
        self._prove("counting")
        first, states = self._of_length(bits), len(machine.states)
        first.try_codes(styled("binary", states, bits), "quick")
        own = [machine.codes[state] for state in machine.states if state in machine.codes]
        if len(own) == states:
            self._try_codes(own, "input")
        if bits >= states:
            self._try_codes(styled("one-hot", states, states), "quick")
        if is_small_enough(machine) and machine.transitions:
            with search.attempt(work=_OPENING_WORK) as attempt:
                for constraints in constraint_sets(machine, attempt.spend):
                    self._try_constraints(constraints, attempt)

    def anneal(self, work: float) -> None:
        """One round. When the area counts, the most promising lengths share it."""
        if self._request.by_area:
            self._lengthen(min(self._lengths, key=self._cost_of))
        ranked = sorted(self._lengths, key=self._cost_of)
        rivals = [bits for bits in ranked if not self._lengths[bits].is_proved][:_RIVAL_LENGTHS]
        for rank, bits in enumerate(rivals, 1):  # Each gets half of what the better ones leave.
            self._lengths[bits].anneal(work / 2 ** min(rank, len(rivals) - 1))

    def _plays(self, own_engine: str) -> bool:
        """An engine for tables is named for the exact minimizer alone, and rules out no other."""
        return self._engine == own_engine or takes(self._engine, Takes.TABLES)

    def _try_constraints(self, constraints: Constraints, search: Search[Encoded]) -> None:
        machine, bits = self._machine, self._request.bits
        codes = codes_of_length(constraints, bits, self._random, search)
        if not any(constraints.above):  # The state with the code 0 needs no terms.
            busiest = Counter(row.target for row in machine.transitions).most_common(1)[0][0]
            codes = shifted(codes, busiest, "0" * bits)
        self._try_codes(codes, "dichotomies")
        if len(machine.states) <= _MOST_STATES_TO_COVER:
            codes = codes_meeting_all(constraints, self._random, self._options, search)
            self._try_codes(codes, "dichotomies")

    def _try_codes(self, codes: Sequence[str], engine: str) -> None:
        """Short codes are padded, and long ones are of use only if the area counts."""
        padded = [code.ljust(self._request.bits, "0") for code in codes]
        if len(padded[0]) == self._request.bits or self._request.by_area:
            self._of_length(len(padded[0])).try_codes(padded, engine)

    def _lengthen(self, bits: int) -> None:
        """One more bit that is always 0 changes no term, and gives annealing room."""
        codes, terms = self._lengths[bits].best
        longer = [(cube + "-", values[:bits] + "0" + values[bits:]) for cube, values in terms]
        self._of_length(bits + 1).take(Encoded([code + "0" for code in codes], longer), "annealing")

    def _of_length(self, bits: int) -> LengthSearch:
        def found(answer: Encoded, engine: str) -> None:
            self._search.accept(Found(self._cost(bits, len(answer.terms)), answer, engine))

        if bits not in self._lengths:
            request = replace(self._request, bits=bits)
            self._lengths[bits] = LengthSearch(
                self._machine, request, self._options, found, self._search
            )
        return self._lengths[bits]

    def _cost(self, bits: int, terms: int) -> int:
        return terms * area_per_term(self._machine, bits) if self._request.by_area else terms

    def _cost_of(self, bits: int) -> int:
        return self._cost(bits, len(self._lengths[bits].best.terms))

    def _least_cost(self) -> int:
        return min(map(self._cost_of, self._lengths))

    def _first_open_length(self) -> int:
        lengths = count(self._request.bits)
        return next(
            at for at in lengths if at not in self._lengths or not self._lengths[at].is_proved
        )

    def _prove(self, engine: str) -> None:
        """A length that is proved has nothing below the best answer, so only the others count."""
        bits = self._first_open_length()
        is_done = bits > self._request.bits and not self._request.by_area
        self._search.keep(TermBound(self._bound))
        self._search.accept(Proved(math.inf if is_done else self._cost(bits, self._bound), engine))
        self._search.spend(0)

    def _try_all(self, work: float) -> None:
        if self._plays("enumeration") and (length := self._lengths.get(self._first_open_length())):
            length.try_all(self._engine, _PROOF_SHARE * work)
            self._prove("enumeration")

    def _finish_exactly(self) -> None:
        length = self._lengths[min(self._lengths, key=self._cost_of)]
        length.minimize_exactly(length.best.codes, self._engine, _EXACT_WORK)

    def _further_rounds(self) -> Iterator[float]:
        """They grow and then shrink, so that the limit cuts no long one off while it is hot."""
        done = sum(_ROUNDS)
        while _runs_to_the_limit(self._options) and self._plays("annealing"):
            work = max(min(done, (self._options.seconds - done) / 2), _ROUNDS[-2])
            done += work
            yield work
