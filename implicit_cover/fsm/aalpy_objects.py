"""AALpy's `Dfa`, `MealyMachine` and `MooreMachine`. AALpy is imported only to make one."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import InputError, described, require_kind
from implicit_cover.base.reaching import reached
from implicit_cover.base.signals import Signals
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.moore import (
    ACCEPTANCE,
    ACCEPTS,
    REJECTS,
    Dfa,
    MooreMachine,
    alphabet_of,
    skeleton_of,
)

_CLASSES = ("Dfa", "MealyMachine", "MooreMachine")


def aalpy_class(subject: object) -> str | None:
    """The name of the AALpy class that it is or extends, if we take that one."""
    for ancestor in type(subject).__mro__:
        if ancestor.__module__.startswith("aalpy.") and ancestor.__name__ in _CLASSES:
            return ancestor.__name__
    return None


def ours(subject: object) -> Any:
    """Our form of an AALpy automaton. Anything else stays as it is."""
    return from_aalpy(subject) if aalpy_class(subject) else subject


def from_aalpy(automaton: Any) -> Machine | MooreMachine:
    """Our `Dfa`, `Machine` or `MooreMachine` for AALpy's. Every input and output is a symbol.

    >>> from aalpy.automata import Dfa
    >>> from_aalpy(Dfa.from_state_setup({"p": (True, {"a": "p"})})).accepting
    ('p',)
    """
    if not (kind := aalpy_class(automaton)):
        raise InputError(f"this takes AALpy's {', '.join(_CLASSES)}, not {described(automaton)}")
    # Some states may be known only as the end of an edge.
    states = reached(
        [*automaton.states, automaton.initial_state], lambda at: at.transitions.values()
    )
    ids = [state.state_id for state in states]
    if None in ids or len(set(ids)) < len(ids):
        ids = [f"s{at}" for at in range(len(states))]
    name = dict(zip(map(id, states), ids, strict=True))
    steps = [(state, letter) for state in states for letter in state.transitions]
    moves = [(at, name[id(state)], name[id(state.transitions[at])]) for state, at in steps]
    skeleton = skeleton_of(ids, moves, name[id(automaton.initial_state)])
    if kind == "Dfa":
        verdicts = {True: ACCEPTS, False: REJECTS}
        return Dfa(skeleton, ACCEPTANCE, tuple(verdicts[bool(at.is_accepting)] for at in states))
    if kind == "MooreMachine":
        return MooreMachine(skeleton, *_encoded([state.output for state in states]))
    outputs, cubes = _encoded([state.output_fun.get(letter) for state, letter in steps])
    pairs = zip(skeleton.transitions, cubes, strict=True)
    rows = tuple(row._replace(outputs=cube) for row, cube in pairs)
    return replace(skeleton, outputs=outputs, transitions=rows)


def _encoded(outputs: list[Any]) -> tuple[Signals, tuple[str, ...]]:
    try:
        signals, cubes = alphabet_of(outputs)
    except TypeError as error:
        raise InputError(f"outputs must be hashable: {error}") from None
    return signals, tuple(map(cubes.__getitem__, outputs))


def to_aalpy(machine: Machine | MooreMachine) -> Any:
    """AALpy's automaton for ours. It lacks the edges that we leave out or leave free.

    A transition with an output but no next state stays in its state.

    >>> to_aalpy(Machine.from_rows([("coin", "a", "b", "ok")])).size
    2
    """
    require_kind(machine, Machine, MooreMachine)
    from aalpy import automata

    states: dict[Hashable, Any]
    if isinstance(machine, Machine):
        kind, edges = automata.MealyMachine, machine
        states = {name: automata.MealyState(name) for name in machine.states}
    elif isinstance(machine, Dfa):
        kind, edges = automata.Dfa, machine.skeleton
        states = {at: automata.DfaState(at, bool(machine.output(at))) for at in machine.states}
    else:
        kind, edges = automata.MooreMachine, machine.skeleton
        states = {at: automata.MooreState(at, machine.output(at)) for at in machine.states}
    # AALpy knows no cubes, so each minterm is a letter.
    listed = replace(edges, inputs=replace(edges.inputs, one_by_one=True))
    for letter, name, target, output in listed.rows():
        state = states[name]
        if target is not None or letter not in state.transitions:
            state.transitions[letter] = states[name if target is None else target]
        if isinstance(machine, Machine):
            is_bits = not machine.outputs.symbols and letter in state.output_fun
            before = state.output_fun.get(letter)
            if is_bits:  # rows that overlap add up
                output = "".join(map(max, output, before))
            state.output_fun[letter] = before if output is None else output
    return kind(states[edges.states[edges.start]], list(states.values()))
