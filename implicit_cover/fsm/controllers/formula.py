"""The direct formula for a controller: a class also picks an output, and so its members' edges."""

from collections.abc import Sequence

from implicit_cover.fsm.controllers.case import ControllerCase
from implicit_cover.fsm.controllers.sets import FALSE, TRUE
from implicit_cover.fsm.direct import Formula
from implicit_cover.fsm.machine import UNSPECIFIED


class ControllerFormula(Formula[ControllerCase]):
    def close_under(self, minterm: str) -> None:
        choices = self.case.choices(minterm)
        for members in self.classes:
            self._choose(members, choices)

    def _choose(self, members: dict[int, int], choices: dict[int, list[tuple[int, int]]]) -> None:
        """The clauses of one class for one input."""
        solver = self.solver
        asked = {inside: choices[state] for state, inside in members.items() if state in choices}
        edges = dict.fromkeys(edge for own in asked.values() for edge in own)
        allows = self._output_literals([outputs for outputs, _ in edges])
        image = {to: solver.new_variable() for to in {to for _, to in edges} - {UNSPECIFIED}}
        taken = {edge: solver.new_variable() for edge in edges}
        for (outputs, target), literal in taken.items():
            solver.add([-literal, allows[outputs]])
            if target != UNSPECIFIED:
                solver.add([-literal, image[target]])
        for inside, own in asked.items():
            solver.add([-inside, *map(taken.__getitem__, own)])
        self.house(image)

    def _output_literals(self, outputs: Sequence[int]) -> dict[int, int]:
        """For each set, a literal which implies that one and the same output lies in it."""
        solver, true = self.solver, self.solver.new_variable()
        solver.add([true])
        literals, wires = {FALSE: -true, TRUE: true}, {}
        for number, (wire, low, high) in self.case.controller.sets.below(outputs):
            if wire not in wires:
                wires[wire] = solver.new_variable()
            literals[number] = literal = solver.new_variable()
            solver.add([-literal, wires[wire], literals[low]])
            solver.add([-literal, -wires[wire], literals[high]])
        return literals
