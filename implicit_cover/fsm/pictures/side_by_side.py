"""`side_by_side`: a machine and its minimized form, fed with the same inputs."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.signals import Signals
from implicit_cover.base.ternary import minterms
from implicit_cover.drawing.lettering import told_apart
from implicit_cover.drawing.marks import Mark, Shape
from implicit_cover.drawing.picture import Picture, counted, paragraph, stacked, tabulated, titled
from implicit_cover.drawing.playable import Control, Playable
from implicit_cover.fsm.aalpy_objects import ours
from implicit_cover.fsm.api import Minimized
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.controllers.sets import FALSE
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.fsm.moore import Dfa, MooreMachine
from implicit_cover.fsm.pictures.diagram import arrow_part, state_part
from implicit_cover.fsm.pictures.machines import AFTER, BEFORE, before_and_after
from implicit_cover.fsm.sample import Sample

_MAX_BUTTONS = 32
_SHOWN_STEPS = 10

_Automaton = Machine | MooreMachine | Controller


class _Place(NamedTuple):
    state: int
    output: Any
    """On the way here."""


class _Moment(NamedTuple):
    given: Any
    before: _Place
    after: _Place


def side_by_side(result: Minimized, inputs: Iterable[Any] = ()) -> Playable:
    """A widget that feeds inputs to a machine and to its minimized form. It starts with `inputs`.

    >>> import implicit_cover as ic
    >>> machine = Machine.from_rows([("0", "a", "b", "1"), ("0", "b", "a", "1")])
    >>> side_by_side(ic.fsm.minimize(machine), "00")
    <Picture: After 2 inputs>
    """
    if isinstance(require_kind(result, Minimized).original, Sample):
        raise InputError("a sample has no machine to stand beside the one that was learnt")
    both = _SideBySide(result)
    for given in inputs:
        both.feed(given)
    return both


class _SideBySide(Playable):
    def __init__(self, result: Minimized) -> None:
        self._diagrams = before_and_after(result)
        self._before, self._after = before, after = ours(result.original), ours(result.machine)
        self._letters = _letters(before.inputs)
        self._complaint = ""
        old = before.states[0] if before.reset is None else before.reset
        new = after.reset
        if new is None:
            new = next(name for name, olds in result.mapping.items() if old in olds)
        starts = (_arrival(own, own.states.index(at)) for own, at in ((before, old), (after, new)))
        self._run = [_Moment("", *starts)]

    def controls(self) -> list[Control]:
        controls = [Control("Reset", "reset", len(self._run) > 1)]
        controls.append(Control("Back", "back", len(self._run) > 1))
        if not self._letters:
            signals = self._before.inputs
            wanted = "an input" if signals.symbols else counted(signals.width, "input bit")
            return [*controls, Control(f"Type {wanted}, and press Enter", "type", is_field=True)]
        short = told_apart(self._letters)
        captions = (short[str(letter)] or "Step" for letter in self._letters)
        return controls + [Control(text, f"feed:{at}") for at, text in enumerate(captions)]

    def act(self, verb: str, argument: str = "") -> None:
        self._complaint = ""
        if verb == "feed":
            self.feed(self._letters[int(argument)])
        elif verb == "type":
            symbols = {str(symbol): symbol for symbol in self._before.inputs.symbols}
            try:
                self.feed(symbols.get(argument, argument.strip()))
            except InputError as error:
                self._complaint = f"{error}."
        else:
            del self._run[1 if verb == "reset" else max(len(self._run) - 1, 1) :]

    def feed(self, given: Any) -> None:
        self._before.inputs.minterm_of(given)
        _, before, after = self._run[-1]
        after = _step(self._after, after.state, given, None)
        self._run.append(
            _Moment(given, _step(self._before, before.state, given, after.output), after)
        )

    def picture(self) -> Picture:
        *earlier, now = self._run
        lit = {state_part(BEFORE, now.before.state), state_part(AFTER, now.after.state)} - {""}
        for _, before, after in earlier[-1:]:
            lit.add(arrow_part(BEFORE, before.state, now.before.state))
            lit.add(arrow_part(AFTER, after.state, now.after.state))
        lit.discard(arrow_part("", UNSPECIFIED, UNSPECIFIED))
        marks = (_bold(mark) if mark.part in lit else mark for mark in self._diagrams.marks)
        trace = titled(f"After {counted(len(earlier), 'input')}", self._trace())
        return stacked(trace, paragraph(self._complaint or self._remark()), Picture(marks), gap=14)

    def _trace(self) -> Picture:
        """Time runs to the right, so that the diagrams below stay where they are."""
        moments = self._run[-_SHOWN_STEPS:]
        rows: list[list[Any]] = [["input", *(moment.given for moment in moments)]]
        for side, machine, places in (
            (BEFORE, self._before, [moment.before for moment in moments]),
            (AFTER, self._after, [moment.after for moment in moments]),
        ):
            names = (*machine.states, "none")
            rows.append([f"{side}: state", *(names[place.state] for place in places)])
            outputs = ("-" if place.output is None else place.output for place in places)
            rows.append([f"{side}: output", *outputs])
        short = told_apart((cell for row in rows for cell in row), 18)
        steps = range(len(self._run) - len(moments), len(self._run))
        cells = [[short[str(cell)] for cell in row] for row in rows]
        return tabulated(["step", *map(str, steps)], cells)

    def _remark(self) -> str:
        if self._run[-1].before.state != UNSPECIFIED:
            return "The outputs agree wherever the original specifies one."
        if isinstance(self._before, Dfa) and self._before.missing == "reject":
            return "The original has no edge for this word, and rejects it however it goes on."
        return "The original has no next state here, so from now on any output will do."


def _letters(inputs: Signals) -> list[Any]:
    """All the inputs, unless they are too many for buttons."""
    if (len(inputs.symbols) or 1 << inputs.width) > _MAX_BUTTONS:
        return []
    return list(inputs.symbols or minterms("-" * inputs.width))


def _arrival(machine: _Automaton, state: int) -> _Place:
    """With the output that stands on the state, or else with none."""
    if not isinstance(machine, MooreMachine):
        return _Place(state, "")
    output = machine.output_at(state)
    if isinstance(machine, Dfa) and output is not None:
        output = "accept" if output else "reject"
    return _Place(state, output)


def _step(machine: _Automaton, state: int, given: Any, answer: Any) -> _Place:
    """Where a controller leaves a choice, it gives this answer if there is one."""
    if state == UNSPECIFIED or given not in (machine.inputs.symbols or [given]):
        is_moore = isinstance(machine, MooreMachine)
        return _arrival(machine, UNSPECIFIED) if is_moore else _Place(UNSPECIFIED, None)
    if isinstance(machine, Controller):
        return _choice(machine, state, given, answer)
    minterm = machine.inputs.minterm_of(given)
    if isinstance(machine, MooreMachine):
        return _arrival(machine, machine.skeleton.step(state, minterm)[0])
    target, outputs = machine.step(state, minterm)
    return _Place(target, machine.outputs.value_of(outputs))


def _choice(controller: Controller, state: int, given: Any, answer: Any) -> _Place:
    sets, outputs = controller.sets, controller.outputs
    wires = "" if answer is None or not _is_value(outputs, answer) else outputs.minterm_of(answer)
    step = sets.cube(controller.inputs.minterm_of(given) + wires)
    for edge in controller.leaving[state]:
        if (allowed := sets.meet(sets.meet(edge.guard, step), edge.outputs)) != FALSE:
            return _Place(edge.target, outputs.value_of(sets.member(allowed)[sets.inputs :]))
    return _Place(UNSPECIFIED, None)


def _is_value(signals: Signals, value: Any) -> bool:
    return not signals.symbols or value in signals.symbols


def _bold(mark: Mark) -> Mark:
    if isinstance(mark, Shape) and mark.outline:
        return replace(mark, width=4 if mark.fill else 2.6, outline=1)
    return mark
