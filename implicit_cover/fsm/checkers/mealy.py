"""Checks that one machine does all that another specifies. Shares no code with the engines.

A state of the answer realizes a state of the original if no input sequence makes the original
specify an output that the answer does not give. The check walks the pairs of such states.
"""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import is_cube
from implicit_cover.fsm.checkers.recoding import in_terms_of
from implicit_cover.fsm.machine import UNSPECIFIED, Machine

_Pair = tuple[int, int]
"""A state of the original, and one of the answer or `UNSPECIFIED`."""


class WrongMachine(WrongAnswer):
    """From the original's `state`, the last of the `inputs` gives the wrong output."""

    def __init__(self, message: str, state: Hashable, inputs: list[Any]) -> None:
        super().__init__(message, state, inputs)
        self.state = state
        self.inputs = inputs

    @property
    def witness(self) -> dict[str, object]:
        return {"state": self.state, "inputs": self.inputs}

    def __str__(self) -> str:
        return str(self.args[0])


def check_mealy(
    machine: Machine,
    answer: Machine,
    keep: str = "all",
    mapping: Mapping[Hashable, Iterable[Hashable]] | None = None,
) -> None:
    """Raise `WrongAnswer` unless `answer` realizes every state, or just the reset state."""
    walk = _Walk(machine, answer)
    if keep == "reset" or None not in (machine.reset, answer.reset):
        walk.require((machine.start, answer.start))
    for new, olds in (mapping or {}).items():
        for old in olds:
            walk.require((machine.index(old), answer.index(new)))
    if keep == "all":
        candidates = _Candidates(list(range(len(answer.states))))
        for state in range(len(machine.states)):
            if state not in walk.realized:
                walk.require_some(state, candidates)


@dataclass
class _Candidates:
    """States of the answer, sorted by the input sequences that have failed so far."""

    states: list[int]
    test: list[str] | None = None
    by_outputs: dict[tuple[str, ...], "_Candidates"] = field(default_factory=dict)


class _Walk:
    def __init__(self, machine: Machine, answer: Machine) -> None:
        self._machine = machine
        self._answer = in_terms_of(machine, answer)
        self._as_given = answer
        self._proved: set[_Pair] = set()
        self.realized: set[int] = set()

    def require(self, pair: _Pair) -> None:
        if (inputs := self._failing_inputs(pair)) is not None:
            raise self._wrong(pair, inputs)

    def require_some(self, state: int, candidates: _Candidates) -> None:
        while candidates.states:
            last = candidates.states[0]
            test = candidates.test = candidates.test or self._failing_inputs((state, last))
            if test is None:
                return
            wanted = _outputs(self._machine, state, test)
            if wanted not in candidates.by_outputs:
                passing = [
                    other
                    for other in candidates.states
                    if all(map(gives, _outputs(self._answer, other, test), wanted))
                ]
                candidates.by_outputs[wanted] = _Candidates(passing)
            candidates = candidates.by_outputs[wanted]
        pair = state, last
        raise self._wrong(pair, self._failing_inputs(pair) or [], "no state of the answer fits: ")

    def _failing_inputs(self, first: _Pair) -> list[str] | None:
        """A shortest sequence of minterms on which the pair's second state fails the first."""
        if first in self._proved:
            return None
        reached_by: dict[_Pair, tuple[_Pair, str]] = {first: (first, "")}
        waiting = deque([first])
        while waiting:
            pair = waiting.popleft()
            for cube, following in self._steps(*pair):
                if following is None:
                    cubes = [cube]
                    while pair != first:
                        pair, cube = reached_by[pair]
                        cubes.append(cube)
                    return [cube.replace("-", "0") for cube in reversed(cubes)]
                if following not in reached_by and following not in self._proved:
                    reached_by[following] = pair, cube
                    waiting.append(following)
        self._proved.update(reached_by)
        self.realized.update(state for state, _ in reached_by)
        return None

    def _steps(self, state: int, other: int) -> Iterator[tuple[str, _Pair | None]]:
        """Input cubes with the pair that they lead to, or with None if an output is missed."""
        offers = () if other == UNSPECIFIED else self._answer.leaving[other]
        twins = {offer.inputs: offer for offer in offers}
        for inputs, _, target, outputs in self._machine.leaving[state]:
            twin = twins.get(inputs)
            if twin and twin.target != UNSPECIFIED and gives(twin.outputs, outputs):
                if target != UNSPECIFIED:
                    yield inputs, (target, twin.target)
                continue
            near = [
                (both, offer)
                for offer in offers
                if (both := common(inputs, offer.inputs)) is not None
            ]
            for position, value in enumerate(outputs):
                if value != "-":
                    giving = [both for both, offer in near if offer.outputs[position] == value]
                    if (missed := outside(inputs, giving)) is not None:
                        yield missed, None
            if target != UNSPECIFIED:
                moves = {both: offer.target for both, offer in near if offer.target != UNSPECIFIED}
                yield from ((both, (target, reached)) for both, reached in moves.items())
                if (missed := outside(inputs, list(moves))) is not None:
                    yield missed, (target, UNSPECIFIED)

    def _wrong(self, pair: _Pair, minterms: list[str], preface: str = "") -> WrongMachine:
        machine, answer = self._machine, self._answer
        inputs = list(map(machine.inputs.value_of, minterms))
        wanted = machine.outputs.value_of(_outputs(machine, pair[0], minterms)[-1])
        given = machine.outputs.value_of(_outputs(answer, pair[1], minterms)[-1])
        if given is None or "-" in str(given):
            given = self._own_output(pair[1], inputs, given)
        state, other = machine.states[pair[0]], answer.states[pair[1]]
        spelled = " ".join(map(str, inputs)) if machine.inputs.width else f"of {len(inputs)} steps"
        message = (
            f"{preface}from state {state}, the inputs {spelled} must end with the output {wanted}, "
            f"but from {other} the answer gives {'no output' if given is None else given}"
        )
        return WrongMachine(message, state, inputs)

    def _own_output(self, state: int, inputs: list[Any], recoded: Any) -> Any:
        """The answer's last output in its own terms, since the original may lack that symbol."""
        answer = self._as_given
        codes = {symbol: code for code, symbol in answer.inputs.legend.items()}
        if codes:
            minterms = [codes.get(str(value), "") for value in inputs]
        elif all(is_cube(value) for value in inputs):
            minterms = inputs
        else:
            minterms = list(map(self._machine.inputs.minterm_of, inputs))
        if any(len(minterm) != answer.inputs.width for minterm in minterms):
            return recoded
        return answer.outputs.value_of(_outputs(answer, state, minterms)[-1])


def _outputs(machine: Machine, state: int, minterms: list[str]) -> tuple[str, ...]:
    given = []
    for minterm in minterms:
        rows = () if state == UNSPECIFIED else machine.leaving[state]
        state, outputs = UNSPECIFIED, "-" * machine.outputs.width
        for row in rows:
            if gives(minterm, row.inputs):
                state, outputs = max(state, row.target), common(outputs, row.outputs) or outputs
        given.append(outputs)
    return tuple(given)


def gives(given: str, wanted: str) -> bool:
    return given == wanted or common(given, wanted) == given


@lru_cache(maxsize=1 << 14)
def common(first: str, second: str) -> str | None:
    values = []
    for one, other in zip(first, second, strict=True):
        if one != other and "-" not in (one, other):
            return None
        values.append(other if one == "-" else one)
    return "".join(values)


def outside(cube: str, parts: list[str]) -> str | None:
    """A piece of the cube that none of its parts meets, if there is one."""
    pieces = [(cube, parts)]
    while pieces:
        piece, parts = pieces.pop()
        if not parts:
            return piece
        if not any(gives(piece, part) for part in parts):
            at = next(at for at, value in enumerate(parts[0]) if value != "-" == piece[at])
            for value in "10":
                half = piece[:at] + value + piece[at + 1 :]
                pieces.append((half, [part for part in parts if part[at] in (value, "-")]))
    return None
