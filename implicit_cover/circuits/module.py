"""Gates as they are written to a file: with a name, ports, and perhaps a register."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from implicit_cover.circuits.netlist import Gate


class Port(NamedTuple):
    name: str
    indices: Sequence[int] | None = None
    """Those of a vector, in the order of its wires."""


class Register(NamedTuple):
    """It loads `following` into `state` on the clock's rising edge.

    No other net has the name of either vector, even with a number after it.
    """

    state: Port
    following: Port
    start: str
    """A 0 or 1 for each wire."""
    clock: str
    reset: str | None
    is_asynchronous: bool
    is_active_low: bool
    keeps_codes: bool
    """Whether synthesis is told not to choose state codes of its own."""


class Module(NamedTuple):
    name: str
    inputs: Sequence[Port]
    outputs: Sequence[Port]
    gates: Mapping[str, Gate]
    """Sums of products, by the net that each drives. A gate comes after those that it reads."""
    register: Register | None = None
    remarks: Sequence[str] = ()


def wires_of(ports: Iterable[Port]) -> list[str]:
    """
    >>> wires_of([Port("a"), Port("b", [1, 0])])
    ['a', 'b[1]', 'b[0]']
    """
    return [
        wire
        for name, indices in ports
        for wire in ([name] if indices is None else [f"{name}[{at}]" for at in indices])
    ]
