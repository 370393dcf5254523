"""`implicit-cover fsm`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import click

from implicit_cover.cli.circuit_flags import circuit_options, require_circuit
from implicit_cover.cli.flags import file_argument, keep_option, output_format, output_option
from implicit_cover.cli.report import report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import SHOWN, section
from implicit_cover.fsm.api import Minimized, minimize
from implicit_cover.fsm.circuit import Circuit
from implicit_cover.fsm.machine import Machine
from implicit_cover.kinds.files import write


@click.command("fsm")
@file_argument
@keep_option
@output_option("Write .kiss2, .dot, .blif, .v or .sv; - prints KISS2.")
@circuit_options
@with_flags
def command(flags: Flags, file: str, keep: str, output: str | None, **style: Any) -> int:
    """Minimize the states of a machine."""
    format = output_format(output, "kiss2", "dot", "blif", "verilog")
    machine = flags.read(file, Machine)
    require_circuit(machine, style, format)
    with flags.settings() as settings:
        result = minimize(machine, flags.engine, keep=keep, **settings)
    answer = Circuit(result.machine, **style) if style else result.machine
    save = partial(write, answer, format=format)
    return report(result, flags.json, _details(result), output, save)


def _details(result: Minimized) -> Iterator[tuple[str, str]]:
    yield "states", f"{result.stats['states']:,} -> {result.cost:,}"
    if len(result.incompatible) > 1:
        yield "incompatible", _listed(result.incompatible)
    merged = [f"{new} = {_listed(olds)}" for new, olds in result.mapping.items() if len(olds) > 1]
    yield from section("merged", merged)


def _listed(states: tuple[object, ...]) -> str:
    rest = [f"and {len(states) - SHOWN:,} more"] if len(states) > SHOWN else []
    return " ".join([*map(str, states[:SHOWN]), *rest])
