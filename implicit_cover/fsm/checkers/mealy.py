"""Checks that one machine does all that another specifies. Shares no code with the engines.

A state of the answer realizes a state of the original if no input sequence makes the original
specify an output that the answer does not give. The check walks the pairs of such states.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any

from implicit_cover._native.points import point_outside
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import is_cube
from implicit_cover.fsm.checkers.pairs import CheckingWalk, Claims, Pair
from implicit_cover.fsm.checkers.recoding import in_terms_of
from implicit_cover.fsm.checkers.twins import Twins, twins_of_machines
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition

_REMEMBERED_STATES = 1000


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


def check_mealy(machine: Machine, answer: Machine, keep: str, mapping: Claims | None) -> None:
    _Walk(machine, answer).check(machine, answer, keep, mapping)


class _Offers:
    """The rows of one state of the answer, found by their inputs without a look at each."""

    def __init__(self, rows: Sequence[Transition]) -> None:
        self._rows = rows
        self._by_inputs = {row.inputs: row for row in rows}

    def serving_all(self, inputs: str, outputs: str, must_move: bool) -> Transition | None:
        """A row that holds all these inputs and gives these outputs."""

        def serves(row: Transition) -> bool:
            return (row.target != UNSPECIFIED or not must_move) and gives(row.outputs, outputs)

        if (twin := self._by_inputs.get(inputs)) and serves(twin):
            return twin
        return next(filter(serves, self._matching(inputs, "-")), None)

    def meeting(self, inputs: str) -> Iterator[Transition]:
        return self._matching(inputs, "01-")

    def _matching(self, inputs: str, at_dashes: str) -> Iterator[Transition]:
        found = (1 << len(self._rows)) - 1
        for value, having in zip(inputs, self._having, strict=False):
            found &= sum(having[own] for own in (at_dashes if value == "-" else value + "-"))
        while found:
            yield self._rows[(found & -found).bit_length() - 1]
            found &= found - 1

    @cached_property
    def _having(self) -> list[dict[str, int]]:
        """For each input and each value, the rows that have it, as a bit mask."""
        having = [dict.fromkeys("01-", 0) for _ in self._rows[0].inputs] if self._rows else []
        for at, row in enumerate(self._rows):
            for masks, value in zip(having, row.inputs, strict=True):
                masks[value] |= 1 << at
        return having


class _Walk(CheckingWalk[str]):
    def __init__(self, machine: Machine, answer: Machine) -> None:
        super().__init__(range(len(answer.states)))
        self._machine = machine
        self._answer = in_terms_of(machine, answer)
        self._as_given = answer
        leaving = self._answer.leaving
        self._offers = lru_cache(_REMEMBERED_STATES)(
            lambda state: _Offers(() if state == UNSPECIFIED else leaving[state])
        )

    def require(self, pair: Pair, preface: str = "") -> None:
        if failure := self.failure(pair):
            raise self._wrong(pair, [cube.replace("-", "0") for cube in failure[0]], preface)

    def twins(self) -> Twins:
        return twins_of_machines(self._machine, self._answer)

    def steps(self, state: int, other: int) -> Iterator[tuple[str, Pair | None]]:
        """Input cubes with the pair that they lead to, or with None if an output is missed."""
        offers = self._offers(other)
        for inputs, _, target, outputs in self._machine.leaving[state]:
            if whole := offers.serving_all(inputs, outputs, target != UNSPECIFIED):
                if target != UNSPECIFIED:
                    yield inputs, (target, whole.target)
                continue
            near = [
                (both, offer)
                for offer in offers.meeting(inputs)
                if (both := common(inputs, offer.inputs)) is not None
            ]
            for position, value in enumerate(outputs):
                if value != "-":
                    giving = [both for both, offer in near if offer.outputs[position] == value]
                    if (missed := point_outside(inputs, giving)) is not None:
                        yield missed, None
            if target != UNSPECIFIED:
                moves = {both: offer.target for both, offer in near if offer.target != UNSPECIFIED}
                yield from ((both, (target, reached)) for both, reached in moves.items())
                if (missed := point_outside(inputs, list(moves))) is not None:
                    yield missed, (target, UNSPECIFIED)

    def _wrong(self, pair: Pair, minterms: list[str], preface: str) -> WrongMachine:
        machine, answer = self._machine, self._answer
        inputs = list(map(machine.inputs.value_of, minterms))
        wanted = machine.outputs.value_of(_last_output(machine, pair[0], minterms))
        given = machine.outputs.value_of(_last_output(answer, pair[1], minterms))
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
        return answer.outputs.value_of(_last_output(answer, state, minterms))


def _last_output(machine: Machine, state: int, minterms: list[str]) -> str:
    for minterm in minterms:
        rows = () if state == UNSPECIFIED else machine.leaving[state]
        state, outputs = UNSPECIFIED, "-" * machine.outputs.width
        for row in rows:
            if gives(minterm, row.inputs):
                state, outputs = max(state, row.target), common(outputs, row.outputs) or outputs
    return outputs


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
