"""A Mealy machine whose transitions stand on input cubes, and may leave anything unspecified."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals, encode
from implicit_cover.base.ternary import clash, meet, overlapping_pairs

if TYPE_CHECKING:
    import networkx

UNSPECIFIED = -1
"""The next state of a transition that names none."""

Row = tuple[Any, Hashable, Hashable | None, Any]
"""Input, state, next state and output, in the order of KISS2 and in the user's own names."""


class Transition(NamedTuple):
    inputs: str
    state: int
    target: int
    outputs: str


@dataclass(frozen=True)
class Machine(Displayable):
    """Build one with `from_rows`, `from_traces` or `from_graph`, or read one from a file.

    Transitions give states by their index in `states`. Those of one state may overlap where they
    agree, and then add up.
    """

    states: tuple[Hashable, ...]
    inputs: Signals
    outputs: Signals
    transitions: tuple[Transition, ...] = field(repr=False)
    reset: Hashable | None = None
    codes: Mapping[Hashable, str] = field(default_factory=dict, repr=False, compare=False)
    """The bits that stand for a state in a circuit, for the states that were given any."""

    @classmethod
    def from_rows(
        cls,
        rows: Iterable[Row],
        reset: Hashable | None = None,
        *,
        states: Iterable[Hashable] = (),
        input_names: Sequence[str] = (),
        output_names: Sequence[str] = (),
    ) -> Machine:
        """A machine from rows (input, state, next state, output). None is unspecified.

        Inputs are cubes if all are strings of 0, 1 and - of one length, and else symbols of any
        kind. The same holds for outputs. `states` may give an order, and states without a row.
        `reset` is the start, and `input_names` and `output_names` name the wires.

        >>> Machine.from_rows([("coin", "shut", "open", "1"), ("push", "open", "shut", "0")]).states
        ('shut', 'open')
        """
        machine = unchecked(rows, reset, states, input_names, output_names)
        if conflict := conflict_of_transitions(machine):
            raise conflict.in_list(lambda at: f"row {at + 1}")
        return machine

    @classmethod
    def from_traces(cls, traces: Iterable[Iterable[tuple[Any, Any]]]) -> Machine:
        """The prefix tree of runs from the reset state. Each is a sequence of (input, output).

        Minimizing the tree finds a smallest machine that explains the runs.

        >>> Machine.from_traces([zip("ab", "xy"), zip("aa", "xx")]).states
        ('s0', 's1', 's2', 's3')
        """
        children: dict[tuple[str, Hashable], str] = {}
        origins: dict[Row, str] = {}
        for number, trace in enumerate(traces, 1):
            node = "s0"
            for step, given in enumerate(trace, 1):
                place = f"step {step} of trace {number}"
                pair = step_of(given, place)
                child = children.setdefault((node, pair[0]), f"s{len(children) + 1}")
                origins.setdefault((pair[0], node, child, pair[1]), place)
                node = child
        machine = assemble(list(origins), "s0", ["s0"])
        if conflict := conflict_of_transitions(machine):
            raise conflict.in_list(list(origins.values()).__getitem__)
        return machine

    @classmethod
    def from_graph(cls, graph: networkx.DiGraph) -> Machine:
        """A machine from a directed graph such as `to_graph` gives.

        An edge has the attributes `input` and `output`, or a `label` "input/output".

        >>> import networkx
        >>> Machine.from_graph(networkx.DiGraph([("a", "b", {"label": "coin/ok"})])).states
        ('a', 'b')
        """
        if not graph.is_directed():
            raise InputError("a machine needs a directed graph")
        rows: list[Row] = []
        for state, target, data in graph.edges(data=True):
            if "input" in data:
                rows.append((data["input"], state, target, data.get("output")))
            elif "/" in str(data.get("label")):
                given, _, answer = str(data["label"]).partition("/")
                rows.append((given.strip(), state, target, answer.strip()))
            else:
                raise InputError(f"the edge from {state} to {target} has no input")
        for state, exits in graph.nodes(data="exits", default=()):
            rows += [(given, state, None, answer) for given, answer in exits]
        names = {key: graph.graph.get(key, ()) for key in ("input_names", "output_names")}
        return cls.from_rows(rows, graph.graph.get("reset"), states=graph.nodes, **names)

    def to_graph(self) -> networkx.MultiDiGraph:
        """A graph with a node for each state, and the attributes `input` and `output` on edges.

        A transition with no next state is a pair (input, output) in its node's list `exits`.

        >>> list(Machine.from_rows([("1", "a", "b", "0")]).to_graph().edges(data="output"))
        [('a', 'b', '0')]
        """
        import networkx

        graph = networkx.MultiDiGraph(
            reset=self.reset, input_names=self.inputs.names, output_names=self.outputs.names
        )
        graph.add_nodes_from(self.states)
        for given, state, target, answer in self.rows():
            if target is None:
                graph.nodes[state].setdefault("exits", []).append((given, answer))
            else:
                graph.add_edge(state, target, input=given, output=answer)
        return graph

    def rows(self) -> Iterator[Row]:
        """The transitions as `from_rows` takes them.

        >>> list(Machine.from_rows([("1-", "a", None, "0")]).rows())
        [('1-', 'a', None, '0')]
        """
        names = (*self.states, None)
        for inputs, state, target, outputs in self.transitions:
            for given in self.inputs.values_in(inputs):
                yield given, names[state], names[target], self.outputs.value_of(outputs)

    def run(self, inputs: Iterable[Any], start: Hashable | None = None) -> list[Any]:
        """The outputs for a sequence of inputs, from the reset state unless `start` names another.

        >>> Machine.from_rows([("1", "a", "b", "0"), ("-", "b", None, "1")]).run("101")
        ['0', '1', '-']
        """
        state = self.start if start is None else self.index(start)
        answers = []
        for minterm in map(self.inputs.minterm_of, inputs):
            state, outputs = self.step(state, minterm)
            answers.append(self.outputs.value_of(outputs))
        return answers

    def step(self, state: int, minterm: str) -> tuple[int, str]:
        """The next state and the output cube. After no next state, nothing is specified."""
        target, outputs = UNSPECIFIED, "-" * self.outputs.width
        for row in () if state == UNSPECIFIED else self.leaving[state]:
            if not clash(row.inputs, minterm):
                target, outputs = max(target, row.target), meet(outputs, row.outputs)
        return target, outputs

    def index(self, state: Hashable) -> int:
        """The position of a state in `states`."""
        if state not in self._indices:
            raise InputError(f"the machine has no state {state!r}")
        return self._indices[state]

    @property
    def start(self) -> int:
        """The index of the reset state, or else of the first."""
        return 0 if self.reset is None else self.states.index(self.reset)

    def __getstate__(self) -> dict[str, Any]:
        """Transitions are pickled as four columns, which is ten times as fast."""
        own = {each.name: getattr(self, each.name) for each in fields(self)}
        return own | {"transitions": list(zip(*self.transitions, strict=True))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        rows = tuple(map(Transition._make, zip(*state["transitions"], strict=True)))
        vars(self).update(state, transitions=rows)

    @cached_property
    def leaving(self) -> list[list[Transition]]:
        """The transitions of each state."""
        leaving: list[list[Transition]] = [[] for _ in self.states]
        for transition in self.transitions:
            leaving[transition.state].append(transition)
        return leaving

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {state: index for index, state in enumerate(self.states)}


def unchecked(
    rows: Iterable[Row],
    reset: Hashable | None,
    states: Iterable[Hashable],
    input_names: Sequence[str],
    output_names: Sequence[str],
) -> Machine:
    """The machine of a user's rows, which are not yet known to agree."""
    listed: list[Any] = [tuple(row) for row in rows]
    for number, row in enumerate(listed, 1):
        if len(row) != 4 or row[0] is None or row[1] is None:
            raise InputError(f"row {number} is not (input, state, next state, output): {row}")
    machine = assemble(listed, reset, states)
    return replace(
        machine,
        inputs=machine.inputs.named(input_names),
        outputs=machine.outputs.named(output_names),
    )


def step_of(given: Any, place: str) -> tuple[Any, Any]:
    """A text is no step, even with two letters: it is more likely a word or its label."""
    pair = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else ()
    if len(pair) != 2 or pair[0] is None:
        raise InputError(f"{place} is not (input, output); Sample.from_words takes labelled words")
    return pair


def assemble(rows: Sequence[Row], reset: Hashable | None, states: Iterable[Hashable]) -> Machine:
    """Number the states and encode the symbols. The rows are not yet known to agree."""
    names = dict.fromkeys([*states, *(name for row in rows for name in row[1:3])])
    names.pop(None, None)
    if not names:
        raise InputError("the machine has no states")
    if reset is not None and reset not in names:
        raise InputError(f"the reset state {reset} is not a state of the machine")
    index = {name: number for number, name in enumerate(names)} | {None: UNSPECIFIED}
    inputs, input_cubes = encode(row[0] for row in rows)
    outputs, output_cubes = encode(row[3] for row in rows)
    transitions = tuple(
        Transition(input_cubes[given], index[state], index[target], output_cubes[answer])
        for given, state, target, answer in rows
    )
    return Machine(tuple(names), inputs, outputs, transitions, reset)


def conflict_of_transitions(machine: Machine) -> Conflict | None:
    """Two transitions that contradict each other, if there are any."""
    overlaps = cache(lambda cubes: list(overlapping_pairs(cubes)))
    for rows in machine.leaving:
        distinct = list(dict.fromkeys(rows))
        for earlier, later in overlaps(tuple([row.inputs for row in distinct])):
            if conflict := _conflict(machine, distinct[later], distinct[earlier]):
                return conflict
    return None


def _conflict(machine: Machine, row: Transition, other: Transition) -> Conflict | None:
    """The two overlap. A negative target is no next state."""
    if row.target != other.target and min(row.target, other.target) >= 0:
        does, did = f"goes to {machine.states[row.target]}", f"to {machine.states[other.target]}"
    elif clash(row.outputs, other.outputs):
        value = machine.outputs.value_of
        does, did = f"gives {value(row.outputs)}", str(value(other.outputs))
    else:
        return None
    given = machine.inputs.value_of(meet(row.inputs, other.inputs))
    says = f"state {machine.states[row.state]} on input {given} {does}"
    return Conflict(machine.transitions.index(row), machine.transitions.index(other), says, did)
