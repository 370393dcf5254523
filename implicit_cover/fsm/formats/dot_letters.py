"""Refuses the labels in DOT that stand for something other than one letter.

Guards, wildcards and ranges may overlap, or spell one set of inputs in two ways, so taking them for
letters gives a wrong minimum. It gives the right one if every state has the very same labels.
"""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.formats.dot_graph import Diagram
from implicit_cover.fsm.formats.dot_syntax import Edge

Letter = tuple[Edge, str]

_EMPTY_WORD = re.compile(
    r"(?i)[εϵɛλ]|&(epsilon|lambda|#949);|eps(ilon)?|lambda|@0@|.*<eps(ilon)?>.*"
)
_NEGATION = re.compile(r"(?<![\w)])[!~¬]\s*(?=[\w(])|(?<=\b\w)'|(?<=\w)'$|(?i:\bnot\s+)")
_VALUE = re.compile(r"(?<=\w)\s*==?\s*(?![xX]\b)\w+")
_CONJUNCTION = re.compile(r"[\w)']\s*(&&?|∧)\s*[\w(!~¬]|\w (?i:and) \w")
_SETS = {
    "a guard": r"[\w)']\s*(\|\|?|∨|[<>!]=|[<>≤≥≠])\s*[-\w(!~¬]|\w (?i:or) \w|\w\s+\[.*\]",
    "a wildcard": r"(?i)^([-*?_Σ]|else|any(thing)?|others?|otherwise|default|true|\\[dws]|)$|\w\*$",
    "a range": r"^[\[{].+[\]}]$|(?<!\w)(\d+|\w)'?\s*([-–…]|\.{2,3})\s*'?(\d+|\w)(?!\w)"
    r"|^(\w-\w)+$|\\u\w{4}-",
    "a list": r"^\w([ +;]+\w)+$",
    "an input with a weight or an output": r"\w\s*/\s*\S|^\w+:[\w.]+$",
}
_TRACK = r"\s*[01X]([ ,][01X])*\s*"
_TRACKS = re.compile(rf"{_TRACK}((\\n|\n){_TRACK})+")
_ADVICE = "give each letter its own edge, or use --set labels=whole or split if it is one"


def are_declared(diagram: Diagram, options: Options) -> bool:
    """Whether the user, or a mark of our writer, says that the labels are letters."""
    marks = diagram.graph.attributes
    is_marked = marks.get("transitions") == "single" or marks.get("inputs") == "exact"
    return options.labels != "auto" or is_marked or diagram.is_ours


def require_letters(
    source: Source, diagram: Diagram, options: Options, letters: Sequence[Letter]
) -> None:
    if are_declared(diagram, options) or options.dashes == "symbols":
        return
    lines = {text.strip(): edge.line for edge, text in reversed(letters)}
    is_uniform = is_complete(letters)
    empty = next(filter(_EMPTY_WORD.fullmatch, lines), None)
    if empty and not (is_uniform and diagram.is_learnt):
        advice = "determinize first, or use --set labels=whole if it is a letter"
        raise source.error(lines[empty], f"an edge {empty:.40} reads no input; {advice}")
    if is_uniform:
        return
    for text in reversed(lines):
        meaning = next((key for key, pattern in _SETS.items() if re.search(pattern, text)), None)
        if meaning and not (text.lower() == "true" and {"false", "False", "FALSE"} & lines.keys()):
            raise source.error(lines[text], f"{text!r:.40} seems to be {meaning}; {_ADVICE}")
    if (cube := _wildcard_cube(lines)) is not None:
        raise source.error(lines[cube], f"{cube!r:.40} seems to hold a wildcard; {_ADVICE}")
    if [text for text in lines if text[:1].isdecimal()] == ["1"] and len(lines) > 1:
        raise source.error(lines["1"], f"'1' may be a guard that is always true; {_ADVICE}")
    guards = [at for at in lines if _CONJUNCTION.search(at) or _VALUE.search(at)]
    if (guard := _overlapping(guards or _negated(lines, lines), lines)) is not None:
        raise source.error(lines[guard], f"{guard!r:.40} seems to be a guard; {_ADVICE}")


def require_plain_outputs(source: Source, lines: dict[str, int], inputs: Collection[str]) -> None:
    """Spot gives outputs as formulas, which leave free what they do not name."""
    if (formula := _overlapping(_negated(lines, inputs), lines)) is not None:
        cause = f"the output {formula.strip()!r:.40} seems to be a formula"
        advice = "give the controller in HOA, or use --set labels=whole or split if it is a symbol"
        raise source.error(lines[formula], f"{cause}; {advice}")


def require_no_tracks(source: Source, edges: Sequence[Edge]) -> None:
    """MONA gives each variable a line of every label, and each cube a column."""
    labels = [edge.attributes.get("label", "") for edge in edges]
    heights = {label.count("\\n") + label.count("\n") for label in labels}
    if len(heights) == 1 and all(map(_TRACKS.fullmatch, labels)):
        cause = "each line of this label may be a variable, as MONA writes it, or a letter"
        advice = "give each letter its own edge, or use --set labels=split if they are letters"
        raise source.error(edges[0].line, f"{cause}; {advice}")


def _wildcard_cube(texts: Collection[str]) -> str | None:
    """One with a sign for either bit, if all are made of bits."""
    if all(re.fullmatch(r"[-01xX*?, ()]+", text) for text in texts) and re.search(
        "[01]", "".join(texts)
    ):
        return next((text for text in texts if re.search(r"[-xX*?]", text)), None)
    return None


def is_complete(letters: Sequence[Letter]) -> bool:
    """Whether each state has each letter once, with or without the spaces around it."""
    tails = [edge.tail for edge, _ in letters]
    for texts in ([text for _, text in letters], [text.strip() for _, text in letters]):
        pairs = set(zip(tails, texts, strict=True))
        if len(letters) == len(pairs) == len(set(tails)) * len(set(texts)):
            return True
    return False


def are_lists(source: Source, whole: Sequence[Letter], split: Sequence[Letter], noun: str) -> bool:
    """Whether to split the labels of a file in the style of a learning tool.

    Such a tool gives each state each input once, so the reading in which that holds is taken.
    """
    if not is_complete(whole):
        return True
    if len(split) <= len(whole) or not is_complete(split):
        return False
    line = next(one.line for (one, _), (other, _) in pairwise(split) if one is other)
    source.warn(line, f"this label is read as several {noun}; --set labels=whole makes it one")
    return True


def _negated(texts: Collection[str], inputs: Collection[str]) -> list[str]:
    """Beside `?request`, the label `!reply` is a message that is sent."""
    if any(text.lstrip().startswith("?") for text in inputs):
        return []
    return [text for text in texts if _NEGATION.search(text) and not text.startswith("'")]


def _overlapping(guards: Sequence[str], texts: Collection[str]) -> str | None:
    """One of the guards, unless all texts set the same variables, and so are disjoint."""
    variables = {_VALUE.sub("", _NEGATION.sub("", text)).strip() for text in texts}
    return guards[-1] if guards and len(variables) > 1 else None
