"""KISS2 state tables, alone or inside BLIF."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_MACHINE_SIGNALS, MAX_TRANSITIONS
from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals, is_cube
from implicit_cover.files.detection import SAMPLE_BYTES
from implicit_cover.files.text import Source
from implicit_cover.fsm.codes import codes_in_lines
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.formats.symbol_legend import legend_lines, with_symbols
from implicit_cover.fsm.forms import as_asked, as_mealy
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition
from implicit_cover.fsm.moore import MooreMachine

_FIELDS = ("input", "state", "next state", "output")
_SIGNS = ("*", "-")
_WORDS = ("Any", "any")
"""These may be the keyword ANY, or the names of states."""
_WILDCARDS = (*_SIGNS, "ANY", *_WORDS)
_COUNTS = {".i": "inputs", ".o": "outputs", ".p": "rows", ".s": "states"}
_BLIF_NAMES = {".inputs": ".ilb", ".outputs": ".ob"}
_IGNORED = (".model", ".start_kiss", ".latch_order", ".type")
_KEYWORD_OR_ROW = rb"\.(?!e(nd|nd_kiss)?\b)[a-z]|[-01]+([ \t]+\S+){2}[ \t]+[-01]+[ \t]*(#|$)"
_GATE = re.compile(rb"(?im)^[ \t]*\.(names|m?latch|gate|subckt)\s")


@dataclass
class _Header:
    """The keyword lines of a file: each one's line number and words."""

    source: Source
    entries: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    codes: list[tuple[int, list[str]]] = field(default_factory=list)

    def add(self, line: int, keyword: str, words: list[str]) -> None:
        if keyword == ".code":
            self.codes.append((line, words))
        elif keyword in _BLIF_NAMES:
            self.entries.setdefault(keyword, (line, []))[1].extend(words)
        elif keyword in (*_COUNTS, ".r", ".ilb", ".ob"):
            if keyword not in (".ilb", ".ob") and len(words) != 1:
                raise self.source.error(line, f"{keyword} takes one value, not {len(words)}")
            first, before = self.entries.setdefault(keyword, (line, words))
            if before != words:
                raise self.source.error(line, f"{keyword} differs from that on line {first}")
        elif keyword not in _IGNORED:
            self.source.doubt(line, f"the keyword {keyword!r:.40} is unknown", "skips it")

    def count(self, keyword: str) -> int | None:
        if keyword not in self.entries:
            return None
        line, (word,) = self.entries[keyword]
        return self.source.whole_number(line, word, f"the number of {_COUNTS[keyword]}")

    def compare(self, keyword: str, found: int) -> None:
        if (count := self.count(keyword)) is not None:
            self.source.compare_count(self.entries[keyword][0], _COUNTS[keyword], count, found)

    def signals(self, count: str, names: str, cubes: Sequence[str]) -> Signals:
        """The header's width, unless all the rows agree on another."""
        width = self.count(count)
        if cubes and (width is None or len(set(map(len, cubes))) == 1):
            width = len(cubes[0])
            self.compare(count, width)
        if width and width > MAX_MACHINE_SIGNALS:
            raise self.source.error(
                None, f"there are over {MAX_MACHINE_SIGNALS:,} {_COUNTS[count]}"
            )
        signals = Signals(width or 0)
        line, given = self.entries.get(names) or self.entries.get(f".{_COUNTS[count]}", (0, []))
        if len(given) in (0, signals.width):
            return signals.named(given)
        self.source.warn(line, f"{len(given)} names for {signals.width} {_COUNTS[count]}")
        numbered = (f"{count[1]}{at}" for at in range(len(given), signals.width))
        return signals.named([*given, *numbered][: signals.width])


def parse(source: Source, options: Options) -> Machine | MooreMachine | Controller:
    header = _Header(source)
    lines, (given, states, targets, answers) = _columns(source, header)
    inputs, outputs = header.signals(".i", ".ilb", given), header.signals(".o", ".ob", answers)
    for cubes, signals, kind in ((given, inputs, "input"), (answers, outputs, "output")):
        for cube in dict.fromkeys(cubes):
            if len(cube) != signals.width or not is_cube(cube):
                cause = f"the {kind} {cube!r:.60} is not {signals.width} of 0, 1 and -"
                raise source.error(lines[cubes.index(cube)], cause)
    inputs = with_symbols(source, "input", inputs, given)
    outputs = with_symbols(source, "output", outputs, answers)

    mentioned = dict.fromkeys(chain.from_iterable(zip(states, targets, strict=True)))
    if options.any == "auto" and (word := next((at for at in _WORDS if at in mentioned), None)):
        line = next(at for at, *ends in zip(lines, states, targets, strict=True) if word in ends)
        cause = f"{word!r} may be a state's name, or stand for any state as * does"
        raise source.error(line, f"{cause}; say which with --set any=state or --set any=wildcard")
    wildcards = _SIGNS if options.any == "state" else _WILDCARDS
    names = [name for name in mentioned if name not in wildcards]
    line, (reset,) = header.entries.get(".r", (0, [None]))
    if reset is not None and reset not in names:
        if names or reset in wildcards:
            raise source.error(line, f"the reset state {reset} is in no row")
        names.append(reset)
    if not names:
        raise source.error(None, "the machine has no states")
    header.compare(".p", len(lines))
    header.compare(".s", len(names))

    index = {name: at for at, name in enumerate(names)} | dict.fromkeys(wildcards, UNSPECIFIED)
    number = index.__getitem__
    transitions = list(map(Transition, given, map(number, states), map(number, targets), answers))
    if shared := sum(map(states.count, wildcards)):
        if shared * len(names) > MAX_TRANSITIONS:
            raise source.error(None, f"the * rows make over {MAX_TRANSITIONS:,} transitions")
        lines, transitions = _for_every_state(lines, transitions, len(names))
    machine = Machine(tuple(names), inputs, outputs, tuple(transitions), reset)
    try:
        machine = replace(machine, codes=codes_in_lines(header.codes, {at: at for at in names}))
    except InputError as error:  # The table is whole without them, so they are no reason to refuse.
        source.warn(error.line or 1, f"the .code lines are ignored: {error.cause}")
    return as_asked(machine, lines, options)


def _columns(source: Source, header: _Header) -> tuple[list[int], list[list[str]]]:
    """The rows' line numbers, and each of their four fields. Keyword lines go to the header."""
    inside = not re.search(rb"(?im)^[ \t]*\.start_kiss\b", source.data)
    if inside and (gate := _GATE.search(source.data)):
        cause = "this is a netlist of gates, and holds no state table ('.start_kiss')"
        raise source.error(source.line_at(gate.start()), cause)
    lines, lengths = [], []
    fields: list[str] = []
    statements = _statements(source)
    for line, words in statements:
        if words[0][0] != ".":
            if inside:
                lines.append(line)
                lengths.append(len(words))
                fields += words
            continue
        keyword = words[0].lower()
        if inside and keyword in (".e", ".end", ".end_kiss"):
            if keyword == ".end_kiss":
                for later, (word, *others) in statements:
                    if word.lower() == ".code":
                        header.add(later, ".code", others)
                    elif word.lower() == ".start_kiss":
                        raise source.error(
                            later, "this is a second machine; give each its own file"
                        )
            elif rest := next(statements, None):
                source.skip_rest(rest[0], keyword, _KEYWORD_OR_ROW)
            break
        inside |= keyword == ".start_kiss"
        if inside or keyword in _BLIF_NAMES:
            header.add(line, keyword, words[1:])

    dropped = [kind for kind in ("input", "output") if header.count(f".{kind[0]}") == 0]
    # MeMin writes `.i 0` above whole rows when the file that it read had signal names.
    present = [kind for kind in _FIELDS if kind not in dropped or lengths[:1] == [4]]
    for line, length in zip(lines, lengths, strict=True):
        if length != len(present):
            cause = f"a row has {len(present)} fields ({', '.join(present)}), not {length}"
            raise source.error(line, cause)
    columns = {kind: fields[at :: len(present)] for at, kind in enumerate(present)}
    return lines, [columns.get(kind) or [""] * len(lines) for kind in _FIELDS]


def _statements(source: Source) -> Iterator[tuple[int, list[str]]]:
    """The words of each line. As in BLIF, a lone backslash continues a keyword line."""
    begun: list[str] = []
    for line, text in source.lines():
        words = begun + text.partition("#")[0].split()
        if words and words[-1] == "\\" and words[0].startswith("."):
            begun = words[:-1]
        elif words:
            begun = []
            yield line, words


def _for_every_state(
    lines: list[int], transitions: list[Transition], count: int
) -> tuple[list[int], list[Transition]]:
    placed = [
        (line, row._replace(state=state))
        for line, row in zip(lines, transitions, strict=True)
        for state in (range(count) if row.state == UNSPECIFIED else [row.state])
    ]
    return [line for line, _ in placed], [row for _, row in placed]


def render(problem: object) -> str:
    machine = as_mealy(problem, "KISS2 holds")
    lines = [f".i {machine.inputs.width}", f".o {machine.outputs.width}"]
    for keyword, signals in ((".ilb", machine.inputs), (".ob", machine.outputs)):
        if signals.names:
            lines.append(" ".join([keyword, *words_of(signals.names)]))
    return "\n".join([*lines, *table_lines(machine), *code_lines(machine), ".e", ""])


def code_lines(machine: Machine) -> list[str]:
    named = zip(machine.states, words_of(machine.states), strict=True) if machine.codes else ()
    return [
        f".code {name} {machine.codes[at]}".strip() for at, name in named if at in machine.codes
    ]


def table_lines(machine: Machine) -> list[str]:
    """The rows, below their counts, the reset state and the symbols."""
    names = [*words_of(machine.states), "*"]
    rows = list(machine.transitions)
    if machine.inputs.one_by_one:
        listed = machine.inputs.values_in
        rows = [row._replace(inputs=minterm) for row in rows for minterm in listed(row.inputs)]
    # A file knows its states from its rows alone, and starts in the first unless it says otherwise.
    free = Transition("-" * machine.inputs.width, 0, UNSPECIFIED, "-" * machine.outputs.width)
    if not rows or (machine.reset is None and rows[0].state != 0):
        rows.insert(0, free)
    named = {state for row in rows for state in row[1:3]}
    rows += [free._replace(state=at) for at in range(len(machine.states)) if at not in named]

    lines = [f".p {len(rows)}", f".s {len(machine.states)}"]
    if machine.reset is not None:
        lines.append(f".r {names[machine.start]}")
    lines += legend_lines(machine)
    lines += [f"{i} {names[state]} {names[target]} {o}".strip() for i, state, target, o in rows]
    return lines


def words_of(names: Sequence[Hashable]) -> list[str]:
    """The names as distinct words that mean nothing else in a file. Most stay as they are."""
    words: dict[str, None] = {}
    for name in names:
        word = re.sub(r"[\s#\0]|^\.|^\\$", "_", str(name))
        while not word or word in _WILDCARDS or word in words:
            word += f"_{len(words)}"
        words[word] = None
    return list(words)


def recognizes(source: Source, options: Options) -> bool:
    """Without `.s` and `.r` a machine starts as a PLA does, but its first row has more fields."""
    sample = source.data[:SAMPLE_BYTES]
    if re.search(rb"(?im)^[ \t]*\.(start_kiss|[sr]\s)", sample):
        return True
    widths = list(map(int, re.findall(rb"(?im)^[ \t]*\.[io][ \t]+(\d{1,9})", sample)))
    row = re.search(rb"(?m)^[ \t]*([^.#\s][^#\n]*)", source.data)
    fields = row[1].split() if row else []
    return len(fields) == 2 + sum(map(bool, widths)) and len(b"".join(fields)) > sum(widths)
