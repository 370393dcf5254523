"""A combinational circuit of gates. Flip-flops count as scanned, so they are inputs and outputs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError


class Gate(NamedTuple):
    kind: str
    """AND, NAND, OR, NOR, XOR, XNOR, NOT or BUF; or ON or OFF for a sum of products."""
    inputs: tuple[str, ...]
    cubes: tuple[str, ...] = ()
    """Where a gate of the kind ON gives 1, or one of the kind OFF gives 0."""


@dataclass(frozen=True, repr=False)
class Netlist(Displayable):
    """Read one from a BENCH or BLIF file.

    >>> import implicit_cover as ic
    >>> ic.read("examples/majority.bench").gates["ab"].inputs
    ('a', 'b')
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    gates: Mapping[str, Gate]
    """By the net that each drives. A gate comes after those that it reads."""
    flip_flops: tuple[str, ...] = ()
    """The inputs that a flip-flop stores."""
    lines: Mapping[str, int] = field(default_factory=dict, compare=False)
    """The line of the file that drives each net."""

    @cached_property
    def readers(self) -> dict[str, list[tuple[str, int]]]:
        """For each net, the gates that read it, with the pin from 0."""
        readers: dict[str, list[tuple[str, int]]] = {net: [] for net in (*self.inputs, *self.gates)}
        for net, gate in self.gates.items():
            for pin, source in enumerate(gate.inputs):
                readers[source].append((net, pin))
        return readers

    @cached_property
    def places(self) -> dict[str, int]:
        """The position of each net: the inputs come first, and then the gates in their order."""
        return {net: at for at, net in enumerate((*self.inputs, *self.gates))}

    def __repr__(self) -> str:
        sizes = len(self.inputs), len(self.outputs), len(self.gates)
        return "<Netlist: {:,} inputs, {:,} outputs, {:,} gates>".format(*sizes)


@dataclass
class NetlistBuilder:
    """Collects a file's statements in any order. Its errors name their line."""

    _inputs: list[str] = field(default_factory=list)
    _outputs: dict[str, None] = field(default_factory=dict)
    _gates: dict[str, Gate] = field(default_factory=dict)
    _flip_flops: list[str] = field(default_factory=list)
    _driven_on: dict[str, int] = field(default_factory=dict)
    _read_on: dict[str, int] = field(default_factory=dict)

    def add_input(self, net: str, line: int) -> None:
        self._drive(net, line)
        self._inputs.append(net)

    def add_output(self, net: str, line: int) -> None:
        self._read([net], line)
        self._outputs[net] = None

    def add_gate(self, net: str, gate: Gate, line: int) -> None:
        self._drive(net, line)
        self._read(gate.inputs, line)
        self._gates[net] = gate

    def add_flip_flop(self, stored: str, read: Iterable[str], line: int) -> None:
        """It reads its data, and any enable, set or reset."""
        self.add_input(stored, line)
        self._flip_flops.append(stored)
        for net in read:
            self.add_output(net, line)

    def build(self, may_be_empty: bool = False) -> Netlist:
        for net, line in self._read_on.items():
            if net not in self._driven_on:
                raise InputError(f"the net {net} is read, but nothing drives it", line=line)
        if not (self._outputs or may_be_empty):
            raise InputError("the netlist has no output")
        try:
            order = list(
                TopologicalSorter(
                    {net: at.inputs for net, at in self._gates.items()}
                ).static_order()
            )
        except CycleError as error:
            loop = error.args[1]
            cause = f"these nets form a loop: {' -> '.join(loop):.200}"
            raise InputError(cause, line=min(map(self._driven_on.__getitem__, loop))) from None
        gates = {net: self._gates[net] for net in order if net in self._gates}
        ports = tuple(self._inputs), tuple(self._outputs)
        return Netlist(*ports, gates, tuple(self._flip_flops), self._driven_on)

    def _drive(self, net: str, line: int) -> None:
        if net in self._driven_on:
            cause = f"the net {net} is driven here, and on line {self._driven_on[net]} too"
            raise InputError(cause, line=line)
        self._driven_on[net] = line

    def _read(self, nets: Iterable[str], line: int) -> None:
        for net in nets:
            self._read_on.setdefault(net, line)
