"""Comments that carry a machine's symbols through a format that has only bits."""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from implicit_cover.base.signals import Signals
from implicit_cover.files.text import Source
from implicit_cover.fsm.machine import Machine

_HEADING = "# The codes stand for symbols"
"""Without it the comments are only remarks, and the machine has bits."""
_ONE_BY_ONE = "# Each input minterm is a symbol"
_TEXT = r"""'(?:[^'\\]|\\[\\'nrtxuU])*'|"(?:[^"\\]|\\[\\'nrtxuU])*\""""
_ENTRY = re.compile(rf"# (input|output) ([01]+) is ({_TEXT})(?:, spelled ({_TEXT}))?")


def symbol_comments(machine: Machine) -> Iterator[str]:
    for side, signals in (("input", machine.inputs), ("output", machine.outputs)):
        for code, symbol in signals.legend.items():
            spelling = signals.spellings.get(symbol)
            yield f"# {side} {code} is {symbol!r}" + (f", spelled {spelling!r}" if spelling else "")


def legend_lines(machine: Machine) -> list[str]:
    """The numbers 0 and 1 need no legend, as they are their own codes."""
    inputs, outputs = (
        Signals(1) if signals.symbols == (0, 1) else signals
        for signals in (machine.inputs, machine.outputs)
    )
    comments = list(symbol_comments(replace(machine, inputs=inputs, outputs=outputs)))
    return [_ONE_BY_ONE] * machine.inputs.one_by_one + [_HEADING] * bool(comments) + comments


def with_symbols(source: Source, side: str, signals: Signals, cubes: Sequence[str]) -> Signals:
    """The inputs or outputs with the symbols of the file's legend, if it has one."""
    if side == "input" and _ONE_BY_ONE.encode() in source.data:
        return replace(signals, one_by_one=all("-" not in cube for cube in cubes))
    if (heading := source.data.find(_HEADING.encode())) < 0:
        return signals
    symbols, spellings = {}, {}
    for line, text in source.lines():
        if (entry := _ENTRY.fullmatch(text.strip())) and entry[1] == side:
            try:
                symbols[entry[2]] = symbol = ast.literal_eval(entry[3])
                if entry[4]:
                    spellings[symbol] = ast.literal_eval(entry[4])
            except (SyntaxError, ValueError):
                raise source.error(line, "the quoted symbol is damaged") from None
    if not symbols:
        return signals
    named = replace(signals, symbols=tuple(dict.fromkeys(symbols.values())), spellings=spellings)
    if named.legend == symbols and all(_has_symbols(named, side, cube) for cube in set(cubes)):
        return named
    source.warn(
        source.line_at(heading), f"the {side} symbols do not fit the rows, so bits are read"
    )
    return signals


def _has_symbols(signals: Signals, side: str, cube: str) -> bool:
    if side == "output" and "-" in cube:
        return not cube.strip("-")
    return int(cube.replace("-", "1"), 2) < len(signals.symbols)
