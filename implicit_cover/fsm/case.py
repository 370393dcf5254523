"""States that are to be merged, as the searches see them: perhaps on only some of the inputs.

What holds for all inputs holds for these, so bounds carry over. Each cover is tried on the real
transitions, and the inputs that break it are added.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from implicit_cover.base.search import Search
from implicit_cover.fsm.behaviour import Behaviour

Cover = Sequence[Collection[int]]

_MOST_CLAUSES = 30_000_000


class Clique(NamedTuple):
    """States of which no two can be merged."""

    states: list[int]


class Case(ABC):
    originals: Sequence[int]
    """An old state for each, since equivalent ones may have been merged."""
    required: Sequence[int]
    """The states that every cover holds."""
    incompatible: tuple[int, ...]
    clique: list[int]
    is_listed = False
    """The behaviour has all the inputs, so each cover that is closed under it holds."""
    work = 0.0
    """What it takes to try a cover."""

    @abstractmethod
    def behaviour(self, search: Search[Any]) -> Behaviour:
        """On the inputs so far. If those have raised the bound, the search is told."""

    @abstractmethod
    def offer(self, cover: Cover, search: Search[Any]) -> Iterable[str]:
        """Offer the cover if it is closed. Else give inputs that break it."""

    @abstractmethod
    def learn(self, minterm: str, cover: Cover) -> None:
        """Let the behaviour rule out what this input breaks in the cover."""

    @property
    def fits_a_formula(self) -> bool:
        return len(self.clique) * len(self.originals) ** 2 < _MOST_CLAUSES


def bound_by(clique: Sequence[int], originals: Sequence[int], search: Search[Any]) -> None:
    with search.attempt("clique") as attempt:
        attempt.keep(Clique([originals[state] for state in clique]))
        attempt.prove(len(clique))
        if len(clique) == len(originals):
            attempt.offer(len(clique), [(state,) for state in clique])
