"""A breadth-first walk over pairs of states, which finds a shortest run that tells two apart."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Generic, TypeVar

from implicit_cover.base.errors import InputError
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.machine import Machine

Step = TypeVar("Step")

Pair = tuple[int, int]
"""A state of the original, and one of the answer."""

Claims = Mapping[Hashable, Iterable[Hashable]]
"""For states of the answer, those of the original that they are said to realize."""

NO_STATE_FITS = "no state of the answer fits: "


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


def claimed_pairs(
    machine: Machine | Controller, answer: Machine | Controller, keep: str, claims: Claims | None
) -> Iterator[Pair]:
    """The reset states, if both have one or only they matter, and then the pairs of the claims."""
    if keep == "reset" or None not in (machine.reset, answer.reset):
        yield machine.start, answer.start
    if not claims:
        return
    ours, theirs = ({name: at for at, name in enumerate(of.states)} for of in (machine, answer))
    for new, olds in claims.items():
        for old in olds:
            if old not in ours or new not in theirs:
                unknown = new if old in ours else old
                raise InputError(f"the machine has no state {unknown!r}")
            yield ours[old], theirs[new]
