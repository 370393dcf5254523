"""Gives two machines the same codes for their symbols, so that their cubes can be compared."""

from dataclasses import replace

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import Signals, is_cube
from implicit_cover.fsm.machine import Machine, Transition


def in_terms_of(machine: Machine, answer: Machine) -> Machine:
    """The answer with the original's codes for symbols, which each file numbers in its own way."""
    rows = answer.transitions
    inputs = recoding(machine.inputs, answer.inputs, {row.inputs for row in rows}, "inputs")
    outputs = recoding(machine.outputs, answer.outputs, {row.outputs for row in rows}, "outputs")
    if all(codes == [cube] for cube, codes in [*inputs.items(), *outputs.items()]):
        return answer
    free = "-" * machine.outputs.width
    recoded = tuple(
        Transition(cube, row.state, row.target, (outputs[row.outputs] or [free])[0])
        for row in rows
        for cube in inputs[row.inputs]
    )
    return replace(answer, inputs=machine.inputs, outputs=machine.outputs, transitions=recoded)


def recoding(ours: Signals, theirs: Signals, cubes: set[str], kind: str) -> dict[str, list[str]]:
    """What each of their cubes stands for in our codes."""
    codes = {symbol: code for code, symbol in ours.legend.items()}
    if ours.symbols == theirs.symbols or not (
        theirs.symbols or cubes - {"-" * theirs.width} <= codes.keys()
    ):
        if cubes and ours.width != theirs.width:
            raise WrongAnswer(f"the answer has {theirs.width} {kind}, not {ours.width}")
        return {cube: [cube] for cube in cubes}
    if not ours.symbols:  # some of the answer's symbols may be the original's bits
        texts = map(str, theirs.symbols)
        codes = {text: text for text in texts if len(text) == ours.width and is_cube(text)}
    values = theirs.values_in if kind == "inputs" else lambda cube: [theirs.value_of(cube)]
    return {cube: [codes[str(at)] for at in values(cube) if str(at) in codes] for cube in cubes}
