"""Berkeley PLA files, as espresso reads and writes them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals
from implicit_cover.files.text import Source
from implicit_cover.logic.conflicts import conflict_of_terms
from implicit_cover.logic.function import KINDS, MAX_SIGNALS, LogicFunction, Term

_REFUSED = {
    ".mv": "multiple-valued variables",
    ".label": "multiple-valued variables",
    ".pair": "paired inputs",
    ".symbolic": "symbolic inputs",
    ".symbolic-output": "symbolic outputs",
    ".kiss": "state machines",
}
_SETTINGS = (".i", ".o", ".p", ".type", ".phase", "#.phase")
_NEXT_KEYWORD = re.compile(r"(?i)\s\.(i|o|p|type|phase|ilb|ob|e|end)(?!\S)")
_INPUT_SYNONYMS = str.maketrans("2", "-")
_OUTPUT_SYNONYMS = str.maketrans("234", "-~1")


def parse(source: Source, options: Options) -> LogicFunction:
    reader = _Reader(source)
    statements = _statements(source)
    for number, keyword, text in statements:
        if not keyword:
            reader.take_term(number, text)
        elif keyword in (".e", ".end"):
            break
        else:
            reader.take_keyword(number, keyword, text)
    for number, keyword, text in statements:
        if keyword != "#.phase":
            source.warn(number, "the text after .e is not read")
            break
        reader.take_keyword(number, keyword, text)
    return reader.function()


def _statements(source: Source) -> Iterator[tuple[int, str, str]]:
    """The line, the keyword and the rest of each. A term has no keyword."""
    for number, line in source.lines():
        line = line.strip()
        if line.startswith("."):
            while line:
                keyword = re.split(r"[\s#]", line, maxsplit=1)[0]
                rest = line[len(keyword) :]
                following = _NEXT_KEYWORD.search(rest.partition("#")[0])
                end = following.start() if following else len(rest)
                yield number, keyword.lower(), rest[:end]
                line = rest[end:].strip()
        elif noted := line.startswith("#") and re.fullmatch(r"(?i)#\.phase\s([01\s]+)", line):
            yield number, "#.phase", noted[1]
        elif text := line.partition("#")[0].rstrip():
            yield number, "", text


def _names_in(texts: list[str], width: int) -> list[str]:
    """A # may be part of a name or start a comment. The reading that names every signal wins."""
    readings = [
        [name for text in texts for name in re.split(comment, text, maxsplit=1)[0].split()]
        for comment in (r"(?<!\S)#", r"(?<!\S)#(?!\S)", "#")
    ]
    return next((names for names in readings if len(names) == width), readings[0])


@dataclass
class _Reader:
    source: Source
    settings: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The line and the value of each keyword."""
    widths: dict[str, int] = field(default_factory=dict)
    names: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    terms: list[Term] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """Where each term starts."""
    begun: str = ""
    """The characters so far of a term that wraps."""

    def take_keyword(self, line: int, keyword: str, text: str) -> None:
        self._require_whole_term()
        if keyword in _REFUSED:
            raise self.source.error(
                line, f"{keyword} is for {_REFUSED[keyword]}, which are not read"
            )
        if keyword in (".ilb", ".ob"):
            self.names.setdefault(keyword, (line, []))[1].append(text)
        elif keyword in _SETTINGS:
            words = text.partition("#")[0].lower().split()
            value = ("" if keyword.endswith(".phase") else " ").join(words)
            first, earlier = self.settings.setdefault(keyword, (line, value))
            if value != earlier:
                raise self.source.error(line, f"{keyword} differs from that on line {first}")
            if keyword in (".i", ".o"):
                self.widths[keyword] = self.source.whole_number(line, value, keyword)
                if self.widths[keyword] > MAX_SIGNALS:
                    raise self.source.error(line, f"{keyword} is beyond the limit of {MAX_SIGNALS}")
        else:
            self.source.warn(line, f"the keyword {keyword!r:.40} is unknown, and is skipped")

    def take_term(self, line: int, text: str) -> None:
        if len(self.widths) < 2:
            if not self.settings and re.fullmatch(r"[^\W\d]\S*", text):
                return  # a title, as some of the Berkeley files have
            raise self.source.error(line, ".i and .o must come before the first term")
        inputs, outputs = self.widths[".i"], self.widths[".o"]
        if not self.begun:
            self.lines.append(line)
        done = len(self.begun)
        self.begun += "".join(text.replace("|", " ").split())
        cube = self.begun[:inputs].translate(_INPUT_SYNONYMS)
        values = self.begun[inputs:].translate(_OUTPUT_SYNONYMS)
        if wrong := cube.strip("01-"):
            raise self.source.error(line, f"an input is 0, 1 or -, not {wrong[0]!r}")
        if wrong := values.strip("01-~"):
            raise self.source.error(line, f"an output is 0, 1, - or ~, not {wrong[0]!r}")
        if len(values) > outputs:
            raise self._wrong_length(done or len(self.begun))
        if len(self.begun) == inputs + outputs:
            self.terms.append(Term(cube, values))
            self.begun = ""

    def function(self) -> LogicFunction:
        self._require_whole_term()
        for keyword in (".i", ".o"):
            if keyword not in self.widths:
                raise self.source.error(1, f"the file has no {keyword} line")
        line, kind = self.settings.get(".type", (0, "fd"))
        if kind not in KINDS:
            raise self.source.error(line, f".type is one of {', '.join(KINDS)}, not {kind!r:.40}")
        line, count = self.settings.get(".p", (0, ""))
        if line:
            declared = self.source.whole_number(line, count, ".p")
            self.source.compare_count(line, "terms", declared, len(self.terms))
        inputs, outputs = self._signals(".i", ".ilb", "x"), self._signals(".o", ".ob", "f")
        complement, inverted = self._negated(".phase"), self._negated("#.phase")
        stated = not self.settings.keys().isdisjoint((".phase", "#.phase"))
        terms = tuple(self.terms)
        function = LogicFunction(inputs, outputs, terms, kind, complement, inverted, stated)
        if conflict := conflict_of_terms(function):
            raise conflict.in_file(self.lines)
        return function

    def _signals(self, count: str, labels: str, stem: str) -> Signals:
        width = self.widths[count]
        line, texts = self.names.get(labels, (0, []))
        names = _names_in(texts, width)
        if not names:
            return Signals(width)
        if len(names) != width:
            self.source.warn(line, f"{labels} has {len(names)} names for {width} signals")
        taken = set(names)
        for at in range(len(names), width):
            name = f"{stem}{at}"
            while name in taken:
                name += "_"
            names.append(name)
        return Signals(width, tuple(names[:width]))

    def _negated(self, keyword: str) -> frozenset[int]:
        width = self.widths[".o"]
        line, phase = self.settings.get(keyword, (0, "1" * width))
        if len(phase) != width or phase.strip("01"):
            raise self.source.error(line, f"{keyword} needs a 0 or 1 for each of {width} outputs")
        return frozenset(at for at, value in enumerate(phase) if value == "0")

    def _require_whole_term(self) -> None:
        if self.begun:
            raise self._wrong_length(len(self.begun))

    def _wrong_length(self, length: int) -> InputError:
        needed = f"{self.widths['.i']} inputs and {self.widths['.o']} outputs"
        return self.source.error(self.lines[-1], f"the term has {length} characters for {needed}")


def render(problem: object) -> str:
    function = require_kind(problem, LogicFunction, preface="PLA holds")
    lines = [f".i {function.inputs.width}", f".o {function.outputs.width}"]
    for keyword, signals in ((".ilb", function.inputs), (".ob", function.outputs)):
        for name in signals.names:
            if (
                not re.fullmatch(r"[^\s\0]+", name)
                or name == "#"
                or _NEXT_KEYWORD.match(f" {name}")
            ):
                raise InputError(
                    f"a name in a PLA file is one word and no keyword, not {name!r:.40}"
                )
        if signals.names:
            lines.append(" ".join([keyword, *signals.names]))
    if function.kind != "fd":
        lines.append(f".type {function.kind}")
    # Like espresso, note in a comment the phase that a cover already has.
    for keyword, outputs in ((".phase", function.complement), ("#.phase", function.inverted)):
        if outputs or (keyword == "#.phase" and function.states_phase and not function.complement):
            phase = "".join("10"[at in outputs] for at in range(function.outputs.width))
            lines.append(f"{keyword} {phase}")
    return "\n".join([*lines, f".p {len(function.terms)}", *map(str, function.terms), ".e\n"])
