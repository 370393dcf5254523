"""Symbolic minimization (De Micheli): a cover in which states are still symbols, and what it asks
of the codes. Sets of states are masks."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from implicit_cover.base.signals import Signals
from implicit_cover.base.ternary import bits, excluded_by, excluded_by_value
from implicit_cover.encoding.covers import quick_cover
from implicit_cover.encoding.function import Terms
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.logic.chart import Spend
from implicit_cover.logic.function import LogicFunction, Term

_MOST_CELLS = 2_000_000
_MOST_DOMINATED = 8
"""Each takes a minimization, and short codes cannot honour more."""


class Face(NamedTuple):
    """The smallest subcube around the codes of `inside` is to hold no code of `outside`."""

    inside: int
    outside: int


@dataclass(frozen=True)
class Constraints:
    """Under codes that meet them all, each term of the symbolic cover is one product."""

    faces: Mapping[Face, int]
    """How many terms ask for each."""
    above: Sequence[int]
    """For each state, those whose codes must have a 1 wherever its own has. This is transitive."""


def is_small_enough(machine: Machine) -> bool:
    """The symbolic function has a column for each state in each row."""
    return len(machine.states) * len(machine.transitions) <= _MOST_CELLS


def symbolic_function(machine: Machine, outputs: Sequence[str]) -> LogicFunction:
    """The present state is one multi-valued input, and each row has the outputs given for it."""
    count = len(machine.states)
    terms = (
        Term(row.inputs + "1".rjust(row.state + 1, "0").ljust(count, "0"), values)
        for row, values in zip(machine.transitions, outputs, strict=True)
    )
    signals = Signals(machine.inputs.width + count), Signals(max(map(len, outputs), default=0))
    return LogicFunction(*signals, tuple(terms), "fr", labels=(tuple(map(str, range(count))),))


def constraint_sets(machine: Machine, spend: Spend) -> Iterator[Constraints]:
    """First those of a cover whose terms each meet one next state. Then, if that saves terms, those
    of a cover by generalized implicants, whose terms also meet next states that dominate theirs."""
    above = [0] * len(machine.states)
    function = _with_next_states(machine, above)
    terms = quick_cover(function, spend)
    yield Constraints(_faces(machine, function, terms), above)
    above = _dominance(machine, terms, spend)
    if any(above):
        function = _with_next_states(machine, above)
        yield Constraints(_faces(machine, function, quick_cover(function, spend)), above)


def _with_next_states(machine: Machine, above: Sequence[int]) -> LogicFunction:
    """A term may assert a state's code where the machine goes to a state above it."""
    states = range(len(machine.states))
    columns = [
        "".join("1" if at == target else "0-"[above[at] >> target & 1] for at in states)
        for target in states
    ]
    columns.append("-" * len(states))
    rows = machine.transitions
    return symbolic_function(machine, [columns[row.target] + row.outputs for row in rows])


def _dominance(machine: Machine, terms: Terms, spend: Spend) -> list[int]:
    """Puts states above a next state if its terms get fewer by meeting them."""
    states, rows = range(len(machine.states)), machine.transitions
    by_value, above = excluded_by_value([row.inputs for row in rows]), [0] * len(states)
    load = Counter(at for _, values in terms for at in states if values[at] == "1")
    for low, count in load.most_common(_MOST_DOMINATED):
        values = ["1" if at == low else "-0"[above[at] >> low & 1] for at in states] + ["-"]
        freer = quick_cover(symbolic_function(machine, [values[row.target] for row in rows]), spend)
        met = {rows[at].target for cube, _ in freer for at in _rows_in(machine, by_value, cube)}
        if len(freer) < count:
            higher = 0
            for state in met - {low, UNSPECIFIED}:
                higher |= 1 << state | above[state]
            above = [
                own | higher if at == low or own >> low & 1 else own for at, own in enumerate(above)
            ]
    return above


def _rows_in(machine: Machine, by_value: Sequence[tuple[int, int]], cube: str) -> Iterator[int]:
    rows, width = machine.transitions, machine.inputs.width
    meeting = ~excluded_by(cube[:width], by_value) & (1 << len(rows)) - 1
    return (at for at in bits(meeting) if cube[width + rows[at].state] == "1")


def _faces(machine: Machine, function: LogicFunction, terms: Terms) -> Counter[Face]:
    """A state in which a term may be on, but need not be, is on neither side."""
    rows, width = machine.transitions, machine.inputs.width
    by_value = excluded_by_value([row.inputs for row in rows])
    ones = [int(values.replace("-", "0"), 2) for _, values in function.terms]
    faces: Counter[Face] = Counter()
    for cube, values in terms:
        asserted = int(values, 2)
        served = {rows[at].state for at in _rows_in(machine, by_value, cube) if ones[at] & asserted}
        outside = int(cube[width:][::-1], 2) ^ (1 << len(machine.states)) - 1
        if len(served) > 1 and outside:
            faces[Face(sum(1 << state for state in served), outside)] += 1
    return faces
