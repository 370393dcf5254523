"""Runs of a machine, one on each line, as steps `input/output`.

A step with no slash shows no output. A first step `/output` is that of a Moore machine's reset
state. A symbol in double quotes is a JSON string.
"""

import json
import re
from collections.abc import Iterator

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.sample import Run, Sample, sample_of

# A comma in brackets, as in ACK(V,V,0), belongs to its symbol.
_BARE = r'(?:\([^\s()/"]*\)|[^\s,;/"#])(?:\([^\s()/"]*\)|[^\s,;/"])*+'
_SYMBOL = rf'"(?:[^"\\]|\\.)*+"|{_BARE}'
_STEP = re.compile(rf"({_SYMBOL})?(?:[ \t]*/[ \t]*({_SYMBOL}))?(?:[\s,;]+|$)")
_KIND = re.compile(rb"(?im)^[ \t]*#[ \t]*kind:[ \t]*(moore|dfa)[ \t]*$")


def parse(source: Source, options: Options) -> Sample:
    lines, runs = [], []
    for line, text in source.lines():
        if steps := list(_steps(source, line, text.strip())):
            first = 0 if steps[0][0] is None else 1
            word = tuple(letter for letter, _ in steps[1 - first :])
            if None in word:
                raise source.error(line, "only the first step of a run may lack an input")
            seen = {at: output for at, (_, output) in enumerate(steps, first) if output is not None}
            lines.append(line)
            runs.append(Run(word, seen))
    if not any(run.seen for run in runs):
        raise source.error(None, "the file shows no output; a step is input/output")
    kind = "moore" if options.moore or any(0 in run.seen for run in runs) else "mealy"
    if told := _KIND.search(source.data):
        kind = told[1].decode().lower()
    for line, run in zip(lines, runs, strict=True) if kind == "dfa" else ():
        if not set(run.seen.values()) <= {"0", "1"}:
            raise source.error(line, "the outputs of a DFA are 0 and 1")
    if kind == "dfa":
        runs = [Run(word, {at: int(label) for at, label in seen.items()}) for word, seen in runs]
    return sample_of(kind, runs, lambda conflict: conflict.in_file(lines))


def _steps(source: Source, line: int, text: str) -> Iterator[tuple[str | None, str | None]]:
    position = 0
    while position < len(text) and text[position] != "#":
        step = _STEP.match(text, position)
        if not step or step.end() == position:
            cause = f"{text[position:]!r:.40} is no step input/output; put odd symbols in quotes"
            raise source.error(line, cause)
        try:
            given, answer = (json.loads(at) if at and at[0] == '"' else at for at in step.groups())
        except ValueError:
            raise source.error(line, f"the quoted symbol in {step[0]!r:.40} is damaged") from None
        if (given, answer) != (None, None):
            yield given, answer
        position = step.end()


def recognizes(source: Source, options: Options) -> bool:
    """Most words of the first lines are steps, as in no table."""
    words = re.sub(rb"(?m)(^|\s)#.*", b"", source.data[:10_000]).replace(b" / ", b"/").split()
    steps = [word for word in words if re.search(rb"[^/*]/[^/*]", word)]
    is_chart = any(
        word.count(b",") + word.count(b";") > word.count(b"/") for word in steps if b"(" not in word
    )
    return bool(_KIND.search(source.data)) or (2 * len(steps) > len(words) and not is_chart)


def render(problem: object) -> str:
    sample = require_kind(problem, Sample, preface="a trace file holds")
    lines = [f"# kind: {sample.kind}"]
    for word, seen in sample.runs:
        steps = ["", *map(_spelled, word)]
        for length, output in seen.items():
            steps[length] += f"/{_spelled(int(output) if sample.kind == 'dfa' else output)}"
        lines.append(" ".join(steps).strip())
    return "\n".join([*lines, ""])


def _spelled(symbol: object) -> str:
    text = str(symbol)
    return text if re.fullmatch(_BARE, text) and text.isprintable() else json.dumps(text)
