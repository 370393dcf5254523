"""A controller as the searches for closed covers see it: on some inputs, with some conflicts."""

import random
from array import array
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

from implicit_cover._native import machines
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.search import Search
from implicit_cover.fsm.behaviour import MAX_STATES, Behaviour, masks_of
from implicit_cover.fsm.case import Case, Cover, bound_by
from implicit_cover.fsm.controllers.classes import Quotient
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.controllers.sets import FALSE, TRUE
from implicit_cover.fsm.merging import large_clique
from implicit_cover.fsm.quotient import led_to

_MAX_CELLS = 1 << 22
"""States times inputs, at the start."""
_MAX_LISTED, _MAX_SAMPLED, _MAX_TIED = 1 << 12, 1 << 10, 1 << 5
"""Inputs at the start: all that there are, a sample, and one for tied output sets."""
_SECONDS_PER_EDGE = 3e-6


class ControllerCase(Case):
    def __init__(self, controller: Controller, keep: str, originals: Sequence[int] = ()) -> None:
        if len(controller.states) > MAX_STATES:
            raise TooLarge(f"a controller may have {MAX_STATES:,} states")
        self.controller, self.keep = controller, keep
        self.originals = originals or range(len(controller.states))
        self.work = len(controller.edges) * _SECONDS_PER_EDGE
        self._sets = controller.sets
        self.required, self.clique = self._required(), []
        self._minterms = dict.fromkeys(self._first_inputs())
        self._conflicts: dict[tuple[int, ...], None] = {}
        self._table: machines.Choices | None = None

    def _required(self) -> list[int]:
        """From the reset state, those that some run reaches, whatever is chosen."""
        controller = self.controller
        if self.keep == "all" or not controller.has_choices:
            return list(range(len(controller.states)))
        forced = [
            [edge for edge in edges if self._sets.minus(edge.guard, several)]
            for edges, (_, several) in zip(controller.leaving, controller.domains, strict=True)
        ]
        return led_to([controller.start], forced)

    def _large_clique(self) -> list[int]:
        incompatible, count = self.incompatible, len(self.controller.states)
        if len(self.required) < count:
            among = sum(1 << state for state in self.required)
            foes = [own & among * (among >> at & 1) for at, own in enumerate(incompatible)]
            clique = large_clique(foes)
            return clique if len(clique) > 1 else [self.controller.start]
        if all(foes.bit_count() == count - 1 for foes in incompatible):
            return list(self.required)
        return large_clique(incompatible)

    def behaviour(self, search: Search[Any]) -> Behaviour:
        """Only for a controller with no choice of next states."""
        successors = tuple(map(tuple, self.tabulate(search).successors()))
        return Behaviour(len(self.incompatible), successors, self.incompatible, (*self._conflicts,))

    def choices(self, minterm: str) -> dict[int, list[tuple[int, int]]]:
        """For each state that has edges for this input, their output sets and next states."""
        sets, point = self._sets, self._sets.cube(minterm)
        choices: dict[int, list[tuple[int, int]]] = {}
        for state, guard, outputs, target in self.controller.edges:
            if sets.meet(guard, point):
                allowed = sets.given(outputs, minterm) if outputs in sets.tied else outputs
                choices.setdefault(state, []).append((allowed, target))
        return choices

    def offer(self, cover: Cover, search: Search[Any]) -> list[str]:
        quotient, sets = Quotient(self.controller, cover), self._sets
        leaving, missed = zip(*map(quotient.edges_of, range(len(cover))), strict=True)
        roots = self.required if self.keep == "all" else [self.controller.start]
        used = led_to({quotient.home_of(state) for state in roots}, leaving)
        broken = {sets.member(missed[at])[: sets.inputs]: None for at in used if missed[at]}
        if not broken:
            search.offer(len(used), [tuple(sorted(cover[number])) for number in used])
        return list(broken)

    def learn(self, minterm: str, cover: Cover) -> None:
        """Only for a controller with no choice of next states."""
        if minterm not in self._minterms:
            self._minterms[minterm] = self._table = None
        meet = self._sets.meet
        allowed = {state: own[0][0] for state, own in self.choices(minterm).items()}
        for members in cover:
            core = {allowed[state] for state in members if state in allowed}
            if reduce(meet, core, TRUE):
                continue
            for outputs in sorted(core):
                if not reduce(meet, core - {outputs}, TRUE):
                    core.remove(outputs)
            groups = (
                sum(1 << state for state, own in allowed.items() if meet(own, outputs) == own)
                for outputs in core
            )
            self._conflicts[tuple(sorted(groups))] = None

    def _first_inputs(self) -> Iterator[str]:
        """All the inputs if they are few, and else some from each guard."""
        sets, edges = self._sets, self.controller.edges
        room = max(_MAX_CELLS // len(self.controller.states), 1)
        if sets.tied and any(edge.outputs in sets.tied for edge in edges):
            room = min(room, _MAX_TIED)
        if 1 << sets.inputs <= min(room, _MAX_LISTED):
            yield from (bin(at)[3:] for at in range(1 << sets.inputs, 2 << sets.inputs))
            return
        draw = random.Random(0)
        guards = list(dict.fromkeys([TRUE, *(edge.guard for edge in edges)])) * 8
        for guard in guards[: min(room, _MAX_SAMPLED)]:
            chance = bin(draw.getrandbits(sets.inputs) | 1 << sets.inputs)[3:]
            yield sets.member(guard, chance)[: sets.inputs]

    def tabulate(self, search: Search[Any]) -> machines.Choices:
        """Bring the incompatible pairs, the clique and the bound up to date with the inputs."""
        if self._table is None:
            masks, edges = self._edges_on_inputs()
            states, guards, outputs, targets = zip(*edges, strict=True) if edges else [()] * 4
            size = (len(self._minterms) + 7) // 8
            place = {guard: at for at, guard in enumerate(dict.fromkeys(guards))}
            self._table = machines.Choices(
                len(self.controller.states),
                len(self._minterms),
                [masks[guard].to_bytes(size, "little") for guard in place],
                array("i", states + tuple(map(place.__getitem__, guards)) + outputs + targets),
            )
            matrix = self._table.incompatibility(self._sets.meet)
            self.incompatible = masks_of(matrix, len(self.controller.states))
            if len(clique := self._large_clique()) > len(self.clique):
                self.clique = clique
                bound_by(clique, self.originals, search)
        return self._table

    def _edges_on_inputs(self) -> tuple[dict[int, int], Sequence[tuple[int, int, int, int]]]:
        """Which of our inputs each guard holds, and edges whose output sets depend on none."""
        sets, edges, minterms = self._sets, self.controller.edges, list(self._minterms)
        ones = [int("".join(column), 2) for column in zip(*reversed(minterms), strict=True)]
        masks = {FALSE: 0, TRUE: (1 << len(minterms)) - 1}
        for number, (wire, low, high) in sets.below({edge.guard for edge in edges}):
            masks[number] = masks[high] & ones[wire] | masks[low] & ~ones[wire]
        if not sets.tied:
            return masks, edges
        masks |= {~at: 1 << at for at in range(len(minterms))}
        return masks, [edge for edge in edges if edge.outputs not in sets.tied] + [
            (state, ~at, sets.given(outputs, minterm), target)
            for state, guard, outputs, target in edges
            if outputs in sets.tied
            for at, minterm in enumerate(minterms)
            if masks[guard] >> at & 1
        ]
