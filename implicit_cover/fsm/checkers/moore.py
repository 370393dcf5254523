"""Checks that a Moore machine or a DFA gives all that another specifies, after every word."""

from collections.abc import Iterator, Sequence
from typing import Any

from implicit_cover._native.points import point_outside
from implicit_cover.fsm.checkers.mealy import WrongMachine, common, gives
from implicit_cover.fsm.checkers.pairs import CheckingWalk, Claims, Pair
from implicit_cover.fsm.checkers.recoding import in_terms_of, recoding
from implicit_cover.fsm.checkers.twins import Twins, twins_of_machines
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.moore import REJECTS, Dfa, MooreMachine
from implicit_cover.fsm.quotient import reached

_Edges = list[dict[str, int]]

_FREE, _DEAD = -1, -2
"""Where a missing edge leads: to anything at all, or to a state that rejects every word."""


def check_moore(
    machine: MooreMachine, answer: MooreMachine, keep: str, mapping: Claims | None
) -> None:
    _Walk(machine, answer).check(machine.skeleton, answer.skeleton, keep, mapping)


def _rejects(machine: MooreMachine) -> bool:
    return isinstance(machine, Dfa) and machine.missing == "reject"


def _edges(skeleton: Machine) -> _Edges:
    """Two more states with no edges stand at the places `_DEAD` and `_FREE`."""
    return [{row.inputs: row.target for row in rows} for rows in skeleton.leaving] + [{}, {}]


class _Walk(CheckingWalk[str]):
    def __init__(self, machine: MooreMachine, answer: MooreMachine) -> None:
        super().__init__([*range(len(answer.states)), *[_DEAD] * _rejects(answer)])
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

    def twins(self) -> Twins:
        """Where missing edges reject, so do edges into dead states, and both are left out."""
        machine, trims = self._machine, _rejects(self._machine)
        ours = _as_rows(machine, self._edges[:_DEAD], self._wanted, trims)
        dead = len(self._answer.states)
        theirs = _as_rows(
            machine, self._offers[: dead + _rejects(self._answer)], self._given, trims
        )
        found, are_all = twins_of_machines(ours, theirs)
        twins = {state: _DEAD if twin == dead else twin for state, twin in found.items()}
        if not trims:
            return Twins(twins, lambda: not _rejects(self._answer) and are_all())
        # A DFA that leaves nothing free is realized only by states of the same language.
        is_exact = "-" not in machine.labels and set(self._letters) >= set().union(*self._offers)
        return Twins(twins, lambda: is_exact)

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
            if (missed := point_outside(cube, list(near))) is not None:
                yield missed, (target, lost)


def _as_rows(like: MooreMachine, edges: _Edges, labels: Sequence[str], trims: bool) -> Machine:
    """A Mealy machine whose states give their label on any input."""
    anything, free = "-" * like.inputs.width, "-" * like.outputs.width
    moves = [
        Transition(cube, at, to, free) for at, own in enumerate(edges) for cube, to in own.items()
    ]
    if trims:
        backwards: list[list[Transition]] = [[] for _ in edges]
        for move in moves:
            backwards[move.target].append(move._replace(target=move.state))
        alive = set(reached((at for at in range(len(edges)) if labels[at] != REJECTS), backwards))
        moves = [move for move in moves if move.target in alive]
    moves += (Transition(anything, at, UNSPECIFIED, labels[at]) for at in range(len(edges)))
    return Machine(tuple(range(len(edges))), like.inputs, like.outputs, tuple(moves))


def _output(machine: MooreMachine, state: int) -> Any:
    output = (
        {_DEAD: False, _FREE: None}[state] if state < 0 else machine.output(machine.states[state])
    )
    if output is None:
        return "no output"
    return ("reject", "accept")[output] if isinstance(machine, Dfa) else output
