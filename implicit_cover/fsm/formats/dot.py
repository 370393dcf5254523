"""Mealy machines in DOT, with edges labelled input/output as AALpy and LearnLib write them.

Some marks are our own. An edge into the node `__free` has no next state, and one with the attribute
`free` has no output symbol. `inputs=exact` or `outputs=exact` on the graph says that those are
symbols to the letter, even if they look like cubes or have spaces around them. `transitions=single`
says that no label is a list.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals, encode, encode_symbols, is_cube
from implicit_cover.files.text import Source
from implicit_cover.fsm.conflicts import conflict_of_transitions
from implicit_cover.fsm.formats.dot_graph import (
    FREE,
    OUR_GRAPH,
    START,
    Diagram,
    escaped,
    node_ids,
    read_diagram,
    unescaped,
)
from implicit_cover.fsm.formats.dot_labels import Step, learnt_labels, split_labels, whole_labels
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition


def parse(source: Source, options: Options) -> Machine:
    diagram = read_diagram(source)
    if not diagram.states:
        raise source.error(None, "the machine has no states")
    steps = _steps(source, diagram, options)
    given = [(step.input, step.edge.line) for step in steps]
    answers = [(text, edge.line) for edge, _, text in steps if "free" not in edge.attributes]
    inputs, input_cubes = _signals(source, diagram, options, "input", dict(given))
    outputs, output_cubes = _signals(source, diagram, options, "output", dict(answers))
    if not inputs.symbols and not any("-" in cube for cube in input_cubes.values()):
        inputs = replace(inputs, one_by_one=not inputs.names)
    index = {node: at for at, node in enumerate(diagram.states)} | {FREE: UNSPECIFIED}
    transitions = tuple(
        Transition(
            input_cubes[given_text],
            index[edge.tail],
            index[edge.head],
            "-" * outputs.width if "free" in edge.attributes else output_cubes[answer],
        )
        for edge, given_text, answer in steps
    )
    machine = Machine(tuple(diagram.states.values()), inputs, outputs, transitions, diagram.reset)
    if conflict := conflict_of_transitions(machine):
        raise conflict.in_file([step.edge.line for step in steps])
    return machine


def _steps(source: Source, diagram: Diagram, options: Options) -> list[Step]:
    is_single = diagram.graph.attributes.get("transitions") == "single" or (
        diagram.is_ours
        and all(edge.attributes.get("label", "").count("/") < 2 for edge in diagram.edges)
    )
    if options.labels == "whole" or (options.labels == "auto" and is_single):
        return whole_labels(source, diagram.edges)
    if options.labels == "auto" and diagram.is_learnt:
        return learnt_labels(source, diagram.edges)
    return split_labels(source, diagram.edges)


def _signals(
    source: Source, diagram: Diagram, options: Options, side: str, lines: dict[str, int]
) -> tuple[Signals, dict[str, str]]:
    """The inputs or outputs, and the cube of each spelling. `lines` has a line that holds each."""
    attributes = diagram.graph.attributes
    exact = attributes.get(f"{side}s") == "exact"
    if diagram.is_learnt and (twin := _twin_but_for_spaces(list(lines))) is not None:
        source.warn(lines[twin], f"the {side} {twin!r:.40} differs from another by spaces alone")
        exact = True
    values = {text: unescaped(text if exact else text.strip()) for text in lines}
    are_symbols = exact or _dashes_are_symbols(source, diagram, options, values, lines)
    signals, cubes = (encode_symbols if are_symbols else encode)(values.values())
    # AALpy takes a label to the letter, so it must get each symbol back as it was spelled.
    spellings = {
        value: text
        for text, value in reversed(values.items())
        if text != value and not (diagram.is_ours and "&#" in text)
    }
    names = list(map(unescaped, attributes.get(f"{side}_names", "").split()))
    signals = replace(signals.named(names), spellings=spellings)
    return signals, {text: cubes[value] for text, value in values.items()}


def _twin_but_for_spaces(texts: Sequence[str]) -> str | None:
    first: dict[str, str] = {}
    return next((text for text in texts if first.setdefault(text.strip(), text) != text), None)


def _dashes_are_symbols(
    source: Source,
    diagram: Diagram,
    options: Options,
    values: dict[str, str],
    lines: dict[str, int],
) -> bool:
    """Learning tools know no don't cares, and people who draw a circuit's machine do."""
    dashed = next((text for text, value in values.items() if "-" in value), None)
    if dashed is None or not all(map(is_cube, values.values())):
        return False
    if options.dashes != "auto":
        return options.dashes == "symbols"
    if diagram.is_learnt:
        cause = f"{values[dashed]!r:.40} is read as a symbol; --set dashes=free makes it a cube"
        source.warn(lines[dashed], cause)
    return diagram.is_learnt


def render(problem: object) -> str:
    machine = require_kind(problem, Machine, preface="DOT holds")
    node: dict[Hashable, str] = dict(zip(machine.states, node_ids(machine.states), strict=True))
    lines = []
    for side, signals in (("input", machine.inputs), ("output", machine.outputs)):
        if signals.names:
            words = (_without_spaces(name) for name in signals.names)
            lines.append(f'{side}_names="{" ".join(words)}"')
        if _needs_exact_reading(signals):
            lines.append(f"{side}s=exact")
    if any("/" in str(symbol) for symbol in machine.outputs.symbols):
        lines.append("transitions=single")
    for state, name in _distinct_names(machine.states).items():
        text = escaped(name, "\\>")
        own_name = "" if name == node[state] else f', state="{text}"'
        lines.append(f'{node[state]} [label="{text}"{own_name}]')
    rows = list(dict.fromkeys(machine.rows()))
    if any(target is None for _, _, target, _ in rows):
        lines.append(f'{FREE} [label="*", shape=none]')
    for given, state, target, answer in rows:
        output = '-", free="true' if answer is None else _spelled(machine.outputs, answer)
        label = f"{_spelled(machine.inputs, given, '/')}/{output}"
        lines.append(f'{node[state]} -> {node.get(target, FREE)} [label="{label}"]')
    if machine.reset is not None:
        lines.append(f'{START}0 [label="", shape=none]')
        lines.append(f'{START}0 -> {node[machine.reset]} [label=""]')
    return f"digraph {OUR_GRAPH} {{\n" + "".join(f"{line};\n" for line in lines) + "}\n"


def _needs_exact_reading(signals: Signals) -> bool:
    texts = list(map(str, signals.symbols))
    look_like_cubes = all(map(is_cube, texts)) and any("-" in text for text in texts)
    return look_like_cubes or any(text != text.strip() for text in texts)


def _spelled(signals: Signals, symbol: object, reserved: str = "") -> str:
    own, spelling = escaped(symbol, reserved), signals.spellings.get(str(symbol))
    if spelling is None or unescaped(spelling.strip()) != str(symbol):
        return own
    # A spelling may hold references, but nothing else that quotes cannot.
    plain = spelling.replace("&", "")
    fits = escaped(plain, reserved) == plain and not _needs_exact_reading(signals)
    return spelling if fits else own


def _without_spaces(name: str) -> str:
    return escaped(name, "".join(filter(str.isspace, name)))


def _distinct_names(states: Sequence[Hashable]) -> dict[Hashable, str]:
    names: dict[str, Hashable] = {}
    for state in states:
        name = str(state)
        while name in names:
            name += f"_{len(names)}"
        names[name] = state
    return {state: name for name, state in names.items()}
