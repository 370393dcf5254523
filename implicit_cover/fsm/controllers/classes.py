"""From classes of a controller's states to the edges of a deterministic one.

For each input a class needs an output that all its members allow, and a class that holds the next
states which that output leads to. Members that agree in pairs may still share no output.
"""

from collections.abc import Collection, Sequence

from implicit_cover.fsm.controllers.controller import Controller, Edge
from implicit_cover.fsm.controllers.sets import FALSE, TRUE
from implicit_cover.fsm.machine import UNSPECIFIED

_Steps = dict[frozenset[int], int]
"""The inputs and outputs that lead to each set of next classes."""

_ANYWHERE = frozenset([UNSPECIFIED])


class Quotient:
    def __init__(self, controller: Controller, cover: Sequence[Collection[int]]) -> None:
        self._controller, self._sets = controller, controller.sets
        self._cover = cover
        homes: list[list[int]] = [[] for _ in controller.states]
        for number, members in enumerate(cover):
            for state in members:
                homes[state].append(number)
        self._homes = [*map(frozenset, homes), _ANYWHERE]

    def home_of(self, state: int) -> int:
        return min(self._homes[state], default=UNSPECIFIED)

    def edges_of(self, number: int) -> tuple[list[Edge], int]:
        """The edges of a class, and the inputs for which it has no step."""
        sets, homes, members = self._sets, self._homes, list(self._cover[number])
        own = self._controller.leaving[members[0]]
        is_plain = len(members) == 1 and not self._controller.domains[members[0]][1]
        if is_plain and all(homes[edge.target] - _ANYWHERE for edge in own):
            return [Edge(number, at, given, min(homes[to])) for _, at, given, to in own], FALSE
        steps: _Steps = {_ANYWHERE: TRUE}
        for state in members:
            steps = self._narrowed(steps, state)
        edges, left = [], TRUE
        for nexts, label in steps.items():
            target = number if nexts == _ANYWHERE else min(nexts)
            for guard, outputs in sets.products(sets.meet(label, left)):
                if (outputs, nexts) != (TRUE, _ANYWHERE):
                    edges.append(Edge(number, guard, outputs, target))
                left = sets.minus(left, guard)
        return edges, left

    def _narrowed(self, steps: _Steps, state: int) -> _Steps:
        """The steps that this state allows too."""
        sets, narrowed = self._sets, _Steps()
        for _, guard, outputs, target in self._controller.with_free_inputs(state):
            for nexts, label in steps.items():
                both = _common(nexts, self._homes[target])
                if both and (step := sets.meet(label, sets.meet(guard, outputs))):
                    narrowed[both] = sets.join(narrowed[both], step) if both in narrowed else step
        return narrowed


def _common(one: frozenset[int], other: frozenset[int]) -> frozenset[int]:
    return other if one is _ANYWHERE else one if other is _ANYWHERE else one & other
