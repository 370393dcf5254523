"""The multi-valued fields of a PLA's terms: `.mv`, `.label` and `.kiss`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals
from implicit_cover.logic.arguments import MAX_SIGNALS

_ANY_SYMBOL = ("-", "ANY", "*")


@dataclass
class Field:
    size: int
    is_symbolic: bool
    """A term names one value of it, and does not give a bit for each."""
    labels: list[str] = field(default_factory=list)

    def take_labels(self, labels: list[str]) -> None:
        self.labels += labels
        if len(self.labels) > self.size:
            raise InputError(f"there are {len(self.labels)} labels for {self.size} values")
        if len(set(self.labels)) < len(self.labels):
            raise InputError("two values of one variable have the same label")

    def bits_of(self, symbol: str, anything: str) -> str:
        if symbol in _ANY_SYMBOL and symbol not in self.labels:
            return anything * self.size
        if symbol == "~":
            return "0" * self.size
        if symbol not in self.labels:
            if len(self.labels) >= self.size:
                raise InputError(f"{symbol!r:.40} is one symbol more than the {self.size} of .mv")
            self.labels.append(symbol)
        return ("0" * self.labels.index(symbol) + "1").ljust(self.size, "0")


@dataclass
class Fields:
    binary: int
    fields: list[Field]
    """The last holds the outputs."""
    is_kiss: bool = False
    """The field before the outputs is the next state, which counts among them."""

    @property
    def inputs(self) -> list[Field]:
        return self.fields[: -1 - self.is_kiss]

    @property
    def outputs(self) -> list[Field]:
        return self.fields[-1 - self.is_kiss :]

    @property
    def widths(self) -> tuple[int, int]:
        """The columns of the inputs, and of the outputs."""
        inputs = self.binary + sum(each.size for each in self.inputs)
        return inputs, sum(each.size for each in self.outputs)

    def input_signals(self, binary: Signals) -> tuple[Signals, tuple[tuple[str, ...], ...]]:
        """All columns, with names such as `x2=red`, and the labels of each multi-valued input."""
        labels = tuple(filled_up(each.labels, each.size, "") for each in self.inputs)
        if not labels:
            return binary, labels
        names = filled_up(binary.names, binary.width, "x")
        names += tuple(
            f"x{at}={label}" for at, own in enumerate(labels, self.binary) for label in own
        )
        return Signals(len(names), names), labels

    def output_signals(self, named: Signals) -> Signals:
        """`named` is what `.ob` says of the last field."""
        *states, last = self.outputs
        if not (states or last.labels):
            return named
        names = filled_up(named.names or last.labels, last.size, "f")
        for each in states:
            names = (*(f"next={label}" for label in filled_up(each.labels, each.size, "")), *names)
        return Signals(len(names), names)

    def are_more_labels(self, labelled: Field, text: str) -> bool:
        """A list of labels may wrap, where its next line could not be a term."""
        is_short = len(labelled.labels) < labelled.size
        has_symbols = any(each.is_symbolic for each in self.fields)
        return is_short and not has_symbols and bool(re.search(r"[^-0-4~|\s]", text))

    def make_kiss(self) -> None:
        if len(self.fields) < 3 or self.fields[-3].size != self.fields[-2].size:
            raise InputError(
                ".kiss needs a present and a next state of one size before the outputs"
            )
        present, following = self.fields[-3:-1]
        present.labels = following.labels = present.labels or following.labels
        self.is_kiss = True

    def numbered(self, text: str) -> tuple[Field, str]:
        """The field that a `.label` line is for, and the rest of the line."""
        match = re.match(r"\s*var\s*=\s*([0-9]{1,9})(?!\S)", text)
        if not match or not 0 <= int(match[1]) - self.binary < len(self.fields):
            raise InputError(".label starts with var= and the number of a multi-valued variable")
        return self.fields[int(match[1]) - self.binary], text[match.end() :]

    def characters(self, words: list[str]) -> str:
        """The words of a term so far, with a bit for each value in place of each symbol."""
        starts, length = {}, self.binary
        for at, each in enumerate(self.fields):
            if each.is_symbolic:
                starts[length] = each, "1" if at < len(self.inputs) else "-"
            length += each.size
        text = ""
        for word in words:
            if len(text) in starts:
                each, anything = starts[len(text)]
                word = each.bits_of(word, anything)
            elif any(len(text) < start < len(text) + len(word) for start in starts):
                raise InputError(f"{word!r:.40} runs into the place of a symbol")
            text += word
        return text


def filled_up(names: Sequence[str], count: int, stem: str) -> tuple[str, ...]:
    """Just `count` names. Those that are missing are the stem and their number."""
    taken, filled = set(names), list(names[:count])
    for at in range(len(names), count):
        name = f"{stem}{at}"
        while name in taken:
            name += "_"
        filled.append(name)
    return tuple(filled)


def fields_of(text: str) -> Fields:
    """From the rest of the `.mv` line."""
    words = text.split()
    if len(words) < 3 or not all(re.fullmatch(r"-?[0-9]{1,9}", word) for word in words):
        raise InputError(".mv takes the number of variables, of binary ones, and the others' sizes")
    count, binary, *sizes = map(int, words)
    if binary < 0 or count != binary + len(sizes):
        raise InputError(
            f".mv has {len(sizes)} sizes for {count} variables, {binary} of them binary"
        )
    if 0 in sizes[:-1]:
        raise InputError("a multi-valued input needs at least one value")
    if max(binary + sum(map(abs, sizes[:-1])), sum(map(abs, sizes[-2:]))) > MAX_SIGNALS:
        raise InputError(f".mv is beyond the limit of {MAX_SIGNALS} columns")
    return Fields(binary, [Field(abs(size), size < 0) for size in sizes])
