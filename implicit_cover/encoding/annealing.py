"""Good codes, without a proof: the usual ones first, and then ever longer rounds of annealing."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from implicit_cover._native.encoder import Annealer
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.encoding.bounds import counting_bound
from implicit_cover.encoding.covers import exact_search, quick_cover
from implicit_cover.encoding.function import (
    Encoded,
    Terms,
    area_per_term,
    encoded_function,
    with_merged_rows,
)
from implicit_cover.encoding.request import Request, styled
from implicit_cover.fsm.machine import Machine

_HOT, _COLD = 0.02, 0.001
"""The share of the moves that add terms, at the start and at the end of a round."""
_SLICE_WORK = 0.02
_FEWEST_SLICES = 10
_RIVAL_LENGTHS = 3
_WORK_PER_ROW_AND_STATE = 1e-3


class Case(NamedTuple):
    machine: Machine
    request: Request
    engine: str = "auto"
    """That of the exact minimizer."""

    def term_cost(self, bits: int) -> int:
        return area_per_term(self.machine, bits) if self.request.by_area else 1

    def cost_of(self, answer: Encoded) -> int:
        return len(answer.terms) * self.term_cost(len(answer.codes[0]))

    def offer(self, answer: Encoded, engine: str, search: Search[Encoded]) -> Encoded:
        search.accept(Found(self.cost_of(answer), answer, engine))
        return answer

    def minimize(
        self, codes: Sequence[str], start: Terms | None, search: Search[Encoded]
    ) -> Encoded:
        terms = quick_cover(encoded_function(self.machine, codes), search.spend, start)
        return self.offer(Encoded(codes, terms), "quick", search)

    def terms_to_beat(self, bits: int, search: Search[Encoded]) -> int:
        return -(-int(search.upper) // self.term_cost(bits))

    def minimize_exactly(
        self, codes: Sequence[str], work: float, options: Options, search: Search[Encoded]
    ) -> bool:
        """Tells whether it is proved that these codes beat the best no longer."""
        function, below = (
            encoded_function(self.machine, codes),
            self.terms_to_beat(len(codes[0]), search),
        )
        exact = exact_search(function, below, self.engine, options, work, search)
        if exact.best:
            self.offer(Encoded(codes, exact.best.terms), exact.finder, search)
        return exact.closed


def short_run(machine: Machine, bits: int, seed: int, search: Search[Any]) -> Encoded:
    """Good codes of this length and their cover, for a search on another problem."""
    work = min(_WORK_PER_ROW_AND_STATE * len(machine.transitions) * len(machine.states), 1)
    with search.aside() as own:
        case = Case(with_merged_rows(machine, own.spend), Request(bits, {}))
        own.prove(counting_bound(machine))
        try_usual_codes(case, own)
        anneal(case, (work / 4, 3 * work / 4), seed, own)
    search.spend(0)
    encoded: Encoded | None = own.best
    assert encoded is not None
    return encoded


def try_usual_codes(case: Case, search: Search[Encoded]) -> None:
    """Binary, the machine's own and one-hot. Short ones are padded, and long ones are of use only
    if the area counts."""
    machine, request, states = case.machine, case.request, len(case.machine.states)
    starts = [styled("binary", states, request.bits)]
    if len(machine.codes) == states:
        starts.append([machine.codes[state] for state in machine.states])
    if request.bits >= states:
        starts.append(styled("one-hot", states, states))
    for codes in starts:
        if len(codes[0]) <= request.bits or request.by_area:
            case.minimize(
                request.obeying([at.ljust(request.bits, "0") for at in codes]), None, search
            )


def anneal(case: Case, rounds: Iterable[float], seed: int, search: Search[Encoded]) -> None:
    """`rounds` has the work of each. When the area counts, the most promising lengths share it."""
    by_length: dict[int, Encoded] = {}
    for number, work in enumerate(rounds):
        best = search.best
        assert best is not None
        by_length[len(best.codes[0])] = best
        if case.request.by_area:
            by_length.setdefault(len(best.codes[0]) + 1, _lengthened(best))
        rivals = sorted(by_length.values(), key=case.cost_of)[:_RIVAL_LENGTHS]
        for rank, start in enumerate(rivals, 1):  # Each gets half of what the better ones leave.
            share = work / 2 ** min(rank, len(rivals) - 1)
            found = _round(case, start, share, seed + (number << 32), search)
            by_length[len(found.codes[0])] = found


def _round(case: Case, start: Encoded, work: float, seed: int, search: Search[Encoded]) -> Encoded:
    """Heat the codes, cool them, and let the general minimizer go over the result."""
    machine, bits = case.machine, len(start.codes[0])
    widths, pinned = (machine.inputs.width, machine.outputs.width), list(case.request.pinned)
    annealer = Annealer(*widths, machine.transitions, *start, pinned, seed % 2**64)
    slices = max(int(work / _SLICE_WORK), _FEWEST_SLICES)
    for done in range(slices):
        spent = annealer.run(work / slices, _HOT * (_COLD / _HOT) ** (done / (slices - 1)))
        if annealer.best_size < case.terms_to_beat(bits, search):
            case.offer(Encoded(*annealer.best()), "annealing", search)
        search.spend(spent)
    return case.minimize(*annealer.best(), search)


def _lengthened(answer: Encoded) -> Encoded:
    """One more bit that is always 0 changes no term, and gives annealing room."""
    bits = len(answer.codes[0])
    terms = [(cube + "-", values[:bits] + "0" + values[bits:]) for cube, values in answer.terms]
    return Encoded([code + "0" for code in answer.codes], terms)
