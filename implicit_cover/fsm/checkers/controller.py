"""Checks that a controller allows every run of another, by walking the pairs of their states."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import Signals
from implicit_cover.fsm.checkers.pairs import CheckingWalk, Fault, Pair, shifted
from implicit_cover.fsm.controllers.controller import Controller, Edge
from implicit_cover.fsm.controllers.equivalence import equivalent_states, is_complete
from implicit_cover.fsm.controllers.sets import TRUE
from implicit_cover.fsm.machine import UNSPECIFIED

_Step = tuple[int, int]
"""A guard and an output set."""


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


class ControllerWalk(CheckingWalk[_Step, Controller]):
    def __init__(self, controller: Controller, answer: Controller) -> None:
        super().__init__(controller, _on_the_wires_of(controller, answer))
        self._sets = controller.sets

    def explain(self, first: Pair, run: list[_Step], last: Pair) -> Fault:
        controller, sets = self.machine, self._sets
        points = [sets.member(sets.meet(*step)) for step in run]
        inputs = [controller.inputs.value_of(point[: sets.inputs]) for point in points]
        outputs = [controller.outputs.value_of(point[sets.inputs :]) for point in points]
        demand = f"the inputs {_spaced(inputs)} must not get the outputs {_spaced(outputs)}"
        return Fault(inputs, demand, "may give them")

    def side_by_side(self) -> tuple[Sequence[Sequence[int]], Callable[[], bool]]:
        count = len(self.machine.states)
        theirs = (
            edge._replace(state=count + edge.state, target=shifted(edge.target, count))
            for edge in self.answer.edges
        )
        states = tuple(range(count + len(self.answer.states)))
        both = replace(
            self.machine, states=states, edges=(*self.machine.edges, *theirs), reset=None
        )
        return equivalent_states(both), lambda: is_complete(both)

    def steps(self, state: int, other: int) -> Iterator[tuple[_Step, Pair | None]]:
        """The answer's steps with the pair that they lead to, or with None if they are wrong."""
        if state == UNSPECIFIED:
            return
        sets, meet = self._sets, self._sets.meet
        allowed = self.machine.with_free_inputs(state)
        twins = {edge.guard: edge for edge in allowed}
        for _, guard, outputs, target in self.answer.with_free_inputs(other):
            twin = twins.get(guard)
            if twin and (outputs == twin.outputs or meet(outputs, twin.outputs) == outputs):
                yield (guard, outputs), (twin.target, target)
                continue
            left = meet(guard, outputs)
            for edge in allowed:
                if inputs := meet(guard, edge.guard):
                    if step := meet(inputs, meet(outputs, edge.outputs)):
                        yield (step, TRUE), (edge.target, target)
                    if not (left := sets.minus(left, step)):
                        break
            else:
                yield (left, TRUE), None


def _spaced(values: Iterable[Any]) -> str:
    return " ".join(str(value) or "ε" for value in values)
