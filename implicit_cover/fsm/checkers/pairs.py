"""A breadth-first walk over pairs of states, which finds a shortest run that tells two apart."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Generic, TypeVar

from implicit_cover.base.errors import InputError
from implicit_cover.fsm.checkers.twins import Twins
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.machine import Machine

Step = TypeVar("Step")

Pair = tuple[int, int]
"""A state of the original, and one of the answer."""

Claims = Mapping[Hashable, Iterable[Hashable]]
"""For states of the answer, those of the original that they are said to realize."""


_NO_STATE_FITS = "no state of the answer fits: "


class PairWalk(ABC, Generic[Step]):
    """It remembers the pairs from which no run fails, so all walks together pass each pair once."""

    def __init__(self) -> None:
        self._proved: set[Pair] = set()
        self.realized: set[int] = set()
        """The first states of those pairs."""

    @abstractmethod
    def steps(self, state: int, other: int) -> Iterator[tuple[Step, Pair | None]]:
        """Each step with the pair that it leads to, or with None if it fails."""

    def failure(self, first: Pair) -> tuple[list[Step], Pair] | None:
        """A shortest run whose last step fails, and the pair that takes that step."""
        if first in self._proved:
            return None
        reached_by: dict[Pair, tuple[Pair, Step] | None] = {first: None}
        waiting = deque([first])
        while waiting:
            pair = last = waiting.popleft()
            for step, following in self.steps(*pair):
                if following is None:
                    run = [step]
                    while arrival := reached_by[pair]:
                        pair, step = arrival
                        run.append(step)
                    return run[::-1], last
                if following not in reached_by and following not in self._proved:
                    reached_by[following] = pair, step
                    waiting.append(following)
        self._proved.update(reached_by)
        self.realized.update(state for state, _ in reached_by)
        return None


class CheckingWalk(PairWalk[Step]):
    """A pair fails where the state of the answer does not realize that of the original."""

    def __init__(self, candidates: Sequence[int]) -> None:
        """Any of the `candidates` may stand for a state of the original."""
        super().__init__()
        self._candidates = candidates

    @abstractmethod
    def require(self, pair: Pair, preface: str = "") -> None:
        """Raise `WrongMachine` if some run from the pair fails."""

    @abstractmethod
    def twins(self) -> Twins:
        """The quick way to find a state of the answer for each of the original."""

    def check(
        self,
        machine: Machine | Controller,
        answer: Machine | Controller,
        keep: str,
        claims: Claims | None,
    ) -> None:
        """Raise `WrongAnswer` unless `answer` realizes every state, or just the reset state."""
        if keep == "reset" or None not in (machine.reset, answer.reset):
            self.require((machine.start, answer.start))
        for pair in _claimed_pairs(machine, answer, claims) if claims else ():
            self.require(pair)
        if keep == "all" and not self.realized.issuperset(range(len(machine.states))):
            self._require_all(len(machine.states), answer.start)

    def _require_all(self, states: int, start: int) -> None:
        """Each of so many states must be realized. A fault is shown from the answer's `start`."""
        twins, are_all = self.twins()
        are_all = cache(are_all)
        for state in range(states):
            if state in self.realized or (
                state in twins and not self.failure((state, twins[state]))
            ):
                continue
            others = () if state not in twins and are_all() else self._candidates
            if all(self.failure((state, other)) for other in others):
                self.require((state, start), _NO_STATE_FITS)


def _claimed_pairs(
    machine: Machine | Controller, answer: Machine | Controller, claims: Claims
) -> Iterator[Pair]:
    ours, theirs = ({name: at for at, name in enumerate(of.states)} for of in (machine, answer))
    for new, olds in claims.items():
        for old in olds:
            if old not in ours or new not in theirs:
                unknown = new if old in ours else old
                raise InputError(f"the machine has no state {unknown!r}")
            yield ours[old], theirs[new]
