"""Checks that a machine explains a sample, by running every word on it."""

from functools import cache, partial
from typing import Any

from implicit_cover.base.signals import Signals, is_cube
from implicit_cover.fsm.checkers.mealy import WrongMachine, step_of
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.moore import ACCEPTS, REJECTS, Dfa, MooreMachine
from implicit_cover.fsm.sample import Sample, spelled


def check_sample(sample: Sample, answer: Machine | MooreMachine) -> None:
    """Raise `WrongMachine` at the first output that the answer does not give."""
    edges = answer if isinstance(answer, Machine) else answer.skeleton
    minterm_of = partial(_code, sample.tree.inputs, answer.inputs)
    step = cache(lambda state, letter: step_of(edges, state, minterm_of(letter)))
    cube_of = cache(partial(_code, sample.tree.outputs, answer.outputs))
    if isinstance(answer, MooreMachine):
        rejects = isinstance(answer, Dfa) and answer.missing == "reject"
        labels = (*answer.labels, REJECTS if rejects else "-" * answer.outputs.width)
    start = edges.start
    for word, seen in sample.runs:
        path = [(start, "")]
        for letter in word:
            path.append(step(path[-1][0], letter))
        for length, output in seen.items():
            state, given = path[length]
            if isinstance(answer, MooreMachine):
                given = labels[state]
            wanted = (REJECTS, ACCEPTS)[bool(output)] if sample.kind == "dfa" else output
            if given != cube_of(wanted):
                value = answer.outputs.value_of(given) if given.strip("-") else "no output"
                says = f"the word {spelled(word[:length])} must give {wanted}"
                message = f"{says}, but the answer gives {value}"
                raise WrongMachine(message, edges.states[start], list(word[:length]))


def _code(ours: Signals, theirs: Signals, symbol: Any) -> str | None:
    """The answer's code for a symbol. An answer of bare bits may use the sample's codes."""
    if theirs.symbols:
        if symbol in theirs.symbols:
            return theirs.minterm_of(symbol)
        return next((code for code, text in theirs.legend.items() if text == str(symbol)), None)
    if is_cube(str(symbol)) and len(str(symbol)) == theirs.width and "-" not in str(symbol):
        return str(symbol)
    return ours.minterm_of(symbol) if ours.width == theirs.width else None
