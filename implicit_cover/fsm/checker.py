"""`check`, for every kind of machine."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from implicit_cover.base.errors import InputError, WrongAnswer, require_kind
from implicit_cover.fsm.aalpy_objects import ours
from implicit_cover.fsm.checkers.controller import ControllerWalk
from implicit_cover.fsm.checkers.mealy import MealyWalk
from implicit_cover.fsm.checkers.moore import MooreWalk
from implicit_cover.fsm.checkers.recoding import in_terms_of
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.forms import as_controller, as_mealy
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.moore import Dfa, MooreMachine, moore_of
from implicit_cover.fsm.sample import Sample

MODELS = (Machine, MooreMachine, Controller, Sample)
Model = Machine | MooreMachine | Controller | Sample

_KEEP = ("all", "reset")


def kept_states(machine: Model, keep: str | None) -> str:
    """What the user asks for, or else the default for this kind of machine."""
    if keep is None:
        has_start = isinstance(machine, Dfa) and machine.reset is not None
        return "reset" if has_start or isinstance(machine, Controller | Sample) else "all"
    if keep not in _KEEP:
        raise InputError(f"keep is {' or '.join(_KEEP)}, not {keep!r}")
    return keep


def check(
    machine: Any,
    answer: Any,
    keep: str | None = None,
    mapping: Mapping[Hashable, Iterable[Hashable]] | None = None,
) -> None:
    """Raise `WrongAnswer` unless `answer` does all that `machine` specifies.

    For a wrong output that is a `WrongMachine`. A `mapping` from the answer's states to those that
    they realize is checked too, but not for a sample, which has no states. `keep` is "all" or
    "reset", as for `minimize`.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> check(toggle, Machine.from_rows([("1", "q", "q", "0")]))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    implicit_cover.fsm.checkers.pairs.WrongMachine: ... the inputs 1 1 must end with the output 1...
    """
    machine = require_kind(ours(machine), *MODELS)
    answer = require_kind(
        ours(answer), Machine, MooreMachine, Controller, preface="the answer must be"
    )
    keep = kept_states(machine, keep)
    if isinstance(machine, Sample):
        machine, keep, mapping = machine.tree, "reset", None
    if isinstance(machine, MooreMachine):
        MooreWalk(machine, _as_moore(answer)).check(keep, mapping)
    elif isinstance(machine, Controller) or isinstance(answer, Controller):
        controller = as_controller(machine)
        ControllerWalk(controller, _with_codes_of(controller, answer)).check(keep, mapping)
    else:
        MealyWalk(machine, as_mealy(answer)).check(keep, mapping)


def _as_moore(answer: object) -> MooreMachine:
    if isinstance(answer, MooreMachine):
        return answer
    try:
        return moore_of(as_mealy(answer))
    except InputError as error:
        raise WrongAnswer(error.cause) from None


def _with_codes_of(controller: Controller, answer: object) -> Controller:
    """Each file numbers its symbols in its own way."""
    if isinstance(answer, Controller):
        sides = (controller.inputs, answer.inputs), (controller.outputs, answer.outputs)
        if all(not theirs.symbols or own.legend == theirs.legend for own, theirs in sides):
            return answer
    wires = Machine(controller.states, controller.inputs, controller.outputs, ())
    return as_controller(in_terms_of(wires, as_mealy(answer)))
