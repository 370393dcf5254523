"""`implicit-cover gpi`."""

from collections.abc import Iterator
from functools import partial

import click

from implicit_cover.base.errors import InputError
from implicit_cover.cli.flags import (
    late_option,
    output_format,
    output_option,
)
from implicit_cover.cli.report import report, symbol_sections
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import section
from implicit_cover.encoding.files import encoded_pla
from implicit_cover.engines.registry import Takes
from implicit_cover.files.saving import save
from implicit_cover.fsm.machine import Machine
from implicit_cover.gpi.api import Selection, select


@click.command("gpi")
@click.option("--encodeable", is_flag=True, help="Select only what state codes can realize.")
@late_option("--bits", type=int, metavar="N", help="With --encodeable, the length of the codes.")
@output_option("With --encodeable, write the encoded PLA; - prints it.")
@with_flags(Takes.GPIS, spreads=True)
def command(
    flags: Flags, file: str, encodeable: bool, output: str | None, bits: int | None = None
) -> int:
    """Cover a machine with the fewest generalized prime implicants."""
    if output is not None and not encodeable:
        raise InputError("only an encodeable selection gives a PLA; add --encodeable", output)
    if bits is not None and not encodeable:
        raise InputError("only an encodeable selection has codes for --bits; add --encodeable")
    output_format(output, "pla")
    machine = flags.read(file, Machine)
    result = flags.run(select, machine, encodeable=encodeable, bits=bits)
    return report(result, flags.json, _details(result), output, partial(_save, machine, result))


def _save(machine: Machine, result: Selection, path: str) -> None:
    if result.codes is not None and result.cover is not None:
        save(path, encoded_pla(machine, result.codes, result.cover))


def _details(result: Selection) -> Iterator[tuple[str, str]]:
    yield from section("selected", list(map(str, result.selected or ())))
    yield from symbol_sections(result)
    if result.codes is not None:
        yield "product terms", f"{result.stats['product_terms']:,} after minimization"
        yield "code bits", str(result.stats["code_bits"])
        yield "codes", " ".join(f"{state}={code}" for state, code in result.codes.items())
