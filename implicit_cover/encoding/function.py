"""A machine under codes, as a function from the inputs and the present code to the next code and
the outputs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from implicit_cover.base.signals import Signals
from implicit_cover.fsm.machine import Machine, Transition
from implicit_cover.logic.chart import Spend
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.quick import minimizer_of

Terms = Sequence[tuple[str, str]]

_MOST_CELLS = 2_000_000


class Encoded(NamedTuple):
    """The answer of a search: each state's code, and a cover under those."""

    codes: Sequence[str]
    terms: Terms


def encoded_function(machine: Machine, codes: Sequence[str]) -> LogicFunction:
    """Unused codes, and all that the machine leaves unspecified, are don't cares."""
    following = [*codes, "-" * len(codes[0])]  # An unspecified next state has the index -1.
    terms = [
        Term(inputs + codes[state], following[target] + outputs)
        for inputs, state, target, outputs in machine.transitions
    ]
    widths = (signals.width + len(codes[0]) for signals in (machine.inputs, machine.outputs))
    return LogicFunction(Signals(next(widths)), Signals(next(widths)), tuple(terms), "fr")


def is_small_enough(machine: Machine) -> bool:
    """The symbolic function has a column for each state in each row."""
    return len(machine.states) * len(machine.transitions) <= _MOST_CELLS


def symbolic_function(machine: Machine, outputs: Sequence[str], width: int) -> LogicFunction:
    """The present state is one multi-valued input, and each row has the outputs given for it."""
    count = len(machine.states)
    terms = (
        Term(row.inputs + "1".rjust(row.state + 1, "0").ljust(count, "0"), values)
        for row, values in zip(machine.transitions, outputs, strict=True)
    )
    signals = Signals(machine.inputs.width + count), Signals(width)
    return LogicFunction(*signals, tuple(terms), "fr", labels=(tuple(map(str, range(count))),))


def area_per_term(machine: Machine, bits: int) -> int:
    """A PLA has two columns for each input, and one for each output."""
    return 2 * (machine.inputs.width + bits) + bits + machine.outputs.width


def with_merged_rows(machine: Machine, spend: Spend) -> Machine:
    """The same machine, with few input cubes for each thing that a state does."""
    cubes = defaultdict(list)
    for row in machine.transitions:
        cubes[row[1:]].append(Term(row.inputs, "1"))
    rows: list[Transition] = []
    for effect, terms in cubes.items():
        if len(terms) > 1:
            minimizer = minimizer_of(LogicFunction(machine.inputs, Signals(1), tuple(terms)))
            minimizer.descend(spend, 1)
            terms = list(map(Term._make, minimizer.terms()))
        rows += (Transition(cube, *effect) for cube, _ in terms)
    return replace(machine, transitions=tuple(rows))
