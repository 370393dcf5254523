"""From classes of a controller's states to the edges of a deterministic one.

For each input a class needs an output that all its members allow, and a class that holds the next
states which that output leads to. Members that agree in pairs may still share no output.
"""

from collections.abc import Collection, Sequence

from implicit_cover.fsm.controllers.controller import Controller, Edge
from implicit_cover.fsm.controllers.sets import FALSE, TRUE
from implicit_cover.fsm.machine import UNSPECIFIED

_Steps = dict[tuple[int, frozenset[int]], int]
"""The guard for each output set and set of next classes."""

_ANYWHERE = frozenset([UNSPECIFIED])
_MAX_STEPS = 256
"""One class may have this many steps. Beyond that, output sets are left to depend on the inputs."""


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
        steps: _Steps = {(TRUE, _ANYWHERE): TRUE}
        for state in members:
            steps = self._narrowed(steps, state)
        edges, left = [], TRUE
        for (outputs, nexts), guard in steps.items():
            if (taken := sets.meet(guard, left)) and (outputs, nexts) != (TRUE, _ANYWHERE):
                target = number if nexts == _ANYWHERE else min(nexts)
                edges.append(Edge(number, taken, outputs, target))
            left = sets.minus(left, guard)
        return edges, left

    def _narrowed(self, steps: _Steps, state: int) -> _Steps:
        """The steps that this state allows too."""
        sets, meet, homes = self._sets, self._sets.meet, self._homes
        domain, several = self._controller.domains[state]
        offers = [(at, given, homes[to]) for _, at, given, to in self._controller.leaving[state]]
        if domain != TRUE:
            offers.append((sets.minus(TRUE, domain), TRUE, _ANYWHERE))
        twins = {} if several else {offer[0]: [offer] for offer in offers}
        narrowed: _Steps = {}
        for (outputs, nexts), guard in steps.items():
            for own_guard, own_outputs, own_nexts in twins.get(guard, offers):
                if (both := _common(nexts, own_nexts)) and (inputs := meet(guard, own_guard)):
                    given = meet(outputs, own_outputs)
                    pairs = [(inputs, given)] if given else []
                    if outputs in sets.tied or own_outputs in sets.tied:
                        pairs = sets.products(meet(inputs, given))
                    for inputs, given in pairs:
                        before = narrowed.get((given, both))
                        narrowed[given, both] = sets.join(before, inputs) if before else inputs
        return narrowed if len(narrowed) <= max(_MAX_STEPS, len(offers)) else self._tied(narrowed)

    def _tied(self, steps: _Steps) -> _Steps:
        sets = self._sets
        labels: dict[frozenset[int], int] = {}
        for (outputs, nexts), guard in steps.items():
            labels[nexts] = sets.join(labels.get(nexts, FALSE), sets.meet(guard, outputs))
        pairs = ((nexts, sets.products(label)) for nexts, label in labels.items())
        return {(outputs, nexts): guard for nexts, own in pairs for guard, outputs in own}


def _common(one: frozenset[int], other: frozenset[int]) -> frozenset[int]:
    return other if one is _ANYWHERE else one if other is _ANYWHERE else one & other
