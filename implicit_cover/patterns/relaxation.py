"""Cuts a whole pattern down to the inputs that its fault needs, for many faults at once.

Bit `i` of each mask belongs to trial `i`. From one output that shows the fault, both circuits are
traced back. Where one pin or one product decides a gate, only that is followed.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from implicit_cover.base.ternary import bits
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.patterns.checker import Pattern
from implicit_cover.patterns.products import products_of
from implicit_cover.patterns.simulation import Columns, output_of
from implicit_cover.patterns.stuck_at import Fault


def relaxed(
    netlist: Netlist, vectors: Columns, trials: Sequence[tuple[Fault, int]]
) -> Iterator[Pattern]:
    """Each fault comes with the number, below 256, of a vector that detects it."""
    numbers = bytes(number for _, number in reversed(trials))
    inputs = {
        net: int(b"0" + numbers.translate(f"{column:0256b}"[::-1].encode()), 2)
        for net, column in vectors.values.items()
    }
    good = _Circuit(netlist, inputs, [], len(trials))
    faulty = _Circuit(netlist, inputs, [fault for fault, _ in trials], len(trials))
    shown, left = {}, (1 << len(trials)) - 1
    for net in sorted(netlist.outputs, key=netlist.places.__getitem__):
        shown[net] = (good.values[net] ^ faulty.values[net]) & left
        left ^= shown[net]
    for_good, for_faulty = good.inputs_behind(shown), faulty.inputs_behind(shown)
    specified: list[list[str]] = [[] for _ in trials]
    for net in netlist.inputs:
        for at in bits(for_good[net] | for_faulty[net]):
            specified[at].append(net)
    for (_, number), nets in zip(trials, specified, strict=True):
        yield {net: vectors.values[net] >> number & 1 for net in nets}


class _Circuit:
    """The values of all nets, where trial `i` has `faults[i]` if there are any."""

    def __init__(
        self, netlist: Netlist, inputs: Mapping[str, int], faults: Sequence[Fault], count: int
    ) -> None:
        self._netlist = netlist
        # A stuck net or pin is always wrong in its trial, or the vector would not detect it.
        self._stuck: dict[str | tuple[str, int], int] = defaultdict(int)
        for at, fault in enumerate(faults):
            self._stuck[fault.pin or fault.net] |= 1 << at
        self.values = {net: value ^ self._stuck.get(net, 0) for net, value in inputs.items()}
        everywhere = (1 << count) - 1
        for net, gate in netlist.gates.items():
            value = output_of(gate, self._pins(net), everywhere)
            self.values[net] = value ^ self._stuck.get(net, 0)

    def inputs_behind(self, outputs: Mapping[str, int]) -> dict[str, int]:
        """For each input, the trials that need it to give these outputs their values."""
        needed = defaultdict(int, outputs)
        for net, gate in reversed(list(self._netlist.gates.items())):
            if trials := needed.pop(net, 0) & ~self._stuck.get(net, 0):
                for pin, own in self._deciding(gate, self._pins(net), trials):
                    needed[gate.inputs[pin]] |= own & ~self._stuck.get((net, pin), 0)
        return {net: needed[net] & ~self._stuck.get(net, 0) for net in self._netlist.inputs}

    def _pins(self, net: str) -> list[int]:
        sources = enumerate(self._netlist.gates[net].inputs)
        return [self.values[source] ^ self._stuck.get((net, pin), 0) for pin, source in sources]

    def _deciding(self, gate: Gate, pins: list[int], trials: int) -> Iterator[tuple[int, int]]:
        """Pins with the trials that need them. Early nets come first, as they need fewer inputs."""
        if (products := products_of(gate)) is None:
            yield from ((pin, trials) for pin in range(len(pins)))
            return
        places = [self._netlist.places[net] for net in gate.inputs]
        for cube in products.cubes:
            holds = trials
            for pin, value in cube:
                holds &= pins[pin] if value else ~pins[pin]
            yield from ((pin, holds) for pin, _ in cube)
            trials ^= holds
        for cube in products.cubes:
            left = trials
            for pin, value in sorted(cube, key=lambda literal: places[literal[0]]):
                fails = left & (~pins[pin] if value else pins[pin])
                yield pin, fails
                left ^= fails
