"""Builds a function from the keywords and the terms of a PLA file."""

import re
from dataclasses import dataclass, field

from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals
from implicit_cover.files.text import Source
from implicit_cover.logic.arguments import MAX_SIGNALS
from implicit_cover.logic.formats.pla_fields import Field, Fields, fields_of, filled_up
from implicit_cover.logic.function import KINDS, LogicFunction, Term, conflict_of_terms

_REFUSED = {
    ".pair": "paired inputs",
    ".symbolic": "symbolic inputs",
    ".symbolic-output": "symbolic outputs",
}
_SETTINGS = (".i", ".o", ".mv", ".p", ".type", ".phase", "#.phase")
_PLAIN_TERM = re.compile(r"([-01]+)[ \t]+([-01~]+)")
"""As nearly all lines are. It is read three times as fast."""
_INPUT_SYNONYMS = str.maketrans("2", "-")
_OUTPUT_SYNONYMS = str.maketrans("234", "-~1")


def _names_in(texts: list[str], width: int) -> list[str]:
    """A # may be part of a name or start a comment. The reading that names every signal wins."""
    readings = [
        [name for text in texts for name in re.split(comment, text, maxsplit=1)[0].split()]
        for comment in (r"(?<!\S)#", r"(?<!\S)#(?!\S)", "#")
    ]
    return next((names for names in readings if len(names) == width), readings[0])


@dataclass
class Reader:
    source: Source
    settings: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The line and the value of each keyword."""
    widths: dict[str, int] = field(default_factory=dict)
    names: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    terms: list[Term] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """Where each term starts."""
    begun: list[str] = field(default_factory=list)
    """The words so far of a term that wraps."""
    fields: Fields | None = None
    """What `.mv` declares."""
    labelled: Field | None = None
    """The field whose labels may go on in the next line."""
    has_ended: bool = False

    def take_keyword(self, line: int, keyword: str, text: str) -> None:
        self._require_whole_term()
        self.labelled = None
        if keyword in _REFUSED:
            raise InputError(f"{keyword} is for {_REFUSED[keyword]}, which are not read")
        if keyword in (".ilb", ".ob"):
            self.names.setdefault(keyword, (line, []))[1].append(text)
        elif keyword in (".label", ".kiss"):
            self._describe_fields(keyword, text)
        elif keyword in _SETTINGS:
            words = text.partition("#")[0].lower().split()
            value = ("" if keyword.endswith(".phase") else " ").join(words)
            first, earlier = self.settings.setdefault(keyword, (line, value))
            if value != earlier:
                raise InputError(f"{keyword} differs from that on line {first}")
            if keyword in (".i", ".o", ".mv"):
                self._take_size(line, keyword, value)
        else:
            self.source.doubt(line, f"the keyword {keyword!r:.40} is unknown", "skips it")

    def _take_size(self, line: int, keyword: str, value: str) -> None:
        if ".mv" in self.settings and self.settings.keys() & {".i", ".o"}:
            raise InputError(".mv gives all the sizes, so it goes with neither .i nor .o")
        if keyword == ".mv":
            self.fields = self.fields or fields_of(value)
            self.widths = dict(zip((".i", ".o"), self.fields.widths, strict=True))
        else:
            self.widths[keyword] = self.source.whole_number(line, value, keyword)
            if self.widths[keyword] > MAX_SIGNALS:
                raise InputError(f"{keyword} is beyond the limit of {MAX_SIGNALS}")

    def _describe_fields(self, keyword: str, text: str) -> None:
        if self.fields is None or self.terms:
            raise InputError(f"{keyword} must come after .mv, and before the first term")
        if keyword == ".kiss":
            self.fields.make_kiss()
            self.widths = dict(zip((".i", ".o"), self.fields.widths, strict=True))
        else:
            self.labelled, text = self.fields.numbered(text)
            self.labelled.take_labels(_names_in([text], self.labelled.size))

    def take_term(self, line: int, text: str) -> None:
        if not (self.begun or self.fields) and (plain := _PLAIN_TERM.fullmatch(text)):
            cube, values = plain.groups()
            if len(cube) == self.widths.get(".i") and len(values) == self.widths.get(".o"):
                self.terms.append(Term(cube, values))
                self.lines.append(line)
                return
        if len(self.widths) < 2:
            if not self.settings and re.fullmatch(r"[^\W\d]\S*", text):
                return  # a title, as some of the Berkeley files have
            raise InputError(".i and .o must come before the first term")
        if self.fields and self.labelled and self.fields.are_more_labels(self.labelled, text):
            self.labelled.take_labels(text.split())
            return
        self.labelled = None
        inputs, outputs = self.widths[".i"], self.widths[".o"]
        words = self.begun + text.replace("|", " ").split()
        if not self.begun:
            if not words and inputs + outputs:
                return
            self.lines.append(line)
        characters = self._characters(words)
        cube = characters[:inputs].translate(_INPUT_SYNONYMS)
        if self.fields:
            cube = cube[: self.fields.binary] + cube[self.fields.binary :].replace("~", "0")
        values = characters[inputs:].translate(_OUTPUT_SYNONYMS)
        if wrong := cube.strip("01-"):
            raise InputError(f"an input is 0, 1 or -, not {wrong[0]!r}")
        if wrong := values.strip("01-~"):
            raise InputError(f"an output is 0, 1, - or ~, not {wrong[0]!r}")
        if self.fields and "-" in cube[self.fields.binary :]:
            raise InputError("a multi-valued input has a 0 or 1 for each value, not '-'")
        if len(values) > outputs:
            raise self._wrong_length(self.begun or words)
        self.begun = words
        if len(characters) == inputs + outputs:
            self.terms.append(Term(cube, values))
            self.begun = []

    def _characters(self, words: list[str]) -> str:
        return self.fields.characters(words) if self.fields else "".join(words)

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
            compare = self.source.compare_count if self.has_ended else self.source.compare_rows
            compare(line, "terms", declared, len(self.terms))
        if self.fields:
            binary = self._signals(self.fields.binary, ".ilb", "x")
            inputs, labels = self.fields.input_signals(binary)
            outputs = self.fields.output_signals(
                self._signals(self.fields.fields[-1].size, ".ob", "f")
            )
        else:
            inputs, labels = self._signals(self.widths[".i"], ".ilb", "x"), ()
            outputs = self._signals(self.widths[".o"], ".ob", "f")
        complement, inverted = self._negated(".phase"), self._negated("#.phase")
        stated = not self.settings.keys().isdisjoint((".phase", "#.phase"))
        terms = tuple(self.terms)
        function = LogicFunction(inputs, outputs, terms, kind, complement, inverted, stated, labels)
        if conflict := conflict_of_terms(function):
            raise conflict.in_file(self.lines)
        return function

    def _signals(self, width: int, labels: str, stem: str) -> Signals:
        line, texts = self.names.get(labels, (0, []))
        names = _names_in(texts, width)
        if not names:
            return Signals(width)
        if len(names) != width:
            self.source.warn(line, f"{labels} has {len(names)} names for {width} signals")
        return Signals(width, filled_up(names, width, stem))

    def _negated(self, keyword: str) -> frozenset[int]:
        width = self.widths[".o"]
        line, phase = self.settings.get(keyword, (0, "1" * width))
        if len(phase) != width or phase.strip("01"):
            raise self.source.error(line, f"{keyword} needs a 0 or 1 for each of {width} outputs")
        return frozenset(at for at, value in enumerate(phase) if value == "0")

    def _require_whole_term(self) -> None:
        if self.begun:
            raise self._wrong_length(self.begun)

    def _wrong_length(self, words: list[str]) -> InputError:
        length = len(self._characters(words))
        needed = f"{self.widths['.i']} inputs and {self.widths['.o']} outputs"
        return self.source.error(self.lines[-1], f"the term has {length} characters for {needed}")
