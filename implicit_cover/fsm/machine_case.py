"""A machine as the searches see it. If its inputs fall into few classes, they know all at once."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.search import Search
from implicit_cover.fsm.behaviour import Behaviour, incompatibility, successors_of
from implicit_cover.fsm.case import Case, Cover
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.merging import large_clique
from implicit_cover.fsm.quotient import Quotient

_MOST_LISTED_INPUTS = 2000
"""Classes of inputs. More are found as they are needed."""


class MachineCase(Case):
    def __init__(self, machine: Machine, originals: Sequence[int]) -> None:
        self._machine, self.originals, self.required = machine, originals, range(len(originals))
        self.incompatible = incompatibility(machine)
        self.clique = large_clique(self.incompatible)
        self._successors: tuple[tuple[int, ...], ...] = ()

    def list_inputs(self) -> None:
        with suppress(TooLarge):
            self._successors = successors_of(self._machine, self.incompatible, _MOST_LISTED_INPUTS)
            self.is_listed = True

    def behaviour(self, search: Search[Any]) -> Behaviour:
        return Behaviour(len(self.incompatible), self._successors, self.incompatible)

    def offer(self, cover: Cover, search: Search[Any]) -> list[str]:
        classes = [tuple(sorted(members)) for members in cover]
        if not (broken := [*dict.fromkeys(Quotient(self._machine, classes).breaking_inputs())]):
            search.offer(len(classes), classes)
        return broken

    def learn(self, minterm: str, cover: Cover) -> None:
        if (targets := self.next_states(minterm)) not in self._successors:
            self._successors += (targets,)

    def next_states(self, minterm: str) -> tuple[int, ...]:
        return tuple(self._machine.step(state, minterm)[0] for state in self.required)
