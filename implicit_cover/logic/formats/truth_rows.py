"""What the truth tables of all tools share: named columns, and rows of 0, 1 and X."""

import re
from collections.abc import Sequence
from dataclasses import replace

from implicit_cover._native.points import point_outside
from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals
from implicit_cover.files.text import Source
from implicit_cover.logic.arguments import MAX_SIGNALS
from implicit_cover.logic.function import LogicFunction, Term, conflict_of_terms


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
    options: Options,
    header: int,
    inputs: Sequence[str],
    outputs: Sequence[str],
    rows: dict[int, Term],
) -> LogicFunction:
    """`rows` are keyed by their lines."""
    for side, names in (("inputs", inputs), ("outputs", outputs)):
        if not 0 < len(names) <= MAX_SIGNALS:
            raise source.error(header, f"a table has 1 to {MAX_SIGNALS} {side}, not {len(names)}")
        if len(set(names)) < len(names):
            raise source.error(header, f"two {side} have the same name")
    _refuse_contradictions(source, rows)
    signals = (Signals(len(names), tuple(names)) for names in (inputs, outputs))
    function = LogicFunction(next(signals), next(signals), tuple(rows.values()))
    # In a minimized table a 0 only says that the term does not feed the output. Such a table has no
    # row of 0s alone.
    lists_zeros = not rows or any(not term.outputs.strip("0") for term in function.terms)
    zeros_count = lists_zeros or options.unlisted == "free"
    if zeros_count and (conflict := conflict_of_terms(replace(function, kind="fr"))):
        raise conflict.in_file(list(rows))
    must_list_all, listed = lists_zeros and options.unlisted == "auto", function.cubes(0, "01-")
    if must_list_all and point_outside("-" * len(inputs), listed):
        cause = "some inputs have no row, so the table may be cut off"
        advice = "--set unlisted=zero or --set unlisted=free says what their outputs are"
        raise source.error(header, f"{cause}; {advice}")
    return replace(function, kind="fdr") if options.unlisted == "free" else function


def _refuse_contradictions(source: Source, rows: dict[int, Term]) -> None:
    first_lines: dict[str, int] = {}
    for line, term in rows.items():
        first = first_lines.setdefault(term.inputs, line)
        if "-" not in term.inputs and rows[first] != term:
            raise source.error(line, f"the input {term.inputs} has other outputs on line {first}")
