"""The compiled heuristic minimizer, as the engine `quick` and beside the exact search."""

from collections.abc import Sequence
from typing import NamedTuple

from implicit_cover._native.minimizer import Minimizer
from implicit_cover.base.search import Search
from implicit_cover.logic.checker import check_terms
from implicit_cover.logic.function import LogicFunction
from implicit_cover.runtime.supervisor import blaming_the_engine

_FRUITLESS_ROUNDS = 2
_STEPS_PER_TERM = 10
"""With these two, the rounds of expansion and the walk take about equally long."""
_OFFER_WORK_PER_TERM = 2e-5
"""Ten times what it takes to hand a term to another process."""
_CHECKED_FROM_WORK = 0.5
"""A cover that took less than this to find can be checked in the moment after a stop."""
_NARROW_GAP = 0.05


class Cover(NamedTuple):
    """The answer of a search."""

    terms: Sequence[tuple[str, str]]
    complement: frozenset[int]
    """The outputs whose complement the terms give."""


class Checked(NamedTuple):
    """A cover to fall back on, if there is no time to check a better one."""

    cover: Cover


class Leanest(NamedTuple):
    """The cover with the fewest literals so far, among those with the fewest terms."""

    cover: Cover
    is_proved: bool


def minimizer_of(function: LogicFunction, seed: int = 0) -> Minimizer:
    sizes = [*function.sizes, function.outputs.width]
    outputs = list(map(function.characters, range(function.outputs.width)))
    return Minimizer(function.binary, sizes, function.terms, outputs, seed)


class Quick:
    """Offers each better cover, even in the middle of a pass."""

    def __init__(self, function: LogicFunction, seed: int) -> None:
        self.minimizer = minimizer_of(function, seed)
        self.bound = 0
        """Proved, but left to the caller to report."""
        self._function = function
        self._offered_at = 0.0
        self._check_at = _CHECKED_FROM_WORK

    def start(self, search: Search[Cover]) -> None:
        """Find a good cover and a first bound."""
        minimizer, spend = self.minimizer, lambda work: self._spend(work, search)
        minimizer.descend(spend, _FRUITLESS_ROUNDS)
        self._offer(search)
        self.bound = minimizer.bound(spend, 0)
        minimizer.walk(spend, _STEPS_PER_TERM * minimizer.size)
        self._offer(search)

    def take_turn(self, search: Search[Cover]) -> bool:
        """Go on with both for a while, and tell whether either has improved."""
        minimizer, spend = self.minimizer, lambda work: self._spend(work, search)
        before, steps = (minimizer.size, self.bound), _STEPS_PER_TERM * minimizer.size
        search.spend(0)
        minimizer.walk(spend, steps)
        self._offer(search)
        if self.bound >= search.lower:  # Or else the exact search has overtaken it.
            is_narrow = self.bound >= (1 - _NARROW_GAP) * search.upper
            self.bound = minimizer.bound(spend, steps if is_narrow else steps // 8 + 1)
        return (minimizer.size, self.bound) != before

    def _spend(self, work: float, search: Search[Cover]) -> None:
        if self.minimizer.work - self._offered_at > _OFFER_WORK_PER_TERM * self.minimizer.size:
            self._offer(search)
        search.spend(work)

    def _offer(self, search: Search[Cover]) -> None:
        minimizer = self.minimizer
        if not minimizer.has_cover or minimizer.size >= search.upper:
            return
        cover = Cover(minimizer.terms(), self._function.complement)
        search.offer(minimizer.size, cover)
        self._offered_at = minimizer.work
        if minimizer.work >= self._check_at:
            self._check_at = 2 * minimizer.work
            with blaming_the_engine():
                check_terms(self._function, cover.terms, lambda: search.spend(0))
            search.keep(Checked(cover))
