"""`implicit-cover encode`."""

import os
from collections.abc import Iterator
from functools import partial
from typing import Any

import click

from implicit_cover.base.errors import InputError
from implicit_cover.cli.circuit_flags import circuit_options, require_circuit
from implicit_cover.cli.flags import file_with_content, output_format, output_option
from implicit_cover.cli.report import ExitCode, report, symbol_sections
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import section
from implicit_cover.encoding.api import FORMATS, Encoding, encode
from implicit_cover.encoding.files import read_codes
from implicit_cover.encoding.request import ANY, STYLES, Bits
from implicit_cover.engines.registry import Takes
from implicit_cover.files.text import MemoryFile, load
from implicit_cover.fsm.machine import Machine


def _as_bits(_: click.Context, __: click.Parameter, text: str | None) -> Bits:
    if text is None or text.lower() == ANY:
        return text and ANY
    if not (text.isdecimal() and len(text) < 10):
        raise InputError(f"--bits takes a whole number or {ANY}, not {text!r:.40}")
    return int(text)


def _as_style_or_file(_: click.Context, __: click.Parameter, named: str | None) -> str | None:
    """A file is read at once, so that a batch knows its content and can send it to a worker."""
    if named is None or named.lower() in STYLES:
        return named and named.lower()
    if named != "-" and not os.path.exists(named):
        raise InputError(f"--codes takes {', '.join(STYLES)} or a file, and there is no {named!r}")
    return file_with_content(named)


@click.command("encode")
@click.option(
    "--bits", metavar="N|any", callback=_as_bits, help="any: the least area. [default: the fewest]"
)
@click.option(
    "--codes",
    metavar="STYLE|FILE",
    callback=_as_style_or_file,
    help=f"Keep {', '.join(STYLES)} or a file's codes.",
)
@click.option("--reset-code", metavar="BITS", help="Keep this code for the reset state.")
@output_option("Write .pla, .v, .blif, or .kiss2 with the codes; - prints a PLA.")
@circuit_options
@with_flags(Takes.CODES)
def command(
    flags: Flags,
    file: str,
    bits: Bits,
    codes: str | None,
    reset_code: str | None,
    output: str | None,
    **style: Any,
) -> int:
    """Find state codes under which a machine's logic has few product terms."""
    format = output_format(output, *FORMATS)
    if file == codes == "-":
        raise InputError("only one of FILE and --codes can be standard input")
    machine = flags.read(file, Machine)
    require_circuit(machine, style, format)
    given = read_codes(load(codes), machine) if isinstance(codes, MemoryFile) else codes
    result = flags.run(encode, machine, bits=bits, codes=given, reset_code=reset_code)
    save = partial(result.write, format=format, **style)
    code = report(result, flags.json, _details(result), output, save)
    # A run that ends by itself has done what it was asked for, with or without a proof.
    return code if result.stopped else ExitCode.DONE


def _details(result: Encoding) -> Iterator[tuple[str, str]]:
    for key in ("code_bits", "literals", "area"):
        yield key.replace("_", " "), f"{result.stats[key]:,}"
    yield from symbol_sections(result)
    yield from section("codes", [f"{code} {state}" for state, code in result.codes.items()])
