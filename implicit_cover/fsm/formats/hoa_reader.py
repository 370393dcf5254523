"""Reads a controller in HOA: one start, `controllable-AP`, and no condition on its runs."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from implicit_cover.base.signals import Signals, encode_symbols
from implicit_cover.files.text import Source
from implicit_cover.fsm.controllers.controller import Controller, Labelled, with_labels
from implicit_cover.fsm.controllers.sets import FALSE, Sets
from implicit_cover.fsm.formats.hoa_syntax import (
    Item,
    Token,
    evaluated,
    items,
    label_parts,
    unquoted,
)

_ONCE = ("hoa:", "states:", "ap:", "acceptance:", "controllable-ap:")
_PLAYERS = ("spot-state-player:", "spot.state-player:")
_KNOWN = (
    *(*_ONCE, *_PLAYERS, "start:", "alias:", "acc-name:", "tool:", "name:", "properties:"),
    *("input-symbols:", "output-symbols:"),
)
_LABELS_THAT_ORDER = 50


class _Arrow(NamedTuple):
    line: int
    state: int
    label: str
    target: int


def read_controller(source: Source) -> Controller:
    stream = items(source)
    header = _Header(source, stream)
    names, arrows = _body(source, stream, len(header.propositions))
    wires = header.inputs + header.outputs
    sets = Sets(len(header.inputs), len(header.outputs), _order(header, arrows, wires))
    labels = _labels(source, header, arrows, sets, wires)
    steps = [(line, state, labels[label], target) for line, state, label, target in arrows]
    numbers = {header.start, *names, *(arrow.target for arrow in arrows)}
    if (declared := header.number("states:")) is not None:
        source.compare_count(header.items["states:"].line, "states", declared, len(numbers))
    if header.players:
        steps = _unsplit(source, sets, steps, header.players)
        numbers -= header.players - {header.start}

    index = {number: at for at, number in enumerate(sorted(numbers))}
    states = tuple(names.get(number) or str(number) for number in index)
    if len(set(states)) < len(states):
        states = tuple(map(str, index))
    inputs, outputs = (
        header.signals("input", header.inputs),
        header.signals("output", header.outputs),
    )
    order = tuple(map(wires.index, range(len(wires))))
    shell = Controller(states, inputs, outputs, sets, (), states[index[header.start]], order)
    labelled = [Labelled(index[state], label, index[target]) for _, state, label, target in steps]
    return with_labels(shell, labelled, lambda found: found.in_file([step[0] for step in steps]))


class _Header:
    def __init__(self, source: Source, stream: Iterator[Item]) -> None:
        self._source = source
        self.items: dict[str, Item] = {}
        self.aliases: list[Item] = []
        self._read(stream)
        self._require_no_acceptance()
        self.start = self._start()
        self.propositions = self._propositions()
        self.outputs = sorted(set(self._controllable()))
        self.inputs = sorted(set(range(len(self.propositions))) - set(self.outputs))
        owners = next(filter(None, map(self._numbers, _PLAYERS)), [])
        self.players = {state for state, owner in enumerate(owners) if owner}
        """Where Spot has split each step in two, the states that choose the outputs."""

    def number(self, key: str) -> int | None:
        if len(numbers := self._numbers(key)) != 1 and key in self.items:
            raise self._source.error(self.items[key].line, f"{key} takes one number")
        return numbers[0] if numbers else None

    def signals(self, side: str, propositions: list[int]) -> Signals:
        """With the symbols that our writer lists, if they fit."""
        listed = self.items[f"{side}-symbols:"].tokens if f"{side}-symbols:" in self.items else []
        symbols, _ = encode_symbols(unquoted(token.text) for token in listed)
        if listed and symbols.width == len(propositions):
            return symbols
        return Signals(len(propositions), tuple(self.propositions[at] for at in propositions))

    def _read(self, stream: Iterator[Item]) -> None:
        source = self._source
        # Synthesis tools print their verdict above the controller.
        for _, word, line in next(stream).tokens:
            if word.upper() != "REALIZABLE":
                raise source.error(line, f"a controller starts with 'HOA: v1', not {word!r:.40}")
        for item in stream:
            if item.key == "--body--":
                if item.tokens:
                    raise source.error(item.tokens[0].line, "an edge stands before any 'State:'")
                return
            if item.key == "state:":
                raise source.error(item.line, "'--BODY--' is missing before this state")
            if item.has_capital and item.key not in _KNOWN:
                cause = f"the header {item.key.capitalize()!r:.40} is unknown"
                source.doubt(
                    item.line, f"{cause}, and its capital says that it matters", "skips it"
                )
            first = self.items.setdefault(item.key, item)
            if item.key == "alias:":
                self.aliases.append(item)
            elif first is not item and item.key in (*_ONCE, "start:"):
                raise source.error(
                    item.line, f"a controller has one {item.key[:-1]!r}, on line {first.line}"
                )
            elif item.key == "hoa:" and not (item.tokens and item.tokens[0].text.lower() == "v1"):
                raise source.error(item.line, "only version v1 of HOA is read")
        raise source.error(None, "the file has no '--BODY--'")

    def _numbers(self, key: str) -> list[int]:
        tokens = self.items[key].tokens if key in self.items else []
        return [
            self._source.whole_number(line, text, f"a value of {key}") for _, text, line in tokens
        ]

    def _require_no_acceptance(self) -> None:
        if not (item := self.items.get("acceptance:")):
            self._source.doubt(1, "there is no 'Acceptance:'", "accepts every run")
            return
        words = [token.text for token in item.tokens]
        if [word.lower() for word in words if word not in "()"] != ["0", "t"]:
            name = self.items["acc-name:"].tokens if "acc-name:" in self.items else []
            told = " ".join([*(token.text for token in name), *words[:1], "".join(words[1:])])
            cause = f"a controller has 'Acceptance: 0 t', but this automaton has {told:.80}"
            raise self._source.error(item.line, cause)

    def _start(self) -> int:
        if (item := self.items.get("start:")) and len(item.tokens) > 1:
            raise self._source.error(item.line, "a controller starts in one state")
        if (start := self.number("start:")) is None:
            raise self._source.error(None, "a controller needs a 'Start:'")
        return start

    def _propositions(self) -> list[str]:
        if not (item := self.items.get("ap:")):
            return []
        kinds = [token.kind for token in item.tokens]
        if kinds[:1] != ["number"] or set(kinds[1:]) - {"text"}:
            raise self._source.error(item.line, "'AP:' takes a count, and then names in quotes")
        count = self._source.whole_number(item.line, item.tokens[0].text, "the count")
        names = [unquoted(token.text) for token in item.tokens[1:]]
        self._source.compare_count(item.line, "propositions", count, len(names))
        if len(set(names)) < len(names):
            raise self._source.error(item.line, "two propositions have one name")
        return names

    def _controllable(self) -> list[int]:
        if not (item := self.items.get("controllable-ap:")):
            raise self._source.error(None, "'controllable-AP:' must say which are the outputs")
        numbers = self._numbers(item.key)
        if max(numbers, default=-1) >= len(self.propositions):
            raise self._source.error(item.line, f"there is no proposition {max(numbers)}")
        return numbers


def _body(
    source: Source, stream: Iterator[Item], propositions: int
) -> tuple[dict[int, str], list[_Arrow]]:
    """The name of each listed state, which may be empty, and the edges."""
    names: dict[int, str] = {}
    arrows: list[_Arrow] = []
    line = None
    for key, line, tokens, _ in stream:
        if key == "--end--":
            if rest := tokens[0] if tokens else next(stream, None):
                raise source.error(rest.line, "more follows '--END--'; give each its own file")
            return names, arrows
        if key != "state:":
            raise source.error(line, f"{key!r:.40} stands where 'State:' or '--END--' should")
        shared = tokens.pop(0).text[1:-1] if tokens and tokens[0].kind == "label" else None
        state = source.whole_number(line, tokens.pop(0).text if tokens else "", "a state")
        if state in names:
            raise source.error(line, f"state {state} is listed twice")
        names[state] = unquoted(tokens.pop(0).text) if tokens and tokens[0].kind == "text" else ""
        own = list(_edges(source, tokens))
        bare = sum(label is None for _, label, _ in own)
        if bare != len(own) * (shared is not None) and (
            shared or not bare == len(own) == 1 << propositions
        ):
            raise source.error(line, f"the edges of state {state} need one label each")
        for at, (edge_line, label, target) in enumerate(own):
            text = label if label is not None else shared or _implicit(at, propositions)
            arrows.append(_Arrow(edge_line, state, text, target))
    raise source.error(line, "the file ends before '--END--'")


def _edges(source: Source, tokens: Sequence[Token]) -> Iterator[tuple[int, str | None, int]]:
    label = None
    for kind, text, line in tokens:
        if kind == "number":
            yield line, label, source.whole_number(line, text, "a state")
            label = None
        elif kind == "label" and label is None:
            label = text[1:-1]
        elif text == "&":
            raise source.error(line, "an edge of a controller leads to one state")
        elif kind != "unmarked":
            raise source.error(line, f"{text!r:.40} is no part of an edge '[LABEL] STATE'")
    if label is not None:
        raise source.error(tokens[-1].line, "the edge has no next state")


def _implicit(number: int, propositions: int) -> str:
    """Edges with no labels stand for all values of the propositions, counted upwards."""
    return "&".join("!" * (~number >> at & 1) + str(at) for at in range(propositions)) or "t"


def _order(header: _Header, arrows: Sequence[_Arrow], wires: list[int]) -> list[int]:
    """Wires that a long formula names together stay near each other in the BDDs."""
    texts = sorted(dict.fromkeys(arrow.label for arrow in arrows), key=len, reverse=True)
    parts = [
        token.text for alias in header.aliases if len(alias.tokens) > 2 for token in alias.tokens
    ]
    parts += label_parts(" ".join(texts[:_LABELS_THAT_ORDER]))
    wire_of = {str(proposition): wire for wire, proposition in enumerate(wires)}
    return [wire_of[part] for part in dict.fromkeys(parts) if part in wire_of]


def _labels(
    source: Source, header: _Header, arrows: Sequence[_Arrow], sets: Sets, wires: list[int]
) -> dict[str, int]:
    false = sets.functions[FALSE]
    atoms = {str(proposition): sets.variable(wire) for wire, proposition in enumerate(wires)}
    atoms |= {"t": ~false, "T": ~false, "f": false, "F": false}

    def function(line: int, label: str) -> Any:
        try:
            return evaluated(label, atoms)
        except ValueError as error:
            raise source.error(line, str(error)) from None

    for _, line, tokens, _ in header.aliases:
        if not tokens or tokens[0].text[0] != "@" or tokens[0].text in atoms:
            raise source.error(line, "an alias needs a new name that starts with @")
        atoms[tokens[0].text] = function(line, " ".join(token.text for token in tokens[1:]))
    labels: dict[str, int] = {}
    for line, _, label, _ in arrows:
        if label not in labels:
            labels[label] = sets.number(function(line, label))
    return labels


def _unsplit(
    source: Source, sets: Sets, steps: list[tuple[int, int, int, int]], players: set[int]
) -> list[tuple[int, int, int, int]]:
    """Joins each half that reads the inputs with those that give the outputs."""
    replies: dict[int, list[tuple[int, int]]] = {}
    for line, state, label, target in steps:
        if (state in players) == (target in players):
            raise source.error(line, "in a split controller, each edge leads to the other player")
        replies.setdefault(state, []).append((label, target))
    return [
        (line, state, sets.meet(label, reply), target)
        for line, state, label, middle in steps
        if middle in players
        for reply, target in replies.get(middle, ())
    ]
