"""What is known of a machine from outside: labelled words, or traces."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals, encode, is_cube
from implicit_cover.fsm.machine import Machine, Transition, step_of
from implicit_cover.fsm.moore import (
    ACCEPTANCE,
    ACCEPTS,
    NO_OUTPUTS,
    REJECTS,
    Dfa,
    MooreMachine,
    alphabet_of,
)

KINDS = ("dfa", "moore", "mealy")


class Run(NamedTuple):
    word: tuple[Any, ...]
    seen: Mapping[int, Any]
    """The output that was seen after so many letters. A DFA's is True or False."""


@dataclass(frozen=True)
class Sample(Displayable):
    """Build one with `from_words` or `from_traces`, or read one from a file.

    Its minimum is a smallest machine of the `kind` that explains it.
    """

    kind: str
    runs: tuple[Run, ...] = field(repr=False)
    tree: Machine | MooreMachine = field(repr=False, compare=False)
    """A state for each prefix, which leaves free all that the runs do not show."""

    @staticmethod
    def from_words(pairs: Iterable[tuple[Iterable[Any], Any]], kind: str | None = None) -> Sample:
        """A sample from pairs (word, label), or a mapping. The label None says nothing.

        `kind` is "dfa", "moore" or "mealy". Without it, True and False or 1 and 0 are those of a
        DFA, and other labels are the outputs of a Moore machine.

        >>> Sample.from_words([("ab", True), ("a", False)])
        Sample(kind='dfa')
        """
        runs = []
        for number, pair in enumerate(pairs.items() if isinstance(pairs, Mapping) else pairs, 1):
            try:
                word, label = () if isinstance(pair, str) else pair
                letters = tuple(word)
            except (TypeError, ValueError):
                raise InputError(f"pair {number} is not (word, label): {pair!r:.60}") from None
            runs.append(Run(letters, {} if label is None else {len(letters): label}))
        labels = [label for run in runs for label in run.seen.values()]
        kind = kind or ("dfa" if all(label in (0, 1) for label in labels) else "moore")
        return sample_of(kind, runs, _in_list("pair"))

    @staticmethod
    def from_traces(traces: Iterable[Iterable[tuple[Any, Any]]], kind: str = "mealy") -> Sample:
        """A sample from runs of (input, output). The output None says nothing.

        `kind` is "mealy", "moore" or "dfa". For the last two, an output is that of the state which
        the input leads to.

        >>> Sample.from_traces([zip("ab", "xy")], kind="moore")
        Sample(kind='moore')
        """
        runs = []
        for number, trace in enumerate(traces, 1):
            steps = [
                step_of(step, f"step {at} of trace {number}") for at, step in enumerate(trace, 1)
            ]
            seen = {at: output for at, (_, output) in enumerate(steps, 1) if output is not None}
            runs.append(Run(tuple(letter for letter, _ in steps), seen))
        return sample_of(kind, runs, _in_list("trace"))


def _in_list(thing: str) -> Callable[[Conflict], InputError]:
    return lambda conflict: conflict.in_list(lambda at: f"{thing} {at + 1}")


def sample_of(
    kind: str,
    runs: Sequence[Run],
    refusal: Callable[[Conflict], InputError],
    alphabet: Iterable[Any] = (),
) -> Sample:
    """`refusal` says where two runs stand that contradict each other."""
    _require_fit(kind, runs)
    try:
        children, outputs = _grown(runs, refusal)
        letters = dict.fromkeys([*alphabet, *(letter for run in runs for letter in run.word)])
        signals, cubes = _signals(outputs.values())
    except TypeError as error:
        raise InputError(f"letters and outputs must be hashable: {error}") from None
    inputs, codes = alphabet_of(letters) if kind == "dfa" else _signals(letters)
    if kind == "dfa":
        signals, cubes = ACCEPTANCE, {True: ACCEPTS, False: REJECTS, None: "-"}
    elif not inputs.symbols:
        inputs = replace(inputs, one_by_one=True)
    states = tuple(f"s{node}" for node in range(len(children) + 1))
    labels = tuple(cubes[outputs.get(node)] for node in range(len(states)))
    rows = tuple(
        Transition(codes[letter], node, child, labels[child] if kind == "mealy" else "")
        for (node, letter), child in children.items()
    )
    if kind == "mealy":
        return Sample(kind, tuple(runs), Machine(states, inputs, signals, rows, states[0]))
    parts = Machine(states, inputs, NO_OUTPUTS, rows, states[0]), signals, labels
    return Sample(kind, tuple(runs), Dfa(*parts, "free") if kind == "dfa" else MooreMachine(*parts))


def _require_fit(kind: str, runs: Sequence[Run]) -> None:
    if kind not in KINDS:
        raise InputError(f"the kind is {', '.join(KINDS)} or None, not {kind!r}")
    for run in runs:
        if None in run.word:
            raise InputError(f"None is no letter, but the word {spelled(run.word)} holds it")
        if kind == "mealy" and 0 in run.seen:
            raise InputError("a Mealy machine gives no output for the empty word")
        for label in run.seen.values() if kind == "dfa" else ():
            if label not in (0, 1):
                raise InputError(f"a DFA's label is True or False, not {label!r:.40}")


def _grown(
    runs: Sequence[Run], refusal: Callable[[Conflict], InputError]
) -> tuple[dict[tuple[int, Any], int], dict[int, Any]]:
    """The child of each node for each letter, and what was seen at each node."""
    children: dict[tuple[int, Any], int] = {}
    outputs: dict[int, Any] = {}
    origins: dict[int, int] = {}
    for number, (word, seen) in enumerate(runs):
        path = [0]
        for letter in word[: max(seen, default=0)]:
            path.append(children.setdefault((path[-1], letter), len(children) + 1))
        for length, output in seen.items():
            origin = origins.setdefault(path[length], number)
            if (before := outputs.setdefault(path[length], output)) != output:
                says = f"the word {spelled(word[:length])} gives {output}"
                raise refusal(Conflict(number, origin, says, str(before)))
    return children, outputs


def _signals(values: Iterable[Any]) -> tuple[Signals, dict[Any, str]]:
    """Strings of 0 and 1 of one length are wires. All else is a symbol, even a dash."""
    distinct = list(dict.fromkeys(values))
    are_bits = all(is_cube(value) and value and "-" not in value for value in distinct)
    return encode(distinct) if are_bits and distinct else alphabet_of(distinct)


def spelled(word: Sequence[Any]) -> str:
    return " ".join(map(str, word)) or "ε"
