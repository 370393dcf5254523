"""Automata in DOT, as AALpy and LearnLib write them. Here are those with edges input/output.

Some marks are our own. An edge into the node `__free` has no next state, and one with the attribute
`free` has no output symbol. `inputs=exact` or `outputs=exact` on the graph says that those are
symbols to the letter, even if they look like cubes or have spaces around them. `transitions=single`
says that no label is a list.
"""

import re

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.aalpy_objects import ours
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.formats import dot_moore
from implicit_cover.fsm.formats.dot_graph import (
    FREE,
    Diagram,
    digraph,
    escaped,
    node_ids,
    node_lines,
    read_diagram,
)
from implicit_cover.fsm.formats.dot_labels import Step, learnt_labels, split_labels, whole_labels
from implicit_cover.fsm.formats.dot_letters import (
    are_declared,
    require_letters,
    require_plain_outputs,
)
from implicit_cover.fsm.formats.dot_symbols import inputs_of, signal_attributes, signals_of, spelled
from implicit_cover.fsm.forms import as_asked, as_mealy
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.moore import MooreMachine
from implicit_cover.fsm.sample import Sample


def parse(source: Source, options: Options) -> Machine | MooreMachine | Controller:
    diagram = read_diagram(source)
    if not diagram.states:
        raise source.error(None, "the machine has no states")
    if re.search(r"Büchi|\b(Inf|Fin)\(", diagram.graph.attributes.get("label", "")):
        raise source.error(None, "this automaton reads infinite words, so it is no DFA")
    if kind := dot_moore.kind_of(diagram):
        return dot_moore.parse(source, diagram, options, kind)
    steps = _steps(source, diagram, options)
    letters = [step[:2] for step in steps]
    answers = {text: edge.line for edge, _, text in steps if "free" not in edge.attributes}
    inputs, input_cubes = inputs_of(source, diagram, options, letters)
    outputs, output_cubes = signals_of(source, diagram, options, "output", answers)
    if inputs.symbols:
        require_letters(source, diagram, options, letters)
    if not (are_declared(diagram, options) or diagram.is_learnt):
        require_plain_outputs(source, answers, input_cubes)
    dot_moore.require_no_acceptance(source, diagram)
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
    return as_asked(machine, [step.edge.line for step in steps], options)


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


def render(problem: object) -> str:
    problem = problem.tree if isinstance(problem, Sample) else ours(problem)
    if isinstance(problem, MooreMachine):
        return dot_moore.render(problem)
    machine = as_mealy(problem, "DOT holds")
    node = node_ids(machine.states)
    lines = list(signal_attributes(machine.inputs, machine.outputs))
    if any("/" in str(symbol) for symbol in machine.outputs.symbols):
        lines.append("transitions=single")
    lines += node_lines(node, lambda _, name: 'label="' + escaped(name, "\\>") + '"')
    rows = list(dict.fromkeys(machine.rows()))
    if any(target is None for _, _, target, _ in rows):
        lines.append(f'{FREE} [label="*", shape=none]')
    for given, state, target, answer in rows:
        output = '-", free="true' if answer is None else spelled(machine.outputs, answer)
        label = f"{spelled(machine.inputs, given, '/')}/{output}"
        lines.append(f'{node[state]} -> {node.get(target, FREE)} [label="{label}"]')
    return digraph(lines, node.get(machine.reset))
