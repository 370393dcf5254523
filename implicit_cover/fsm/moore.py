"""Machines whose outputs stand on their states: Moore machines, and DFAs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals, encode, encode_symbols
from implicit_cover.base.ternary import clash, meet, minterms
from implicit_cover.fsm.machine import (
    UNSPECIFIED,
    Machine,
    Transition,
    assemble,
    conflict_of_transitions,
)

Move = tuple[Any, Hashable, Hashable]
"""Input, state and next state, in the user's own names."""

NO_OUTPUTS = Signals(0)
ACCEPTANCE = Signals(1)
ACCEPTS, REJECTS = "1", "0"


@dataclass(frozen=True)
class MooreMachine(Displayable):
    """Build one with `from_rows`, or read one from a file. A missing edge or output is free."""

    skeleton: Machine = field(repr=False)
    """The states and the edges, as a machine with no outputs."""
    outputs: Signals
    labels: tuple[str, ...] = field(repr=False)
    """The output cube of each state."""

    @staticmethod
    def from_rows(
        rows: Iterable[Move], outputs: Mapping[Hashable, Any], reset: Hashable | None = None
    ) -> MooreMachine:
        """A machine from rows (input, state, next state), the states' `outputs`, and a `reset`.

        >>> lamp = MooreMachine.from_rows([("tap", "a", "b")], {"a": "dark", "b": "lit"})
        >>> lamp.run(["tap"])
        ['dark', 'lit']
        """
        if not isinstance(outputs, Mapping):
            raise InputError("the outputs must be a mapping from states to their outputs")
        moves = [(given, state, target, None) for given, state, target in _moves(rows)]
        skeleton = Machine.from_rows(moves, reset, states=outputs)
        signals, cubes = encode(outputs.values())
        labels = tuple(cubes[outputs.get(state)] for state in skeleton.states)
        return MooreMachine(skeleton, signals, labels)

    @property
    def states(self) -> tuple[Hashable, ...]:
        return self.skeleton.states

    @property
    def reset(self) -> Hashable | None:
        return self.skeleton.reset

    @property
    def inputs(self) -> Signals:
        return self.skeleton.inputs

    def rows(self) -> Iterator[Move]:
        """The edges as `from_rows` takes them."""
        return (row[:3] for row in self.skeleton.rows())

    def output(self, state: Hashable) -> Any:
        """What the state gives."""
        return self.output_at(self.skeleton.index(state))

    def run(self, inputs: Iterable[Any], start: Hashable | None = None) -> list[Any]:
        """The output of `start`, by default the reset state, and then that after each of the
        `inputs`."""
        states = [self.skeleton.start if start is None else self.skeleton.index(start)]
        for minterm in map(self.inputs.minterm_of, inputs):
            states.append(self.skeleton.step(states[-1], minterm)[0])
        return list(map(self.output_at, states))

    def output_at(self, state: int) -> Any:
        """By the index of a state, or `UNSPECIFIED` after a missing edge."""
        free = "-" * self.outputs.width
        return self.outputs.value_of(free if state == UNSPECIFIED else self.labels[state])

    def with_output_rows(self) -> Machine:
        """A Mealy machine with the same compatibles: each state gives its output on any input."""
        anything, free = "-" * self.inputs.width, "-" * self.outputs.width
        rows = [
            Transition(cube, state, to, free) for cube, state, to, _ in self.skeleton.transitions
        ]
        rows += [
            Transition(anything, state, UNSPECIFIED, label)
            for state, label in enumerate(self.labels)
            if label != free
        ]
        return replace(self.skeleton, outputs=self.outputs, transitions=tuple(rows))


@dataclass(frozen=True)
class Dfa(MooreMachine):
    """A Moore machine whose states accept or reject. Its inputs are symbols, the letters."""

    missing: str = "reject"
    """What a missing edge means: "reject" or "free"."""

    @staticmethod
    def from_rows(
        rows: Iterable[Move],
        accepting: Iterable[Hashable],
        reset: Hashable | None = None,
        *,
        missing: str = "reject",
    ) -> Dfa:
        """A DFA from rows (letter, state, next state). Without `reset` the first state starts.

        `accepting` lists states. A `missing` edge is to "reject" the word, or is "free" to lead
        anywhere.

        >>> even = Dfa.from_rows([("a", "even", "odd"), ("a", "odd", "even")], ["even"])
        >>> even.accepts("aa"), even.accepts("a")
        (True, False)
        """
        if missing not in ("reject", "free"):
            raise InputError(f"a missing edge is 'reject' or 'free', not {missing!r}")
        moves = _moves(rows)
        accepted = dict.fromkeys([accepting] if isinstance(accepting, str) else accepting)
        named = [state for move in moves for state in move[1:]] or [reset]
        for state in accepted.keys() - {reset, *named}:
            raise InputError(f"the accepting state {state} is not a state of the DFA")
        states = assemble([], reset, named).states
        skeleton = skeleton_of(states, moves, states[0] if reset is None else reset)
        if conflict := conflict_of_transitions(skeleton):
            raise conflict.in_list(lambda at: f"row {at + 1}")
        labels = tuple(ACCEPTS if state in accepted else REJECTS for state in states)
        return Dfa(skeleton, ACCEPTANCE, labels, missing)

    @property
    def accepting(self) -> tuple[Hashable, ...]:
        """The states in which a word may end."""
        pairs = zip(self.states, self.labels, strict=True)
        return tuple(state for state, label in pairs if label == ACCEPTS)

    @cached_property
    def is_partial(self) -> bool:
        """Whether some state lacks an edge for some letter."""
        return any(len(set(rows)) < len(self.inputs.symbols) for rows in self.skeleton.leaving)

    def with_missing(self, missing: str) -> Dfa:
        """Under another reading of its missing edges. Where they reject, so does a free state."""
        labels = [REJECTS if (at, missing) == ("-", "reject") else at for at in self.labels]
        return replace(self, labels=tuple(labels), missing=missing)

    def completed(self) -> Dfa:
        """With every edge. Those that reject lead to a new dead state, and free ones are loops."""
        states, labels, name = self.states, self.with_missing("reject").labels, "dead"
        if has_dead_state := self.missing == "reject" and self.is_partial:
            while name in states:
                name += "_"
            states, labels = (*states, name), (*labels, REJECTS)
        targets = {(row.state, row.inputs): row.target for row in self.skeleton.transitions}
        rows = tuple(
            Transition(
                code, at, targets.get((at, code), len(states) - 1 if has_dead_state else at), ""
            )
            for at, code in product(range(len(states)), self.inputs.legend)
        )
        return Dfa(replace(self.skeleton, states=states, transitions=rows), self.outputs, labels)

    def accepts(self, word: Iterable[Any]) -> bool | None:
        """None if the DFA leaves the `word` free. A letter that it does not know has no edge."""
        letters = list(word)
        if not set(letters) <= set(self.inputs.symbols):
            return False if self.missing == "reject" else None
        verdict: bool | None = self.run(letters)[-1]
        return verdict

    def output_at(self, state: int) -> bool | None:
        if state == UNSPECIFIED:
            return False if self.missing == "reject" else None
        return {ACCEPTS: True, REJECTS: False}.get(self.labels[state])


def _moves(rows: Iterable[Move]) -> list[Any]:
    listed = [tuple(row) for row in rows]
    for number, row in enumerate(listed, 1):
        if len(row) != 3 or None in row:
            raise InputError(f"row {number} is not (input, state, next state): {row}")
    return listed


def alphabet_of(letters: Iterable[Any]) -> tuple[Signals, dict[Any, str]]:
    """Symbols with their codes. Numbers are sorted, so that 0 and 1 are their own codes."""
    distinct = list(dict.fromkeys(letters))
    if all(str(letter).isdecimal() for letter in distinct):
        distinct.sort(key=lambda letter: (len(str(letter)), str(letter)))
    signals, cubes = encode_symbols(distinct)
    return signals, cubes | {
        symbol: f"{at:0{signals.width}b}" for at, symbol in enumerate(distinct)
    }


def skeleton_of(states: Sequence[Hashable], moves: Sequence[Move], reset: Hashable) -> Machine:
    """For inputs that are symbols whatever they look like. The moves are not yet known to agree."""
    inputs, codes = alphabet_of(move[0] for move in moves)
    index = {state: at for at, state in enumerate(states)}
    rows = (Transition(codes[letter], index[one], index[other], "") for letter, one, other in moves)
    return Machine(tuple(states), inputs, NO_OUTPUTS, tuple(rows), reset)


def without_outputs(machine: Machine) -> Machine:
    """Only the edges. Where the inputs are symbols, there is one for each."""
    moves = dict.fromkeys(row[:3] for row in machine.transitions if row.target != UNSPECIFIED)
    if machine.inputs.symbols:
        moves = {(code, at, to): None for cube, at, to in moves for code in minterms(cube)}
    rows = tuple(Transition(*move, "") for move in moves)
    return replace(machine, outputs=NO_OUTPUTS, transitions=rows)


def moore_of(machine: Machine, lines: Sequence[int] | None = None) -> MooreMachine:
    """The machine whose states give what all their rows give. `lines` has the line of each row."""
    labels = ["-" * machine.outputs.width] * len(machine.states)
    for at, (_, state, _, outputs) in enumerate(machine.transitions):
        if outputs != labels[state] and clash(outputs, labels[state]):
            conflict = _two_outputs(machine, at)
            raise conflict.in_file(lines) if lines else conflict.in_list(lambda at: f"row {at + 1}")
        labels[state] = meet(labels[state], outputs)
    return MooreMachine(without_outputs(machine), machine.outputs, tuple(labels))


def _two_outputs(machine: Machine, later: int) -> Conflict:
    row, value = machine.transitions[later], machine.outputs.value_of
    earlier, other = next(
        (at, other)
        for at, other in enumerate(machine.transitions)
        if other.state == row.state and clash(other.outputs, row.outputs)
    )
    says = f"this is no Moore machine: state {machine.states[row.state]} gives {value(row.outputs)}"
    return Conflict(later, earlier, says, str(value(other.outputs)))
