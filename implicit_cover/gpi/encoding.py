"""Turns a selection and its codes into product terms."""

from collections.abc import Hashable, Mapping, Sequence

from implicit_cover.base.signals import Signals
from implicit_cover.fsm.machine import Machine
from implicit_cover.gpi.implicant import GPI
from implicit_cover.logic.function import LogicFunction, Term


def encoded_cover(
    machine: Machine, selection: Sequence[GPI], codes: Mapping[Hashable, str]
) -> LogicFunction:
    """From the inputs and the present state's code to the next state's code and the outputs."""
    length = len(codes[machine.states[0]])

    def term(gpi: GPI) -> Term:
        present = zip(*(codes[state] for state in gpi.states), strict=True)
        subcube = "".join(bit[0] if len(set(bit)) == 1 else "-" for bit in present)
        following = zip(*(codes[state] for state in gpi.next_states), strict=True)
        return Term(
            gpi.inputs + subcube, "".join(map(min, following)).ljust(length, "0") + gpi.outputs
        )

    def numbered(stem: str, count: int) -> list[str]:
        while any(name.startswith(stem) for name in machine.inputs.names + machine.outputs.names):
            stem += "_"
        return [f"{stem}{at}" for at in range(count)]

    inputs = machine.inputs.names or numbered("in", machine.inputs.width)
    outputs = machine.outputs.names or numbered("out", machine.outputs.width)
    names = (*inputs, *numbered("state", length)), (*numbered("next", length), *outputs)
    given, answers = (Signals(len(own), own) for own in names)
    return LogicFunction(given, answers, tuple(map(term, selection)))
