"""A machine as a problem that falls into subproblems, which assume classes for some states."""

import json
import math
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from implicit_cover._native import machines
from implicit_cover.base.search import Search
from implicit_cover.fsm import merging
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.subproblems.values import Subproblem, Task, fingerprint_of

_LEAST_GRAIN, _GRAIN_PER_TRANSITION = 0.25, 2e-6
_YOUNG_SUBTREES = 4
"""A subtree that has had less than one in this many parts of a task's work is finished there."""


@dataclass(frozen=True)
class DivisibleMachine:
    behaviour: Behaviour
    clique: Sequence[int]

    strategies: ClassVar[Mapping[str, str]] = {"merging": "merging"}
    lossless: ClassVar = ("merging",)
    turns: ClassVar = (1.0, 0.0, math.inf)

    @property
    def grain(self) -> float:
        transitions = self.behaviour.count * len(self.behaviour.successors)
        return _LEAST_GRAIN + _GRAIN_PER_TRANSITION * transitions

    def fingerprint(self) -> str:
        behaviour = self.behaviour
        masks = [list(map(hex, sets)) for sets in (behaviour.incompatible, *behaviour.conflicts)]
        return fingerprint_of(behaviour.successors, masks, self.clique)

    def cost_of(self, answer: ClosedCover) -> int:
        return len(answer)

    def packed(self, answer: ClosedCover) -> bytes:
        return json.dumps(answer).encode()

    def unpacked(self, answer: bytes) -> ClosedCover:
        return list(map(tuple, json.loads(answer)))

    def attack(self, task: Task, search: Search[ClosedCover]) -> list[Subproblem]:
        """Branch and bound knows its open branches, so none of its work is lost."""
        behaviour, clique = self.behaviour, self.clique
        assumptions = task.subproblem.assumptions
        start = json.loads(zlib.decompress(assumptions)) if assumptions else []
        tree = machines.Merging(merging.compiled(behaviour))
        tree.start([[state] for state in clique])
        allowed = int(task.work / merging.SECONDS_PER_STEP)
        young, paths = allowed // _YOUNG_SUBTREES, []
        is_open = tree.follow(start)
        while is_open:
            most = int(min(search.upper - 1, behaviour.count))
            is_open = merging.resume(tree, most, young + 1, search)
            if tree.steps >= allowed:
                paths += tree.give_away(young)
        if not paths:
            search.close()
        packed = (zlib.compress(json.dumps(start + path).encode(), 1) for path in paths)
        return [Subproblem(assumptions, len(clique)) for assumptions in packed]
