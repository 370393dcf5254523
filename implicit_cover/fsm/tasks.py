"""For each kind of machine: what the search is given, and how its answer becomes a machine."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.reaching import reached
from implicit_cover.base.search import Search
from implicit_cover.base.signals import encode_symbols
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.moore import ACCEPTS, Dfa, MooreMachine, without_outputs
from implicit_cover.fsm.quotient import part_of, quotient, reachable_part
from implicit_cover.fsm.routes import search_machine
from implicit_cover.fsm.sample import Sample, spelled

Classes = Sequence[tuple[int, ...]]
StateMapping = Mapping[Hashable, tuple[Hashable, ...]]

_TIDIED_BELOW = 10_000
"""States. If none merge in a larger machine, merging its input cubes is not worth the seconds."""
_SMALL_TRANSITIONS, _SMALL_CELLS = 2000, 1 << 21
_SECONDS_PER_TRANSITION = 1e-5


@dataclass(frozen=True)
class Task:
    states: Sequence[Hashable]
    """Those that matter. A cover gives them by their index."""
    search: Callable[[str, Options, Search[ClosedCover]], None]
    build: Callable[[Classes], tuple[Any, StateMapping]]
    """The machine of a cover, which is not checked yet, and what its states stand for."""
    is_small: bool
    """Each step of searching, building and checking is quick."""
    seconds_to_build: float
    stays_as_it_is: Callable[[Classes], bool] = lambda cover: False
    """Whether the input itself is the machine of this cover."""


def mapping_of(names: Iterable[Hashable], olds: Sequence[Hashable], cover: Classes) -> StateMapping:
    name = olds.__getitem__
    return {new: tuple(map(name, members)) for new, members in zip(names, cover, strict=True)}


def mealy_task(machine: Machine, keep: str) -> Task:
    kept = reachable_part(machine) if keep == "reset" else machine

    def stays(cover: Classes) -> bool:
        return len(cover) >= _TIDIED_BELOW and cover == [(at,) for at in range(len(kept.states))]

    def build(cover: Classes) -> tuple[Machine, StateMapping]:
        smaller = kept if stays(cover) else quotient(kept, cover)
        return smaller, mapping_of(smaller.states, kept.states, cover)

    return replace(
        _task(kept, build), stays_as_it_is=lambda cover: kept is machine and stays(cover)
    )


def moore_task(machine: MooreMachine, keep: str) -> Task:
    skeleton = reachable_part(machine.skeleton) if keep == "reset" else machine.skeleton
    kept = _on(machine, skeleton)
    if isinstance(machine, Dfa) and machine.missing == "reject" and machine.is_partial:
        kept = _trimmed(kept)
        posed = _with_letters_in_labels(kept).with_output_rows()
    else:
        posed = kept.with_output_rows()

    def build(cover: Classes) -> tuple[MooreMachine, StateMapping]:
        smaller = _moore_quotient(kept, cover)
        return smaller, mapping_of(smaller.states, kept.states, cover)

    return _task(posed, build)


def sample_task(sample: Sample) -> Task:
    """States are named in the order of their shortest words, and stand for those words."""
    tree = sample.tree
    posed = tree if isinstance(tree, Machine) else tree.with_output_rows()

    def build(cover: Classes) -> tuple[Machine | MooreMachine, StateMapping]:
        if isinstance(tree, Machine):
            return _renamed(quotient(tree, cover))[:2]
        smaller = _moore_quotient(tree, cover)
        skeleton, mapping, olds = _renamed(smaller.skeleton)
        labels = tuple(smaller.labels[at] for at in olds)
        return replace(smaller, skeleton=skeleton, labels=labels), mapping

    return replace(_task(posed, build), states=_Prefixes(posed))


def _task(posed: Machine, build: Callable[[Classes], tuple[Any, StateMapping]]) -> Task:
    count = len(posed.transitions) + len(posed.states)
    is_small = count <= _SMALL_TRANSITIONS and count << min(posed.inputs.width, 64) <= _SMALL_CELLS
    seconds = _SECONDS_PER_TRANSITION * len(posed.transitions)
    return Task(posed.states, partial(search_machine, posed), build, is_small, seconds)


def _on(machine: MooreMachine, skeleton: Machine) -> MooreMachine:
    """The machine with only the states of a part of its skeleton."""
    labels = tuple(machine.labels[machine.skeleton.index(state)] for state in skeleton.states)
    return replace(machine, skeleton=skeleton, labels=labels)


def _trimmed(dfa: MooreMachine) -> MooreMachine:
    """Without the states that accept no word, since a missing edge does their job."""
    entering: list[list[int]] = [[] for _ in dfa.states]
    for row in dfa.skeleton.transitions:
        entering[row.target].append(row.state)
    accepting = (state for state, label in enumerate(dfa.labels) if label == ACCEPTS)
    seen = set(reached(accepting, entering.__getitem__))
    rows = tuple(row for row in dfa.skeleton.transitions if row.target in seen)
    return _on(dfa, part_of(replace(dfa.skeleton, transitions=rows), seen | {dfa.skeleton.start}))


def _with_letters_in_labels(dfa: MooreMachine) -> MooreMachine:
    """In a trimmed DFA, two states with edges for different letters accept different words."""
    shapes = [
        (label, frozenset(row.inputs for row in rows))
        for label, rows in zip(dfa.labels, dfa.skeleton.leaving, strict=True)
    ]
    signals, cubes = encode_symbols(shapes)
    return MooreMachine(dfa.skeleton, signals, tuple(map(cubes.__getitem__, shapes)))


def _moore_quotient(machine: MooreMachine, cover: Classes) -> MooreMachine:
    skeleton = without_outputs(quotient(machine.skeleton, cover))
    labels = tuple(
        "".join(map(max, zip(*{machine.labels[state] for state in members}, strict=True)))
        for members in cover
    )
    smaller = replace(machine, skeleton=skeleton, labels=labels)
    return (
        smaller.completed() if isinstance(smaller, Dfa) and smaller.missing == "free" else smaller
    )


def _renamed(machine: Machine) -> tuple[Machine, StateMapping, list[int]]:
    """In the order of the states' shortest words, with those words and the old indices."""
    words, olds = {machine.start: ""}, [machine.start]
    for old in olds:
        for cube, _, target, _ in sorted(machine.leaving[old]):
            if target != UNSPECIFIED and target not in words:
                words[target] = f"{words[old]} {machine.inputs.value_of(cube.replace('-', '0'))}"
                olds.append(target)
    new = {old: at for at, old in enumerate(words)} | {UNSPECIFIED: UNSPECIFIED}
    rows = tuple(
        Transition(cube, new[state], new[target], outputs)
        for old in words
        for cube, state, target, outputs in sorted(machine.leaving[old])
    )
    mapping: StateMapping = {
        f"s{new[old]}": (word[1:] or spelled(()),) for old, word in words.items()
    }
    return replace(machine, states=tuple(mapping), transitions=rows, reset="s0"), mapping, olds


class _Prefixes(Sequence[Hashable]):
    """The word of each node of a tree. They are spelled on demand, since traces may be long."""

    def __init__(self, tree: Machine) -> None:
        self._tree = tree

    def __len__(self) -> int:
        return len(self._tree.states)

    def __getitem__(self, node: Any) -> Any:
        letters = []
        while node:  # A tree's transitions stand in the order of the nodes that they make.
            cube, node, _, _ = self._tree.transitions[node - 1]
            letters.append(self._tree.inputs.value_of(cube))
        return spelled(letters[::-1])
