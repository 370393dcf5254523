"""Checks a selection against the machine. Shares no code with its search."""

from collections.abc import Sequence

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import Signals
from implicit_cover.base.ternary import clash
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.gpi.implicant import GPI
from implicit_cover.logic.checker import check
from implicit_cover.logic.function import LogicFunction, Term


def check_selection(machine: Machine, selection: Sequence[GPI]) -> None:
    """Raise `WrongAnswer` unless every tag is right and every row is covered."""
    for gpi in selection:
        inside = [
            row
            for state in gpi.states
            for row in machine.leaving[machine.index(state)]
            if not clash(row.inputs, gpi.inputs)
        ]
        met = {machine.states[row.target] for row in inside if row.target != UNSPECIFIED}
        if met != set(gpi.next_states):
            raise WrongAnswer(f"{gpi} names the wrong next states")
    # One more output is 1 wherever a next state needs a term, and each GPI feeds it.
    signals = Signals(machine.inputs.width), Signals(1 + machine.outputs.width)
    moving = "1" if len(machine.states) > 1 else "-"
    for state, rows in zip(machine.states, machine.leaving, strict=True):
        wanted = (
            Term(row.inputs, ("-" if row.target == UNSPECIFIED else moving) + row.outputs)
            for row in rows
        )
        given = (Term(gpi.inputs, "1" + gpi.outputs) for gpi in selection if state in gpi.states)
        check(LogicFunction(*signals, tuple(wanted), "fr"), LogicFunction(*signals, tuple(given)))
