"""Checks that a Moore machine or a DFA gives all that another specifies, after every word."""

from collections.abc import Iterator
from typing import Any

from implicit_cover.fsm.checkers.mealy import WrongMachine, common, gives, outside
from implicit_cover.fsm.checkers.pairs import NO_STATE_FITS, Claims, Pair, PairWalk, claimed_pairs
from implicit_cover.fsm.checkers.recoding import in_terms_of, recoding
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.moore import REJECTS, Dfa, MooreMachine

_FREE, _DEAD = -1, -2
"""Where a missing edge leads: to anything at all, or to a state that rejects every word."""


def check_moore(
    machine: MooreMachine,
    answer: MooreMachine,
    keep: str,
    mapping: Claims | None,
) -> None:
    """Raise `WrongAnswer` unless `answer` realizes every state, or just the reset state."""
    walk = _Walk(machine, answer)
    for pair in claimed_pairs(machine.skeleton, answer.skeleton, keep, mapping):
        walk.require(pair)
    others = [_DEAD] * _rejects(answer) + list(range(len(answer.states)))
    for state in range(len(machine.states)) if keep == "all" else ():
        if state not in walk.realized and all(walk.failure((state, at)) for at in others):
            walk.require((state, answer.skeleton.start), NO_STATE_FITS)


def _rejects(machine: MooreMachine) -> bool:
    return isinstance(machine, Dfa) and machine.missing == "reject"


def _edges(skeleton: Machine) -> list[dict[str, int]]:
    """Two more states with no edges stand at the places `_DEAD` and `_FREE`."""
    return [{row.inputs: row.target for row in rows} for rows in skeleton.leaving] + [{}, {}]


class _Walk(PairWalk[str]):
    def __init__(self, machine: MooreMachine, answer: MooreMachine) -> None:
        super().__init__()
        self._machine, self._answer = machine, answer
        self._edges = _edges(machine.skeleton)
        self._offers = _edges(in_terms_of(machine.skeleton, answer.skeleton))
        free = "-" * machine.outputs.width
        cubes = recoding(machine.outputs, answer.outputs, set(answer.labels), "outputs")
        self._wanted = [*machine.labels, REJECTS, free]
        self._given = [*((cubes[label] or [free])[0] for label in answer.labels), REJECTS, free]
        self._letters = list(machine.inputs.legend)

    def require(self, pair: Pair, preface: str = "") -> None:
        if not (failure := self.failure(pair)):
            return
        (*cubes, _), (last, other) = failure
        machine, answer = self._machine, self._answer
        word = [machine.inputs.value_of(cube.replace("-", "0")) for cube in cubes]
        state = machine.states[pair[0]]
        message = (
            f"{preface}from state {state}, the word {' '.join(map(str, word)) or 'ε'} must give "
            f"{_output(machine, last)}, but from {answer.states[pair[1]]} the answer gives "
            f"{_output(answer, other)}"
        )
        raise WrongMachine(message, state, word)

    def steps(self, state: int, other: int) -> Iterator[tuple[str, Pair | None]]:
        """A wrong output fails before any input is read."""
        if not gives(self._given[other], self._wanted[state]):
            yield "", None
        edges, offers = self._edges[state], self._offers[other]
        lost = _DEAD if _rejects(self._answer) else _FREE
        if _rejects(self._machine):
            edges = dict.fromkeys(offers if lost == _DEAD else self._letters, _DEAD) | edges
        for cube, target in edges.items():
            if cube in offers:
                yield cube, (target, offers[cube])
                continue
            near = {both: to for at, to in offers.items() if (both := common(cube, at)) is not None}
            yield from ((both, (target, to)) for both, to in near.items())
            if (missed := outside(cube, list(near))) is not None:
                yield missed, (target, lost)


def _output(machine: MooreMachine, state: int) -> Any:
    output = (
        {_DEAD: False, _FREE: None}[state] if state < 0 else machine.output(machine.states[state])
    )
    if output is None:
        return "no output"
    return ("reject", "accept")[output] if isinstance(machine, Dfa) else output
