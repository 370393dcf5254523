"""The flags that shape a machine's Verilog or BLIF. Each is a keyword of `Circuit`."""

from collections.abc import Mapping
from typing import Any

import click

from implicit_cover.base.errors import InputError
from implicit_cover.cli.flags import late_option, together
from implicit_cover.fsm.circuit import RESETS, Circuit
from implicit_cover.fsm.controllers.controller import Controller

circuit_options = together(
    late_option("--module", metavar="NAME", help="The circuit's name. [default: machine]"),
    late_option("--clock", metavar="NAME", help="Its clock port. [default: clk]"),
    late_option("--reset", type=click.Choice(RESETS), help="Its kind of reset. [default: sync]"),
    late_option("--reset-name", metavar="NAME", help="Its reset port. [default: rst, or rst_n]"),
    late_option("--buses", is_flag=True, help="Join ports such as a[1] a[0] into vectors."),
)


def require_circuit(machine: Any, style: Mapping[str, Any], format: str) -> None:
    """Refuse flags that cannot be honoured now, and not after a long search."""
    if style and format not in ("verilog", "blif"):
        flag = next(iter(style)).replace("_", "-")
        raise InputError(f"--{flag} is for a circuit; add -o with a .v or .blif file")
    if style:
        Circuit(machine.to_machine() if isinstance(machine, Controller) else machine, **style)
