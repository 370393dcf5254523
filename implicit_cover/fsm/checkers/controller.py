"""Checks that a controller allows every run of another, by walking the pairs of their states."""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.base.signals import Signals
from implicit_cover.fsm.checkers.mealy import WrongMachine
from implicit_cover.fsm.controllers.controller import Controller, Edge
from implicit_cover.fsm.controllers.sets import TRUE
from implicit_cover.fsm.machine import UNSPECIFIED

_Pair = tuple[int, int]
_Step = tuple[int, int]
"""A guard and an output set."""


def check_controller(
    controller: Controller,
    answer: Controller,
    keep: str,
    mapping: Mapping[Hashable, Iterable[Hashable]] | None,
) -> None:
    """Raise `WrongAnswer` unless `answer` realizes every state, or just the reset state."""
    walk = _Walk(controller, _on_the_wires_of(controller, answer))
    if keep == "reset" or None not in (controller.reset, answer.reset):
        walk.require((controller.start, answer.start))
    ours, theirs = ({name: at for at, name in enumerate(of.states)} for of in (controller, answer))
    for new, olds in (mapping or {}).items():
        for old in olds:
            if old not in ours or new not in theirs:
                raise InputError(f"the mapping from {new!r} to {old!r} names an unknown state")
            walk.require((ours[old], theirs[new]))
    for state in range(len(ours)) if keep == "all" else ():
        if state not in walk.realized and all(walk.failure((state, at)) for at in theirs.values()):
            walk.require((state, answer.start), "no state of the answer fits: ")


def _on_the_wires_of(controller: Controller, answer: Controller) -> Controller:
    sets = controller.sets
    if answer.sets is sets:
        return answer
    wires = _places(controller.inputs, answer.inputs, "inputs")
    wires += [sets.inputs + at for at in _places(controller.outputs, answer.outputs, "outputs")]
    new = sets.adopt(answer.sets.below({at for edge in answer.edges for at in edge[1:3]}), wires)
    edges = (Edge(state, new[guard], new[given], to) for state, guard, given, to in answer.edges)
    return replace(answer, sets=sets, edges=tuple(edges))


def _places(ours: Signals, theirs: Signals, side: str) -> list[int]:
    """Our wire for each of theirs: by name if we know all the names, and else by position."""
    if theirs.names and len(set(theirs.names) & set(ours.names)) == theirs.width:
        return list(map(ours.names.index, theirs.names))
    if ours.width != theirs.width:
        raise WrongAnswer(f"the answer has {theirs.width} {side}, not {ours.width}")
    if any(name in ours.names and name != ours.names[at] for at, name in enumerate(theirs.names)):
        raise WrongAnswer(f"the answer's {side} are {' '.join(theirs.names)}")
    return list(range(ours.width))


class _Walk:
    def __init__(self, controller: Controller, answer: Controller) -> None:
        self._controller, self._answer, self._sets = controller, answer, controller.sets
        self._proved: set[_Pair] = set()
        self.realized: set[int] = set()

    def require(self, pair: _Pair, preface: str = "") -> None:
        if not (steps := self.failure(pair)):
            return
        controller, sets = self._controller, self._sets
        points = [sets.member(sets.meet(*step)) for step in steps]
        inputs = [controller.inputs.value_of(point[: sets.inputs]) for point in points]
        outputs = [controller.outputs.value_of(point[sets.inputs :]) for point in points]
        state = controller.states[pair[0]]
        message = (
            f"{preface}from state {state}, the inputs {_spaced(inputs)} must not get the outputs "
            f"{_spaced(outputs)}, but from {self._answer.states[pair[1]]} the answer may give them"
        )
        raise WrongMachine(message, state, inputs)

    def failure(self, first: _Pair) -> list[_Step] | None:
        """A shortest run of the pair's second state whose last step the first does not allow."""
        if first in self._proved:
            return None
        reached_by = {first: (first, (TRUE, TRUE))}
        waiting = deque([first])
        while waiting:
            pair = waiting.popleft()
            for following, step in self._steps(*pair):
                if following is None:
                    steps = [step]
                    while pair != first:
                        pair, step = reached_by[pair]
                        steps.append(step)
                    return steps[::-1]
                is_new = following not in reached_by and following not in self._proved
                if is_new and following[0] != UNSPECIFIED:
                    reached_by[following] = pair, step
                    waiting.append(following)
        self._proved.update(reached_by)
        self.realized.update(state for state, _ in reached_by)
        return None

    def _steps(self, state: int, other: int) -> Iterator[tuple[_Pair | None, _Step]]:
        """The answer's steps with the pair that they lead to, or with None if they are wrong."""
        sets, meet = self._sets, self._sets.meet
        allowed = self._with_free_inputs(self._controller, state)
        twins = {edge.guard: edge for edge in allowed}
        for _, guard, outputs, target in self._with_free_inputs(self._answer, other):
            twin = twins.get(guard)
            if twin and (outputs == twin.outputs or meet(outputs, twin.outputs) == outputs):
                yield (twin.target, target), (guard, outputs)
                continue
            left = meet(guard, outputs)
            for edge in allowed:
                if inputs := meet(guard, edge.guard):
                    if step := meet(inputs, meet(outputs, edge.outputs)):
                        yield (edge.target, target), (step, TRUE)
                    if not (left := sets.minus(left, step)):
                        break
            else:
                yield None, (left, TRUE)

    def _with_free_inputs(self, controller: Controller, state: int) -> list[Edge]:
        """The edges of a state, and one that allows everything on the inputs that have none."""
        if state == UNSPECIFIED:
            return [Edge(state, TRUE, TRUE, UNSPECIFIED)]
        edges, (domain, _) = controller.leaving[state], controller.domains[state]
        if domain == TRUE:
            return edges
        return [*edges, Edge(state, self._sets.minus(TRUE, domain), TRUE, UNSPECIFIED)]


def _spaced(values: Iterable[Any]) -> str:
    return " ".join(str(value) or "ε" for value in values)
