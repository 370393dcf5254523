"""Checks that a machine does all that another specifies. Shares only the model with the engines.

A state of the answer realizes a state of the original if no input sequence makes the original
specify an output that the answer does not give. The check walks the pairs of such states.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from implicit_cover._native.points import point_outside
from implicit_cover.base.signals import is_cube
from implicit_cover.base.ternary import bits, excluded_by, excluded_by_value, meet
from implicit_cover.fsm.checkers.pairs import CheckingWalk, Fault, Pair, shifted
from implicit_cover.fsm.checkers.recoding import in_terms_of
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.refinement import Refinement

_REMEMBERED_STATES = 1000


class _Offers:
    """The rows of one state of the answer, found by their inputs without a look at each."""

    def __init__(self, rows: Sequence[Transition]) -> None:
        self._rows = rows
        self._by_inputs = {row.inputs: row for row in rows}

    def serving_all(self, inputs: str, outputs: str, must_move: bool) -> Transition | None:
        """A row that holds all these inputs and gives these outputs."""

        def serves(row: Transition) -> bool:
            return (row.target != UNSPECIFIED or not must_move) and _inside(row.outputs, outputs)

        if (twin := self._by_inputs.get(inputs)) and serves(twin):
            return twin
        return next(
            (at for at in self.meeting(inputs) if _inside(inputs, at.inputs) and serves(at)), None
        )

    def meeting(self, inputs: str) -> Iterator[Transition]:
        apart = excluded_by(inputs, self._by_value) if self._rows else 0
        return map(self._rows.__getitem__, bits((1 << len(self._rows)) - 1 & ~apart))

    @cached_property
    def _by_value(self) -> list[tuple[int, int]]:
        return excluded_by_value([row.inputs for row in self._rows])


class MealyWalk(CheckingWalk[str, Machine]):
    def __init__(self, machine: Machine, answer: Machine) -> None:
        super().__init__(machine, in_terms_of(machine, answer))
        self._as_given = answer
        leaving = self.answer.leaving
        self._offers = lru_cache(_REMEMBERED_STATES)(
            lambda state: _Offers(() if state == UNSPECIFIED else leaving[state])
        )

    def side_by_side(self) -> tuple[Sequence[Sequence[int]], Callable[[], bool]]:
        count = len(self.machine.states)
        theirs = (
            Transition(cube, count + state, shifted(target, count), outputs)
            for cube, state, target, outputs in self.answer.transitions
        )
        states = tuple(range(count + len(self.answer.states)))
        rows = (*self.machine.transitions, *theirs)
        both = Refinement(replace(self.machine, states=states, transitions=rows))
        return both.blocks(), both.is_complete

    def steps(self, state: int, other: int) -> Iterator[tuple[str, Pair | None]]:
        """Input cubes with the pair that they lead to, or with None if an output is missed."""
        offers = self._offers(other)
        for inputs, _, target, outputs in self.machine.leaving[state]:
            if whole := offers.serving_all(inputs, outputs, target != UNSPECIFIED):
                if target != UNSPECIFIED:
                    yield inputs, (target, whole.target)
                continue
            near = [(meet(inputs, offer.inputs), offer) for offer in offers.meeting(inputs)]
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

    def explain(self, first: Pair, run: list[str], last: Pair) -> Fault:
        machine, minterms = self.machine, [cube.replace("-", "0") for cube in run]
        inputs = list(map(machine.inputs.value_of, minterms))
        wanted, given = (
            machine.outputs.value_of(own.step(state, minterms[-1])[1])
            for own, state in zip((machine, self.answer), last, strict=True)
        )
        if given is None or "-" in str(given):
            given = self._own_output(last[1], inputs[-1], given)
        spelled = " ".join(map(str, inputs)) if machine.inputs.width else f"of {len(inputs)} steps"
        demand = f"the inputs {spelled} must end with the output {wanted}"
        return Fault(inputs, demand, f"gives {'no output' if given is None else given}")

    def _own_output(self, state: int, value: Any, recoded: Any) -> Any:
        """The answer's output in its own terms, since the original may lack that symbol."""
        answer = self._as_given
        if codes := {symbol: code for code, symbol in answer.inputs.legend.items()}:
            minterm = codes.get(str(value), "")
        else:
            minterm = value if is_cube(value) else self.machine.inputs.minterm_of(value)
        if len(minterm) != answer.inputs.width:
            return recoded
        return answer.outputs.value_of(answer.step(state, minterm)[1])


@lru_cache(maxsize=1 << 14)
def _inside(cube: str, outer: str) -> bool:
    return cube == outer or all(wide in (own, "-") for own, wide in zip(cube, outer, strict=True))
