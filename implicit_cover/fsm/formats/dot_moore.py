"""DFAs and Moore machines in DOT: an edge has an input alone, and a state has the output.

An accepting state is a `doublecircle`, and a Moore state is labelled `name|output`. Our own marks
are `automaton=dfa|moore` and `missing=free` on the graph, and `free` on a state with no output.
"""

import re
from collections.abc import Iterator
from functools import partial

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.formats.dot_graph import (
    Diagram,
    digraph,
    escaped,
    node_ids,
    node_lines,
    unescaped,
)
from implicit_cover.fsm.formats.dot_labels import LINE_BREAK, between_commas, html_lines
from implicit_cover.fsm.formats.dot_letters import (
    Letter,
    are_lists,
    require_letters,
    require_no_tracks,
)
from implicit_cover.fsm.formats.dot_symbols import inputs_of, signal_attributes, signals_of, spelled
from implicit_cover.fsm.formats.dot_syntax import Attributes, Html
from implicit_cover.fsm.machine import Machine, Transition, conflict_of_transitions
from implicit_cover.fsm.moore import (
    ACCEPTANCE,
    ACCEPTS,
    NO_OUTPUTS,
    REJECTS,
    Dfa,
    MooreMachine,
    alphabet_of,
)

_WEIGHT = re.compile(r"/\s*-?\d*\.\d+\s*$")
_MEANS_SOMETHING_IN_RECORDS = re.compile(r"[|{}<>\\]")


def kind_of(diagram: Diagram) -> str | None:
    """Either "dfa" or "moore", or None for a Mealy machine, whose states may look like theirs."""
    if (told := diagram.graph.attributes.get("automaton")) in ("dfa", "moore"):
        return told
    labels = [edge.attributes.get("label", "") for edge in diagram.edges]
    with_output = sum(map(_has_output, labels))
    if with_output and with_output * (1 if diagram.is_learnt else 2) >= len(labels):
        return None
    nodes = [diagram.graph.nodes[node] for node in diagram.states]
    outputs = [_output(node) is not None for node in nodes]
    if any(map(_accepts, nodes)) and not all(outputs):
        return "dfa"
    if any(outputs):
        return "moore"
    return "dfa" if all(labels) and labels and not with_output else None


def require_no_acceptance(source: Source, diagram: Diagram) -> None:
    """A machine with outputs would lose the marks. People also draw all states so, or the start."""
    nodes = {name: diagram.graph.nodes[node] for node, name in diagram.states.items()}
    marked = [name for name, node in nodes.items() if _accepts(node)]
    labels = [edge.attributes.get("label", "") for edge in diagram.edges]
    labels += (node.get("label", "") for node in nodes.values())
    is_weighted = diagram.graph.name == "FST" or any(map(_WEIGHT.search, labels))
    starts = [diagram.reset] if diagram.reset else [edge.tail for edge in diagram.edges[:1]]
    is_style = len(marked) == len(nodes) or marked == starts
    outputs = {_output(nodes[name]) for name in marked}
    others = {_output(node) for node in nodes.values() if not _accepts(node)}
    follows_outputs = None not in outputs | others and outputs.isdisjoint(others)
    if marked and (is_weighted or not (is_style or follows_outputs)):
        cause = f"the state {marked[0]} accepts, but the labels have outputs or weights"
        source.doubt(
            _line_of(diagram, marked[0]), cause, "reads outputs, and passes over the marks"
        )


def _require_acceptance(source: Source, diagram: Diagram) -> None:
    nodes = {name: diagram.graph.nodes[node] for node, name in diagram.states.items()}
    if not any(map(_accepts, nodes.values())):
        cause = (
            "no state is marked as accepting (shape=doublecircle) or labelled name|output, "
            "and no edge is labelled input/output"
        )
        source.doubt(diagram.edges[0].line, cause, "reads a DFA that accepts nothing")
    for name, node in nodes.items():
        if _accepts(node) and re.search(r"/\s*-?[\d.]+$", node.get("label", "")):
            source.doubt(_line_of(diagram, name), f"the state {name} has a weight", "skips it")


def _line_of(diagram: Diagram, state: str) -> int:
    """That of the first edge into it."""
    return next((edge.line for edge in diagram.edges if diagram.states.get(edge.head) == state), 1)


def _has_output(label: str) -> bool:
    if isinstance(label, Html):
        return len(lines := html_lines(label)) == 2 or "/" in "".join(lines)
    return "/" in label and label.strip() != "/"


def _accepts(node: Attributes) -> bool:
    return node.get("shape", "").lower().startswith("double") or node.get("peripheries") == "2"


def _output(node: Attributes) -> str | None:
    label = node.get("label", "")
    if isinstance(label, Html):
        label = "|".join(filter(None, html_lines(label)))
    if label.lstrip().startswith("{") and label.rstrip().endswith("}"):
        label = label.strip()[1:-1]
    return next((label.partition(mark)[2] for mark in "|/" if mark in label), None)


def parse(source: Source, diagram: Diagram, options: Options, kind: str) -> MooreMachine:
    letters = _letters(source, diagram, options)
    if kind == "dfa":
        exact = diagram.graph.attributes.get("inputs") == "exact"
        texts = dict.fromkeys(text for _, text in letters)
        values = {text: unescaped(text if exact else text.strip() or text) for text in texts}
        inputs, cubes = alphabet_of(values.values())
        codes = {text: cubes[value] for text, value in values.items()}
    else:
        inputs, codes = inputs_of(source, diagram, options, letters)
    if inputs.symbols:
        require_letters(source, diagram, options, letters)
    index = {node: at for at, node in enumerate(diagram.states)}
    rows = tuple(
        Transition(codes[at], index[edge.tail], index[edge.head], "") for edge, at in letters
    )
    skeleton = Machine(tuple(diagram.states.values()), inputs, NO_OUTPUTS, rows, diagram.reset)
    if conflict := conflict_of_transitions(skeleton):
        raise conflict.in_file([edge.line for edge, _ in letters])
    nodes = {node: diagram.graph.nodes[node] for node in diagram.states}
    if kind == "moore":
        require_no_acceptance(source, diagram)
        return _with_outputs(source, diagram, options, skeleton, nodes)
    if "automaton" not in diagram.graph.attributes:
        _require_acceptance(source, diagram)
    labels = (
        "-" if "free" in node else ACCEPTS if _accepts(node) else REJECTS for node in nodes.values()
    )
    own = "free" if diagram.graph.attributes.get("missing") == "free" else "reject"
    dfa = Dfa(skeleton, ACCEPTANCE, tuple(labels))
    return dfa.with_missing(own if options.missing == "auto" else options.missing)


def _with_outputs(
    source: Source,
    diagram: Diagram,
    options: Options,
    skeleton: Machine,
    nodes: dict[str, Attributes],
) -> MooreMachine:
    texts = {name: _output(node) for name, node in nodes.items() if "free" not in node}
    lines = {edge.head: edge.line for edge in reversed(diagram.edges)}
    for name, text in texts.items():
        if text is None:
            raise source.error(lines.get(name), f"the state {name} needs a label name|output")
    given = {str(text): lines.get(name, 1) for name, text in texts.items()}
    outputs, cubes = signals_of(source, diagram, options, "output", given)
    free = "-" * outputs.width
    labels = tuple(cubes[str(texts[name])] if name in texts else free for name in nodes)
    return MooreMachine(skeleton, outputs, labels)


def _letters(source: Source, diagram: Diagram, options: Options) -> list[Letter]:
    """Commas and lines part the letters of an edge, unless a learning tool wrote it."""
    whole = [(edge, edge.attributes.get("label", "")) for edge in diagram.edges]
    is_single = diagram.graph.attributes.get("transitions") == "single"
    for edge, label in whole:
        if edge.head not in diagram.states or not (label or is_single):
            raise source.error(
                edge.line, f"the edge from {edge.tail} to {edge.head} needs an input"
            )
    if options.labels == "whole" or (options.labels == "auto" and is_single):
        return whole
    if options.labels == "auto":
        require_no_tracks(source, diagram.edges)
    split = [(edge, letter) for edge, label in whole for letter in _parts(label)]
    is_learnt = diagram.is_learnt and not any(isinstance(label, Html) for _, label in whole)
    if options.labels == "auto" and is_learnt and not are_lists(source, whole, split, "letters"):
        return whole
    return split


def _parts(label: str) -> Iterator[str]:
    lines = html_lines(label) if isinstance(label, Html) else LINE_BREAK.split(label)
    parts = [part.strip() for line in lines for part in between_commas(line) if part.strip()]
    yield from parts or [label]


def render(machine: MooreMachine) -> str:
    node = node_ids(machine.states)
    lines = [f"automaton={'dfa' if isinstance(machine, Dfa) else 'moore'}", "transitions=single"]
    if isinstance(machine, Dfa) and machine.missing == "free":
        lines.append("missing=free")
    lines += signal_attributes(machine.inputs, machine.outputs)
    lines += node_lines(node, partial(_looks, machine))
    for letter, state, target in dict.fromkeys(machine.rows()):
        lines.append(f'{node[state]} -> {node[target]} [label="{spelled(machine.inputs, letter)}"]')
    return digraph(lines, node.get(machine.reset))


def _looks(machine: MooreMachine, state: object, name: str) -> str:
    output, text = machine.output(state), escaped(name, "\\<>|{}")
    is_free = machine.outputs.width and not machine.labels[machine.skeleton.index(state)].strip("-")
    if isinstance(machine, Dfa):
        looks = ', free="true", style=dashed' if is_free else ", shape=doublecircle" * output
        return f'label="{text}"{looks}'
    if is_free and machine.outputs.symbols:
        return f'label="{text}|-", shape=record, style=rounded, free="true"'
    # AALpy takes a line with an arrow for an edge.
    given = spelled(machine.outputs, output).replace("->", "-&#62;")
    shape = "box" if _MEANS_SOMETHING_IN_RECORDS.search(given) else "record"
    return f'label="{text}|{given}", shape={shape}, style=rounded'
