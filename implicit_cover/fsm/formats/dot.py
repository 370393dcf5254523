"""Mealy machines in DOT, with edges labelled input/output as AALpy and LearnLib write them.

The edge from a node `__start0` marks the reset state. Two marks are our own: an edge into the node
`__free` has no next state, and one with the attribute `free` has no output symbol.
"""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.conflicts import conflict_of_transitions
from implicit_cover.fsm.formats.dot_syntax import Edge, parse_graph
from implicit_cover.fsm.machine import Machine, Row, assemble

_START = "__start"
_FREE = "__free"


def parse(source: Source, options: Options) -> Machine:
    graph = parse_graph(source)
    rows, lines = [], []
    reset = None
    for edge in graph.edges:
        if not edge.tail.startswith(_START):
            rows.append(_row(source, edge))
            lines.append(edge.line)
        elif reset in (None, _unescaped(edge.head)):
            reset = _unescaped(edge.head)
        else:
            raise source.error(edge.line, f"{edge.head} is a second reset state, after {reset}")
    states = [_unescaped(node) for node in graph.nodes if not node.startswith((_START, _FREE))]
    machine = assemble(rows, reset, states)
    if conflict := conflict_of_transitions(machine):
        raise conflict.in_file(lines)
    inputs, outputs = (
        signals.named(list(map(_unescaped, graph.attributes.get(key, "").split())))
        for key, signals in (("input_names", machine.inputs), ("output_names", machine.outputs))
    )
    return replace(machine, inputs=inputs, outputs=outputs)


def _row(source: Source, edge: Edge) -> Row:
    label = edge.attributes.get("label", "")
    given, slash, answer = label.partition(" / " if " / " in label else "/")
    if not slash:
        cause = f"the edge from {edge.tail} to {edge.head} needs a label input/output"
        raise source.error(edge.line, cause)
    target = None if edge.head == _FREE else _unescaped(edge.head)
    output = None if "free" in edge.attributes else _unescaped(answer.strip())
    return _unescaped(given.strip()), _unescaped(edge.tail), target, output


def render(problem: object) -> str:
    machine = require_kind(problem, Machine, preface="DOT holds")
    node: dict[Hashable, str] = dict(zip(machine.states, _nodes(machine.states), strict=True))
    lines = []
    for key, signals in (("input_names", machine.inputs), ("output_names", machine.outputs)):
        if signals.names:
            words = (_escaped(name).replace(" ", "&#32;") for name in signals.names)
            lines.append(f'{key}="{" ".join(words)}"')
    lines += [f'{node[state]} [label="{_escaped(state)}"]' for state in machine.states]
    rows = list(machine.rows())
    if any(target is None for _, _, target, _ in rows):
        lines.append(f'{_FREE} [label="*", shape=none]')
    for given, state, target, answer in rows:
        label = f"{_escaped(given)}/" + ('-", free="true' if answer is None else _escaped(answer))
        lines.append(f'{node[state]} -> {node.get(target, _FREE)} [label="{label}"]')
    if machine.reset is not None:
        lines.append(f'{_START}0 [label="", shape=none]')
        lines.append(f'{_START}0 -> {node[machine.reset]} [label=""]')
    return "digraph machine {\n" + "".join(f"{line};\n" for line in lines) + "}\n"


def _nodes(states: Sequence[Hashable]) -> list[str]:
    """Distinct identifiers. Only plain ones go unquoted, since AALpy keeps the quotes."""
    names: dict[str, None] = {}
    for state in states:
        name = _escaped(state)
        while name in names:
            name += f"_{len(names)}"
        names[name] = None
    plain = re.compile(r"(?ai)(?!(node|edge|graph|digraph|subgraph|strict)$)([a-z_]\w*|\d+)")
    return [name if plain.fullmatch(name) else f'"{name}"' for name in names]


def _escaped(text: object) -> str:
    """Graphviz shows a character reference as its character, and reads no syntax into it."""
    special = r'[&"\\/<>]|[^\S ]|[\x00-\x1f]|^ | $|^_(?=_)'
    return re.sub(special, lambda match: f"&#{ord(match[0])};", str(text))


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        return chr(int(match[1])) if int(match[1]) < 0xD800 else match[0]

    return re.sub(r"&#([0-9]{1,5});", character, text) if "&" in text else text
