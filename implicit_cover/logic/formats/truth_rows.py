"""What the truth tables of all tools share: named columns, and rows of 0, 1 and X."""

import re
from collections.abc import Sequence
from dataclasses import replace

from implicit_cover.base.signals import Signals
from implicit_cover.files.text import Source
from implicit_cover.logic.arguments import MAX_SIGNALS
from implicit_cover.logic.conflicts import conflict_of_terms
from implicit_cover.logic.function import LogicFunction, Term


def wires_of(source: Source, line: int, name: str) -> list[str]:
    """The names of the bits of a bus such as `m[1..0]`, or else the name itself."""
    bus = re.fullmatch(r"(.+)\[(\d{1,9})\.\.(\d{1,9})\]", name)
    if not bus:
        return [name]
    first, last = int(bus[2]), int(bus[3])
    if abs(first - last) >= MAX_SIGNALS:
        raise source.error(line, f"the bus {name!r:.40} is beyond the limit of {MAX_SIGNALS} bits")
    step = 1 if first < last else -1
    return [f"{bus[1]}[{bit}]" for bit in range(first, last + step, step)]


def function_of_rows(
    source: Source,
    header: int,
    inputs: Sequence[str],
    outputs: Sequence[str],
    rows: dict[int, Term],
) -> LogicFunction:
    """`rows` are keyed by their lines. A point that no row names is 0, as the tools have it."""
    for side, names in (("inputs", inputs), ("outputs", outputs)):
        if not 0 < len(names) <= MAX_SIGNALS:
            raise source.error(header, f"a table has 1 to {MAX_SIGNALS} {side}, not {len(names)}")
        if len(set(names)) < len(names):
            raise source.error(header, f"two {side} have the same name")
    if not rows:
        source.warn(header, "the table has no rows, and its outputs are read as 0")
    _refuse_contradictions(source, rows)
    signals = (Signals(len(names), tuple(names)) for names in (inputs, outputs))
    function = LogicFunction(next(signals), next(signals), tuple(rows.values()))
    # In a minimized table a 0 only says that the term does not feed the output. Such a table has no
    # row of 0s alone.
    if any(not term.outputs.strip("0") for term in function.terms):
        if conflict := conflict_of_terms(replace(function, kind="fr")):
            raise conflict.in_file(list(rows))
        if sum(1 << term.inputs.count("-") for term in function.terms) < 1 << len(inputs):
            source.warn(header, "some inputs have no row, and their outputs are read as 0")
    return function


def _refuse_contradictions(source: Source, rows: dict[int, Term]) -> None:
    first_lines: dict[str, int] = {}
    for line, term in rows.items():
        first = first_lines.setdefault(term.inputs, line)
        if "-" not in term.inputs and rows[first] != term:
            raise source.error(line, f"the input {term.inputs} has other outputs on line {first}")
