"""From the answer of a search over codes to a cover with names, checked against the machine."""

from implicit_cover.base.signals import Signals
from implicit_cover.encoding.checker import check
from implicit_cover.encoding.function import Encoded, Terms
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.runtime.supervisor import blaming_the_engine


def checked_cover(machine: Machine, answer: Encoded) -> LogicFunction:
    cover = _named_cover(machine, len(answer.codes[0]), answer.terms)
    with blaming_the_engine():
        check(machine, dict(zip(machine.states, answer.codes, strict=True)), cover)
    return cover


def _named_cover(machine: Machine, bits: int, terms: Terms) -> LogicFunction:
    def numbered(stem: str, count: int) -> list[str]:
        while any(name.startswith(stem) for name in machine.inputs.names + machine.outputs.names):
            stem += "_"
        return [f"{stem}{at}" for at in range(count)]

    inputs = machine.inputs.names or numbered("in", machine.inputs.width)
    outputs = machine.outputs.names or numbered("out", machine.outputs.width)
    names = (*inputs, *numbered("state", bits)), (*numbered("next", bits), *outputs)
    given, answers = (Signals(len(own), own) for own in names)
    return LogicFunction(given, answers, tuple(map(Term._make, terms)))


def symbol_stats(machine: Machine) -> dict[str, dict[str, str]]:
    """For a result: the symbol that each pattern of the inputs, and of the outputs, stands for."""
    sides = {"input_symbols": machine.inputs, "output_symbols": machine.outputs}
    return {key: signals.legend for key, signals in sides.items() if signals.symbols}
