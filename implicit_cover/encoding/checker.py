"""Checks an encoded cover against its machine. Shares only the models with the search."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from implicit_cover.base.errors import WrongAnswer, require_kind
from implicit_cover.base.signals import Signals
from implicit_cover.fsm.checkers.pairs import WrongMachine
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic import checker
from implicit_cover.logic.function import LogicFunction, Term


def check(machine: Machine, codes: Mapping[Hashable, str], cover: LogicFunction) -> None:
    """Raise `WrongAnswer` unless the cover is the machine's logic under these codes.

    Its inputs are the machine's and then the present code. Its outputs are the next code and then
    the machine's.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> cover = LogicFunction.from_terms([("-0", "10"), ("-1", "01")])
    >>> check(toggle, {"a": "0", "b": "1"}, cover)
    """
    require_kind(machine, Machine)
    require_kind(cover, LogicFunction, preface="the answer must be")
    words = _words(machine, codes)
    bits, inputs = len(words[0]), machine.inputs.width
    following = [*words, "-" * bits]  # An unspecified next state has the index -1.
    rows = (
        Term(row.inputs + words[row.state], following[row.target] + row.outputs)
        for row in machine.transitions
    )
    outputs = machine.outputs.names or range(machine.outputs.width)
    names = (
        *(f"bit {at} of the next code" for at in range(bits)),
        *(f"output {at}" for at in outputs),
    )
    wanted = LogicFunction(Signals(inputs + bits), Signals(len(names), names), tuple(rows), "fr")
    try:
        checker.check(wanted, replace(cover, inputs=cover.inputs.named(())))
    except checker.WrongCover as wrong:
        state, given = machine.states[words.index(wrong.inputs[inputs:])], wrong.inputs[:inputs]
        demand = f"in state {state} on input {given}, {wrong.output} must be {wrong.expected}"
        message = f"{demand}, but the answer gives {1 - wrong.expected}"
        raise WrongMachine(message, state, given) from None


def _words(machine: Machine, codes: Mapping[Hashable, str]) -> list[str]:
    owners: dict[str, Hashable] = {}
    for state in machine.states:
        code = codes.get(state)
        if not isinstance(code, str) or code.strip("01"):
            raise WrongAnswer(f"the state {state} has no code of 0s and 1s")
        if code in owners:
            raise WrongAnswer(f"{owners[code]} and {state} have the same code, {code}")
        owners[code] = state
    if len(set(map(len, owners))) > 1:
        raise WrongAnswer("the codes differ in length")
    return list(owners)
