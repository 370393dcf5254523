"""Checks that a Moore machine or a DFA gives all that another specifies, after every word.

Both become Mealy machines whose states give their output on any input. So a wrong output shows one
step after the word that leads to it.
"""

from dataclasses import replace
from typing import Any

from implicit_cover.fsm.checkers.mealy import MealyWalk
from implicit_cover.fsm.checkers.pairs import Fault, Pair
from implicit_cover.fsm.checkers.recoding import in_terms_of, recoding
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.moore import REJECTS, Dfa, MooreMachine
from implicit_cover.fsm.regions import remainders


class MooreWalk(MealyWalk):
    def __init__(self, machine: MooreMachine, answer: MooreMachine) -> None:
        self._given = machine, answer
        super().__init__(_as_rows(machine, machine), _as_rows(answer, machine))

    def explain(self, first: Pair, run: list[str], last: Pair) -> Fault:
        word = [self.machine.inputs.value_of(cube.replace("-", "0")) for cube in run[:-1]]
        wanted, given = map(_output, self._given, last)
        spelled = " ".join(map(str, word)) or "ε"
        return Fault(word, f"the word {spelled} must give {wanted}", f"gives {given}")


def _as_rows(own: MooreMachine, like: MooreMachine) -> Machine:
    """With the codes of `like`. Where missing edges reject, they lead to one more state."""
    skeleton, labels = in_terms_of(like.skeleton, own.skeleton), own.labels
    if isinstance(own, Dfa) and own.missing == "reject" and (own is not like or own.is_partial):
        missing, dead = remainders(like.inputs), len(labels)
        more = tuple(
            Transition(cube, state, dead, "")
            for state, rows in enumerate([*skeleton.leaving, []])
            for cube in missing(tuple([row.inputs for row in rows]))
        )
        states, labels = (*own.states, object()), (*labels, REJECTS)
        skeleton = replace(skeleton, states=states, transitions=skeleton.transitions + more)
    cubes = recoding(like.outputs, own.outputs, set(labels), "outputs")
    free = "-" * like.outputs.width
    recoded = tuple((cubes[label] or [free])[0] for label in labels)
    return MooreMachine(
        replace(skeleton, inputs=like.inputs), like.outputs, recoded
    ).with_output_rows()


def _output(machine: MooreMachine, state: int) -> Any:
    output = machine.output_at(state if state < len(machine.states) else UNSPECIFIED)
    if output is None:
        return "no output"
    return ("reject", "accept")[output] if isinstance(machine, Dfa) else output
