"""`implicit-cover fsm`."""

from collections.abc import Iterator
from typing import Any

import click

from implicit_cover.cli.circuit_flags import circuit_options, require_circuit
from implicit_cover.cli.flags import (
    keep_option,
    moore_option,
    output_format,
    output_option,
)
from implicit_cover.cli.report import report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import SHOWN, section
from implicit_cover.engines.registry import Takes
from implicit_cover.files.text import MemoryFile
from implicit_cover.fsm.api import Minimized, minimize
from implicit_cover.fsm.checker import MODELS, Model
from implicit_cover.fsm.circuit import Circuit
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.forms import as_controller, with_next_states
from implicit_cover.fsm.moore import Dfa, MooreMachine
from implicit_cover.fsm.sample import Sample
from implicit_cover.kinds.files import write

_FORMATS = ("kiss2", "dot", "hoa", "blif", "verilog")
_READINGS = {"reject": "reject; --set missing=free leaves them free", "free": "are free"}


@click.command("fsm")
@keep_option
@moore_option
@output_option("Write .kiss2, .dot, .hoa, .blif, .v or .sv; - prints the machine.")
@circuit_options
@with_flags(Takes.MACHINES, spreads=True)
def command(
    flags: Flags, file: str, keep: str | None, output: str | None, moore: bool = False, **style: Any
) -> int:
    """Minimize the states of a machine, a DFA or a controller, or learn one from a sample."""
    output_format(output, *_FORMATS)
    machine = flags.read(file, MODELS, options={"moore": "on"} if moore else {})
    format = output_format(output, *dict.fromkeys([_own_format(machine, output), *_FORMATS]))
    require_circuit(machine, style, format)
    result = flags.run(minimize, machine, keep=keep)

    def save(path: str) -> None:
        answer = result.machine
        if format == "hoa":
            answer = with_next_states(as_controller(answer))
        elif isinstance(answer, Controller):
            answer = answer.to_machine()
        write(Circuit(answer, **style) if style else answer, path, format)

    return report(result, flags.json, _details(result), output, save)


def _own_format(machine: Model, output: str | None) -> str:
    """For a path whose extension names none."""
    if isinstance(machine, Controller):
        return "hoa"
    # A batch's answer is read back without flags, and as KISS2 it would be a Mealy machine then.
    in_batch = isinstance(output, MemoryFile)
    is_drawn = isinstance(machine, MooreMachine) and (machine.inputs.symbols or in_batch)
    return "dot" if is_drawn or isinstance(machine, Dfa | Sample) else "kiss2"


def _details(result: Minimized) -> Iterator[tuple[str, str]]:
    if isinstance(result.original, Sample):
        yield "sample", f"{result.stats['words']:,} words, {result.stats['states']:,} prefixes"
        yield "states", f"{result.cost:,}"
        return
    yield "states", f"{result.stats['states']:,} -> {result.cost:,}"
    if "missing" in result.stats:
        yield "missing edges", _READINGS[result.stats["missing"]]
    if len(result.incompatible) > 1:
        yield "incompatible", _listed(result.incompatible)
    merged = [f"{new} = {_listed(olds)}" for new, olds in result.mapping.items() if len(olds) > 1]
    yield from section("merged", merged)


def _listed(states: tuple[object, ...]) -> str:
    rest = [f"and {len(states) - SHOWN:,} more"] if len(states) > SHOWN else []
    return " ".join([*map(str, states[:SHOWN]), *rest])
