"""The search among the codes of one length."""

import math
from collections.abc import Callable, Sequence
from itertools import chain

from implicit_cover._native.encoder import annealer_for
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.encoding.bounds import all_assignments
from implicit_cover.encoding.covers import exact_search, quick_cover
from implicit_cover.encoding.function import Encoded, encoded_function
from implicit_cover.encoding.request import Request
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic.quick import minimizer_of

_HOT, _COLD = 0.02, 0.001
"""The share of the moves that add terms, at the start and at the end of a round."""
_SLICE_WORK = 0.02
_FEWEST_SLICES = 10
_TRIES_PER_TERM = 20
_WORK_PER_ROW, _WORK_PER_EXACT_ROW = 4e-6, 1e-4
"""What it takes to set up each minimizer, which they do not count themselves."""


class LengthSearch:
    """Give it codes with `try_codes` first. `found` gets each better answer, and its engine."""

    best: Encoded

    def __init__(
        self,
        machine: Machine,
        request: Request,
        options: Options,
        found: Callable[[Encoded, str], None],
        search: Search[Encoded],
    ) -> None:
        self._machine, self._request, self._options = machine, request, options
        self._found, self._search, self._spend = found, search, search.spend
        self.size = math.inf
        self.is_proved = False
        """No codes of this length have a smaller cover."""
        self._untried = all_assignments(len(machine.states), request)
        sizes = len(machine.states), machine.inputs.width, machine.outputs.width, request.bits
        self._annealer = annealer_for(
            *sizes, machine.transitions, list(request.pinned), options.seed
        )

    def take(self, answer: Encoded, engine: str) -> None:
        if len(answer.terms) < self.size:
            self.best, self.size = answer, len(answer.terms)
            self._found(answer, engine)

    def try_codes(self, codes: Sequence[str], engine: str) -> None:
        codes = self._request.obeying(codes)
        terms = quick_cover(encoded_function(self._machine, codes), self._spend)
        self.take(Encoded(codes, terms), engine)

    def anneal(self, work: float) -> None:
        """Heat the best codes, cool them, and let the general minimizer go over the result."""
        if (annealer := self._annealer) is None:
            self._spend(work)
            return
        annealer.adopt(*self.best)
        slices = max(int(work / _SLICE_WORK), _FEWEST_SLICES)
        for done in range(slices):
            spent = annealer.run(work / slices, _HOT * (_COLD / _HOT) ** (done / (slices - 1)))
            if annealer.best_size < self.size:
                self.take(Encoded(*annealer.best()), "annealing")
            self._spend(spent)
        codes, terms = annealer.best()
        terms_left = quick_cover(encoded_function(self._machine, codes), self._spend, terms)
        self.take(Encoded(codes, terms_left), "quick")

    def minimize_exactly(self, codes: Sequence[str], engine: str, work: float) -> bool:
        """Tells whether it is proved that these codes beat the best no longer."""
        function = encoded_function(self._machine, codes)
        exact = exact_search(function, int(self.size), engine, self._options, work, self._search)
        if exact.best:
            self.take(Encoded(codes, exact.best.terms), exact.finder)
        return exact.closed

    def try_all(self, engine: str, work: float) -> None:
        """Go on through all codes for about this much work, if there are few enough of them."""
        rows, left = len(self._machine.transitions), work
        for codes in self._untried or ():
            minimizer = minimizer_of(encoded_function(self._machine, codes))
            minimizer.descend(None, 0)
            self.take(Encoded(codes, minimizer.terms()), "enumeration")
            spent = _WORK_PER_ROW * rows
            tries = (0, minimizer.size, _TRIES_PER_TERM * minimizer.size)
            if all(minimizer.bound(None, count) < self.size for count in tries):
                spent += _WORK_PER_EXACT_ROW * rows
                if not self.minimize_exactly(codes, engine, work):
                    self._untried = chain([codes], self._untried or ())
                    return
            self._spend(spent := spent + minimizer.work)
            if (left := left - spent) < 0:
                return
        self.is_proved = self._untried is not None
