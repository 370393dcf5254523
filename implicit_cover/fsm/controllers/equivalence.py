"""Which states of a controller allow exactly the same runs, and whether only those can merge."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from implicit_cover.fsm.controllers.controller import Controller, Labelled, with_labels
from implicit_cover.fsm.controllers.sets import FALSE, TRUE, Sets
from implicit_cover.fsm.machine import UNSPECIFIED
from implicit_cover.fsm.refinement import refined


def equivalent_states(controller: Controller) -> list[tuple[int, ...]]:
    sets, leaving = controller.sets, controller.leaving
    join = cache(sets.join)

    def by_key(keys: Iterable[Hashable], labels: Iterable[int]) -> Hashable:
        """The same for any two ways to split the steps into edges."""
        joined: dict[Hashable, int] = {}
        for key, label in zip(keys, labels, strict=True):
            joined[key] = join(joined[key], label) if key in joined else label
        return frozenset(joined.items())

    moving = [[edge for edge in edges if edge.target != UNSPECIFIED] for edges in leaving]
    labels = [[sets.meet(edge.guard, edge.outputs) for edge in edges] for edges in moving]
    allowed = [
        by_key(
            (edge.target == UNSPECIFIED for edge in edges),
            (sets.meet(edge.guard, edge.outputs) for edge in edges),
        )
        for edges in leaving
    ]
    targets = [[edge.target for edge in edges] for edges in moving]
    return refined(allowed, targets, lambda state, reached: by_key(reached, labels[state]))


def is_complete(controller: Controller) -> bool:
    """Whether only equivalent states are compatible.

    That holds if each input has one edge with a next state in all states or in none, and all states
    leave the same outputs free on it, and fix the others.
    """
    sets, shapes = controller.sets, set()
    if controller.has_choices or any(edge.target == UNSPECIFIED for edge in controller.edges):
        return False
    join, fixed_by = cache(sets.join), cache(lambda outputs: _fixed_wires(sets, outputs))
    for edges in controller.leaving:
        guards: dict[frozenset[int] | None, int] = {}
        for _, guard, outputs, _ in edges:
            guards[fixed_by(outputs)] = join(guards.get(fixed_by(outputs), FALSE), guard)
        shapes.add(frozenset(guards.items()))
        if None in guards or len(shapes) > 1:
            return False
    return True


def _fixed_wires(sets: Sets, outputs: int) -> frozenset[int] | None:
    """The outputs to which the set gives one value for each input, if it leaves the others free."""
    if outputs in sets.tied:
        wires = frozenset(wire for wire, _, _ in dict(sets.below([outputs])).values())
        wires -= set(range(sets.inputs))
        for wire in wires:
            low, high = (sets.guard_of(sets.meet(outputs, sets.cube(at, wire))) for at in "01")
            if sets.meet(low, high):
                return None
        return wires
    tested = []
    while outputs != TRUE:
        wire, low, high = sets.node(outputs)
        if low and high:
            return None
        tested.append(wire)
        outputs = low or high
    return frozenset(tested)


def merged(controller: Controller, blocks: Sequence[Sequence[int]]) -> Controller:
    """With the first state of each block of equivalent states. No edge leads out of the blocks."""
    if len(blocks) == len(controller.states):
        return controller
    new = {state: at for at, block in enumerate(blocks) for state in block}
    new[UNSPECIFIED] = UNSPECIFIED
    states = tuple(controller.states[block[0]] for block in blocks)
    labelled = [
        Labelled(at, controller.sets.meet(guard, outputs), new[target])
        for at, block in enumerate(blocks)
        for _, guard, outputs, target in controller.leaving[block[0]]
    ]
    shell = replace(controller, states=states, edges=(), reset=states[new[controller.start]])
    return with_labels(shell, labelled, lambda conflict: conflict.in_list(str))
