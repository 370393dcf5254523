"""The compiled searches on a prefix tree: merging by evidence, and branch and bound.

A node of a tree has one way in, so it needs only one class. Classes are numbered as a run from the
root discovers them, which breaks all symmetry without a clique.
"""

from array import array
from collections.abc import Sequence
from itertools import cycle, product
from typing import NamedTuple

from implicit_cover._native import machines
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import overlapping_pairs
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.fsm.merging import ClosedCover

_MAX_CELLS = 40_000_000
_BEAM_DECISIONS = 1 << 23
"""What all the hypotheses of a beam may hold."""
_STEPS_PER_TURN = 2_000_000
_STEPS_THAT_TELL = 10_000_000
_ROOT = 1
_SECONDS_PER_STEP = 4e-9


class Tree(NamedTuple):
    compiled: machines.PrefixTree
    nodes: list[int]
    """The machine's states, each after its parent."""
    clique: Sequence[int] = ()


def tree_of(machine: Machine) -> Tree | None:
    """None unless the machine is a tree whose inputs and outputs are as distinct as symbols."""
    moves = [row for row in machine.transitions if row.target != UNSPECIFIED]
    roots = set(range(len(machine.states))).difference(row.target for row in moves)
    if len(roots) != 1 or len(moves) != len(machine.states) - 1:
        return None
    nodes = list(roots)
    for node in nodes:
        nodes += [row.target for row in machine.leaving[node] if row.target != UNSPECIFIED]
    giving = [row for row in machine.transitions if row.outputs.strip("-")]
    asked = _numbered([row.inputs for row in giving])
    given = _numbered([row.outputs for row in giving])
    letters = _numbered([row.inputs for row in moves])
    if asked is None or given is None or letters is None or len(nodes) < len(machine.states):
        return None
    columns = len(asked) + len(letters)
    if not 0 < columns * len(nodes) <= _MAX_CELLS:
        return None

    number = {state: at for at, state in enumerate(nodes, _ROOT)}
    cells = array("i", [0]) * (columns * (len(nodes) + 1))
    for inputs, state, _, outputs in giving:
        cells[number[state] * columns + asked[inputs]] = -1 - given[outputs]
    for inputs, state, target, _ in moves:
        cells[number[state] * columns + len(asked) + letters[inputs]] = number[target]
    return Tree(machines.PrefixTree(cells, columns), nodes)


def _numbered(cubes: list[str]) -> dict[str, int] | None:
    """None if two of them overlap."""
    distinct = list(dict.fromkeys(cubes))
    if any("-" in cube for cube in distinct) and any(overlapping_pairs(distinct)):
        return None
    return {cube: at for at, cube in enumerate(distinct)}


def by_evidence(tree: Tree, _: Options, search: Search[ClosedCover]) -> None:
    """Greedy merging, and then ever wider beams. It proves nothing."""
    width = 1
    while True:
        beam, depth = machines.Beam(tree.compiled, width), 0
        while not beam.is_over:
            before, depth = beam.steps, depth + 1
            _offer(tree, beam.advance(_most(tree, search)), search)
            search.spend((beam.steps - before) * _SECONDS_PER_STEP)
        if (width := 4 * width) * depth > _BEAM_DECISIONS:
            return


def from_above(tree: Tree, _: Options, search: Search[ClosedCover]) -> None:
    """One branch and bound for ever smaller machines."""
    folding = machines.Folding(tree.compiled, [_ROOT], 0)
    while not search.closed:
        _advance(tree, folding, _most(tree, search), search)


def from_below(tree: Tree, _: Options, search: Search[ClosedCover]) -> None:
    """Raise the bound one state at a time.

    With a clique there are four ways to branch, whose work may differ twentyfold either way. They
    take turns on the easy sizes, and the first to settle a hard one goes on alone.
    """
    pinned = [tree.nodes.index(state) + _ROOT for state in tree.clique]
    ways = list(product([[_ROOT], pinned], [0, 1])) if pinned else [([_ROOT], 0)]
    while not search.closed:
        size = int(search.lower)
        foldings = [machines.Folding(tree.compiled, *way) for way in ways]
        for way, folding in cycle(zip(ways, foldings, strict=True)):
            _advance(tree, folding, size, search)
            if search.lower != size or search.closed:
                ways = [way] if folding.steps > _STEPS_THAT_TELL else ways
                break


def _most(tree: Tree, search: Search[ClosedCover]) -> int:
    return int(min(search.upper - 1, len(tree.nodes)))


def _advance(tree: Tree, folding: machines.Folding, size: int, search: Search[ClosedCover]) -> None:
    before = folding.steps
    classes = folding.resume(size, _STEPS_PER_TURN)
    if classes is None:
        search.prove(size + 1)
    else:
        _offer(tree, classes, search)
    search.spend((folding.steps - before) * _SECONDS_PER_STEP)


def _offer(tree: Tree, classes: list[list[int]], search: Search[ClosedCover]) -> None:
    if classes:
        search.offer(len(classes), [tuple(map(tree.nodes.__getitem__, own)) for own in classes])
