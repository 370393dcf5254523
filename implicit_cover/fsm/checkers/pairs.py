"""A breadth-first walk over pairs of states, which finds a shortest run that tells two apart."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, Generic, NamedTuple, TypeVar

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.machine import UNSPECIFIED, Machine

Step = TypeVar("Step")
Model = TypeVar("Model", Machine, Controller)

Pair = tuple[int, int]
"""A state of the original, and one of the answer."""

Claims = Mapping[Hashable, Iterable[Hashable]]
"""For states of the answer, those of the original that they are said to realize."""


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


class WrongMachine(WrongAnswer):
    """From the original's `state`, the last of the `inputs` gives the wrong output."""

    def __init__(self, message: str, state: Hashable, inputs: Sequence[Any]) -> None:
        super().__init__(message, state, inputs)
        self.state = state
        self.inputs = inputs

    @property
    def witness(self) -> dict[str, object]:
        return {"state": self.state, "inputs": self.inputs}

    def __str__(self) -> str:
        return str(self.args[0])


class Fault(NamedTuple):
    """A run that fails: its inputs, what the original asks of it, and what the answer does."""

    inputs: list[Any]
    demand: str
    deed: str


class CheckingWalk(PairWalk[Step], Generic[Step, Model]):
    """A pair fails where the state of the answer does not realize that of the original."""

    def __init__(self, machine: Model, answer: Model) -> None:
        super().__init__()
        self.machine: Model = machine
        self.answer: Model = answer

    @abstractmethod
    def explain(self, first: Pair, run: list[Step], last: Pair) -> Fault:
        """For a `failure` of the first pair."""

    @abstractmethod
    def side_by_side(self) -> tuple[Sequence[Sequence[int]], Callable[[], bool]]:
        """The blocks of equivalent states of both machines, with the answer's numbered last, and a
        test of whether only equivalent states can realize each other.

        These are only hints, which the walk confirms. So a fault in the refinement, which the
        engines share, cannot make a wrong answer pass.
        """

    def check(self, keep: str, claims: Claims | None) -> None:
        """Raise `WrongAnswer` unless the answer realizes every state, or just the reset state."""
        machine, answer = self.machine, self.answer
        if keep == "reset" or None not in (machine.reset, answer.reset):
            self._require((machine.start, answer.start))
        for pair in self._claimed_pairs(claims) if claims else ():
            self._require(pair)
        if keep == "all" and not self.realized.issuperset(range(len(machine.states))):
            self._require_all()

    def _require(self, pair: Pair, preface: str = "") -> None:
        if failure := self.failure(pair):
            inputs, demand, deed = self.explain(pair, *failure)
            state, other = self.machine.states[pair[0]], self.answer.states[pair[1]]
            message = f"{preface}from state {state}, {demand}, but from {other} the answer {deed}"
            raise WrongMachine(message, state, inputs)

    def _require_all(self) -> None:
        """An equivalent state of the answer is tried first, which spares trying all pairs."""
        count, (blocks, is_complete) = len(self.machine.states), self.side_by_side()
        twins = {state: own[-1] - count for own in blocks if own[-1] >= count for state in own}
        is_complete = cache(is_complete)
        for state in range(count):
            if state in self.realized or (
                state in twins and not self.failure((state, twins[state]))
            ):
                continue
            others = () if state not in twins and is_complete() else range(len(self.answer.states))
            if all(self.failure((state, other)) for other in others):
                self._require((state, self.answer.start), "no state of the answer fits: ")

    def _claimed_pairs(self, claims: Claims) -> Iterator[Pair]:
        both = self.machine, self.answer
        ours, theirs = ({name: at for at, name in enumerate(own.states)} for own in both)
        for new, olds in claims.items():
            for old in olds:
                if old not in ours or new not in theirs:
                    unknown = new if old in ours else old
                    raise InputError(f"the machine has no state {unknown!r}")
                yield ours[old], theirs[new]


def shifted(target: int, count: int) -> int:
    """A next state of the answer, when its states follow so many others."""
    return target if target == UNSPECIFIED else count + target
