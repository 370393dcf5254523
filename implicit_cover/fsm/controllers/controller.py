"""The most general machine: an edge has a guard, a set of outputs that it allows, and a next state.

The edges of a state are alternatives. An input may take several, but an input and an output
together take at most one, so the machine is pseudo-deterministic (Villa et al., section 1).
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals
from implicit_cover.fsm.controllers.conversion import rows_of
from implicit_cover.fsm.controllers.sets import FALSE, TRUE, Node, Sets
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Row, unchecked


class Edge(NamedTuple):
    state: int
    guard: int
    outputs: int
    target: int
    """After an edge with no next state, everything is allowed."""


class Labelled(NamedTuple):
    """An edge as it is given: one set of inputs and outputs."""

    state: int
    label: int
    target: int


@dataclass(frozen=True, eq=False)
class Controller(Displayable):
    """Build one with `from_rows`, or read one from a file. An input with no edge is free."""

    states: tuple[Hashable, ...]
    inputs: Signals
    outputs: Signals
    sets: Sets = field(repr=False)
    edges: tuple[Edge, ...] = field(repr=False)
    reset: Hashable | None = None
    wire_order: tuple[int, ...] = field(default=(), repr=False)
    """As a file listed them, if it did."""

    @staticmethod
    def from_rows(
        rows: Iterable[Row],
        reset: Hashable | None = None,
        *,
        states: Iterable[Hashable] = (),
        input_names: Sequence[str] = (),
        output_names: Sequence[str] = (),
    ) -> Controller:
        """A controller from the arguments of `Machine.from_rows`, where each row is a choice.

        >>> rows = [("ask", "a", "a", "no"), ("ask", "a", "b", "yes"), ("ask", "b", "a", "no")]
        >>> Controller.from_rows(rows).to_machine().run(["ask"])
        ['no']
        """
        machine = unchecked(rows, reset, states, input_names, output_names)
        return choices_of(machine, lambda conflict: conflict.in_list(lambda at: f"row {at + 1}"))

    def to_machine(self) -> Machine:
        """A Mealy machine that takes one of the choices, wherever rows cannot hold them all."""
        rows = tuple(rows_of(self.leaving, self.sets, self.inputs, self.outputs))
        return Machine(self.states, self.inputs, self.outputs, rows, self.reset)

    @property
    def start(self) -> int:
        """The index of the reset state, or else of the first."""
        return 0 if self.reset is None else self.states.index(self.reset)

    @cached_property
    def leaving(self) -> list[list[Edge]]:
        leaving: list[list[Edge]] = [[] for _ in self.states]
        for edge in self.edges:
            leaving[edge.state].append(edge)
        return leaving

    @cached_property
    def domains(self) -> list[tuple[int, int]]:
        """For each state, the inputs that have an edge, and those that have several."""
        guards = [tuple([edge.guard for edge in edges]) for edges in self.leaving]
        known = {own: _domain(self.sets, own) for own in dict.fromkeys(guards)}
        return list(map(known.__getitem__, guards))

    @property
    def has_choices(self) -> bool:
        """Whether some input leaves a choice of the next state."""
        return any(several for _, several in self.domains)

    def with_free_inputs(self, state: int) -> list[Edge]:
        """The edges of a state, and one that allows everything on the inputs that have none."""
        if state == UNSPECIFIED:
            return [Edge(state, TRUE, TRUE, UNSPECIFIED)]
        edges, (domain, _) = self.leaving[state], self.domains[state]
        if domain == TRUE:
            return edges
        return [*edges, Edge(state, self.sets.minus(TRUE, domain), TRUE, UNSPECIFIED)]

    def __reduce__(self) -> tuple[Any, ...]:
        sets = self.sets
        used = {number for edge in self.edges for number in edge[1:3]}
        shell = self.states, self.inputs, self.outputs, self.reset, self.wire_order
        columns = list(zip(*self.edges, strict=True))
        return _unpickled, (shell, sets.order(), list(sets.below(used)), sets.tied & used, columns)


def _unpickled(
    shell: tuple[Any, ...],
    order: list[int],
    nodes: list[tuple[int, Node]],
    tied: set[int],
    columns: list[tuple[int, ...]],
) -> Controller:
    states, inputs, outputs, reset, wire_order = shell
    sets = Sets(inputs.width, outputs.width, order)
    new = sets.adopt(nodes, sets.wires)
    sets.tied.update(map(new.__getitem__, tied))
    rows = zip(*columns, strict=True)
    edges = tuple([Edge(state, new[guard], new[given], to) for state, guard, given, to in rows])
    return Controller(states, inputs, outputs, sets, edges, reset, wire_order)


def _domain(sets: Sets, guards: Iterable[int]) -> tuple[int, int]:
    some = several = none = sets.functions[FALSE]
    for guard in map(sets.functions.__getitem__, guards):
        if (again := some & guard) != none:
            several |= again
        some |= guard
    return sets.number(some), sets.number(several)


def choices_of(machine: Machine, refusal: Callable[[Conflict], InputError]) -> Controller:
    """The controller of which each row is an edge."""
    shell = _shell(machine)
    cube = cache(shell.sets.cube)
    rows = [Labelled(at, cube(given + answer), to) for given, at, to, answer in machine.transitions]
    return with_labels(shell, rows, refusal)


def controller_of(machine: Machine) -> Controller:
    """The controller that allows just what the machine does, whose overlapping rows add up."""
    shell = _shell(machine)
    sets, cube = shell.sets, cache(shell.sets.cube)
    labelled = []
    for state, rows in enumerate(machine.leaving):
        allowed, named = TRUE, FALSE
        guards: dict[int, int] = {}
        for given, _, target, answer in rows:
            allowed = sets.minus(allowed, sets.minus(cube(given), cube(answer, sets.inputs)))
            guards[target] = sets.join(guards.get(target, FALSE), cube(given))
            named = named if target == UNSPECIFIED else sets.join(named, cube(given))
        guards[UNSPECIFIED] = sets.minus(guards.get(UNSPECIFIED, FALSE), named)
        labelled += [Labelled(state, sets.meet(at, allowed), to) for to, at in guards.items()]
    return with_labels(shell, labelled, lambda conflict: conflict.in_list(str))


def _shell(machine: Machine) -> Controller:
    """Wires that stand in one short row stay near each other in the BDDs."""
    steps = {row.inputs + row.outputs for row in machine.transitions}
    by_length = sorted(steps, key=lambda step: (-step.count("-"), step))
    order = (wire for step in by_length for wire, value in enumerate(step) if value != "-")
    sets = Sets(machine.inputs.width, machine.outputs.width, order)
    return Controller(machine.states, machine.inputs, machine.outputs, sets, (), machine.reset)


def with_labels(
    shell: Controller, labelled: Sequence[Labelled], refusal: Callable[[Conflict], InputError]
) -> Controller:
    """The controller with these edges. `refusal` says where two stand that clash."""
    sets = shell.sets
    controller = replace(shell, edges=tuple(_split(sets, labelled)))
    if not controller.has_choices:
        return controller
    # Edges with one next state are joined, so that guards overlap only where there is a choice.
    by_state: list[dict[int, int]] = [{} for _ in shell.states]
    for state, label, target in labelled:
        by_state[state][target] = sets.join(by_state[state].get(target, FALSE), label)
    joined = []
    for state, labels in enumerate(by_state):
        free, taken = labels.get(UNSPECIFIED, FALSE), FALSE
        for target, label in labels.items():
            own = label if target == UNSPECIFIED else sets.minus(label, free)
            if both := sets.meet(own, taken):
                raise refusal(_conflict(shell, labelled, state, sets.member(both)))
            taken = sets.join(taken, own)
            joined.append(Labelled(state, own, target))
    return replace(shell, edges=tuple(_split(sets, joined)))


def _split(sets: Sets, labelled: Iterable[Labelled]) -> list[Edge]:
    return [
        Edge(state, guard, outputs, target)
        for state, label, target in labelled
        for guard, outputs in sets.products(label)
    ]


def _conflict(shell: Controller, labelled: Sequence[Labelled], state: int, step: str) -> Conflict:
    sets, point = shell.sets, shell.sets.cube(step)
    places: dict[int, int] = {}
    for at, edge in enumerate(labelled):
        if edge.state == state and sets.meet(edge.label, point):
            places.setdefault(edge.target, at)
    (before, earlier), (target, later) = list(places.items())[:2]
    given = shell.inputs.value_of(step[: sets.inputs])
    answer = shell.outputs.value_of(step[sets.inputs :])
    says = f"state {shell.states[state]} on input {given} with output {answer}"
    return Conflict(
        later, earlier, f"{says} goes to {shell.states[target]}", f"to {shell.states[before]}"
    )
