"""The transitions that the labels of a Mealy machine's edges stand for.

A learning tool writes one transition on each edge, whatever its symbols hold. People put several on
an edge. Where a label could be either, the rest of the graph decides, or the label is refused.
"""

import html
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from implicit_cover.files.text import Source
from implicit_cover.fsm.formats.dot_letters import are_lists
from implicit_cover.fsm.formats.dot_syntax import Edge, Html

LINE_BREAK = re.compile(r"\\[nlr]|\n")
_HTML_BREAK = re.compile(r"(?i)<br\b[^<>]*>|</tr\s*>")
_ENTITY = re.compile(r"&#?\w{1,32};")
_TAG = re.compile(r"<[^<>]*>")


class Step(NamedTuple):
    """One transition, with its symbols as the label spells them."""

    edge: Edge
    input: str
    output: str


def whole_labels(source: Source, edges: Sequence[Edge]) -> list[Step]:
    """One transition for each edge."""
    return [_step(source, edge, edge.attributes.get("label", "")) for edge in edges]


def split_labels(source: Source, edges: Sequence[Edge]) -> list[Step]:
    """Commas and lines part the transitions of an edge."""
    labels = [edge.attributes.get("label", "") for edge in edges]
    stacked = any(_is_input_above_output(label) for label in labels if isinstance(label, Html))
    steps: list[Step] = []
    for edge, label in zip(edges, labels, strict=True):
        if not isinstance(label, Html):
            steps += _listed(source, edge, LINE_BREAK.split(label))
        elif len(lines := html_lines(label)) == 2 and stacked:
            steps += (Step(edge, given.strip(), lines[1]) for given in lines[0].split("|"))
        else:
            steps += _listed(source, edge, lines)
    return _with_input_lists(source, steps)


def learnt_labels(source: Source, edges: Sequence[Edge]) -> list[Step]:
    """For a file in a learning tool's style."""
    labels = [edge.attributes.get("label", "") for edge in edges]
    if any(isinstance(label, Html) or "/" not in label for label in labels):
        return split_labels(source, edges)
    whole = whole_labels(source, edges)
    pieces = [
        (edge, piece.strip().partition("/")[0])
        for edge, label in zip(edges, labels, strict=True)
        for line in LINE_BREAK.split(label)
        for piece in between_commas(line)
        if "/" in piece
    ]
    is_split = are_lists(source, [step[:2] for step in whole], pieces, "transitions")
    return split_labels(source, edges) if is_split else whole


def _step(source: Source, edge: Edge, label: str) -> Step:
    given, slash, answer = label.partition("/")
    if not slash:
        cause = f"the edge from {edge.tail} to {edge.head} needs a label input/output"
        raise source.error(edge.line, cause)
    return Step(edge, given, answer)


def _listed(source: Source, edge: Edge, lines: Sequence[str]) -> list[Step]:
    pieces = [piece for line in lines for piece in between_commas(line) if piece.strip()]
    if sum("/" in piece for piece in pieces) < 2:
        return [_step(source, edge, "\\n".join(filter(str.strip, lines)))]
    filled = list(filter(str.strip, lines))
    if all(line.count("/") == 1 for line in filled):
        return [_step(source, edge, line.strip().removesuffix(",")) for line in filled]
    for piece in pieces:
        if "/" not in piece:
            raise source.error(
                edge.line,
                f"{piece.strip()!r:.40} may be an input or part of an output; give each transition "
                "its own edge, or use --set labels=whole if this label is one",
            )
    return [_step(source, edge, piece.strip()) for piece in pieces]


def _with_input_lists(source: Source, steps: list[Step]) -> list[Step]:
    """`a,b/x` is two transitions if `a` or `b` is an input elsewhere, but not of this state."""
    inputs = {step.input.strip() for step in steps}
    taken = {(step.edge.tail, step.input.strip()) for step in steps}
    parts = {given: [part.strip() for part in between_commas(given)] for given in inputs}
    lists = [step for step in steps if len(parts[step.input.strip()]) > 1]
    listed = [(step.edge.tail, part) for step in lists for part in parts[step.input.strip()]]
    has_lists = any(part in inputs for _, part in listed)
    # Lists that share no part give one minimum either way. Tuples give some state a part twice.
    every_part = [part for own in parts.values() for part in own]
    are_harmless = len(set(every_part)) == len(every_part) or len(set(listed)) < len(listed)
    if not has_lists and are_harmless:
        if lists:
            source.warn(lists[0].edge.line, f"{lists[0].input!r:.40} is read as one input")
        return steps
    if not (has_lists and taken.isdisjoint(listed)):
        raise source.error(
            lists[0].edge.line,
            f"{lists[0].input!r:.40} may be one input or several; give each transition its own "
            "edge, or use --set labels=whole if it is one",
        )
    return [step._replace(input=part) for step in steps for part in parts[step.input.strip()]]


def between_commas(text: str) -> Iterator[str]:
    """A comma in brackets, as in `ACK(V,V,0)`, belongs to a symbol."""
    depth = start = 0
    for mark in re.finditer(r"[][(){},]", text) if "," in text else ():
        if mark[0] != ",":
            depth = depth + 1 if mark[0] in "([{" else max(depth - 1, 0)
        elif not depth:
            yield text[start : mark.start()]
            start = mark.end()
    yield text[start:]


def html_lines(label: str) -> list[str]:
    """Other tags are layout, and their slashes must not part input from output."""
    lines = [_text_of(line) for line in _HTML_BREAK.split(label)]
    has_blank_end = len(lines) > 1 and not lines[-1] and (len(lines) > 2 or "/" in lines[0])
    return lines[:-1] if has_blank_end else lines


def _text_of(markup: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), _TAG.sub("", markup)).strip()


def _is_input_above_output(label: str) -> bool:
    """LearnLib's form: inputs joined by bars, a line break, and the output."""
    lines = html_lines(label)
    return len(lines) == 2 and not all("/" in line for line in lines)
