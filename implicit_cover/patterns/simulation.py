"""Fault simulation of whole patterns, many at once: bit `i` of a value belongs to pattern `i`."""

import random
from collections.abc import Sequence
from heapq import heappop, heappush

from implicit_cover.patterns.netlist import Gate, Netlist
from implicit_cover.patterns.products import products_of
from implicit_cover.patterns.stuck_at import Fault

Vector = dict[str, int]
"""A value for every input."""


def random_vectors(netlist: Netlist, count: int, chance: random.Random) -> list[Vector]:
    return [{net: chance.getrandbits(1) for net in netlist.inputs} for _ in range(count)]


class Simulation:
    def __init__(self, netlist: Netlist, vectors: Sequence[Vector]) -> None:
        self._netlist = netlist
        self._outputs = set(netlist.outputs)
        self._all = (1 << len(vectors)) - 1
        self._places = {net: at for at, net in enumerate(netlist.gates)}
        self._seen: dict[str, int] = {}
        self._good = {
            net: sum(vector[net] << at for at, vector in enumerate(vectors))
            for net in netlist.inputs
        }
        for net, gate in netlist.gates.items():
            self._good[net] = self._output_of(gate, [self._good[at] for at in gate.inputs])

    def detecting(self, fault: Fault) -> int:
        """The patterns that detect the fault."""
        wrong = self._good[fault.net] ^ (self._all if fault.value else 0)
        if not wrong:
            return 0
        return wrong & (
            self._seen_from_pin(*fault.pin) if fault.pin else self._seen_from(fault.net)
        )

    def _seen_from_pin(self, net: str, pin: int) -> int:
        return self._passed_by(net, pin) & self._seen_from(net)

    def _passed_by(self, net: str, pin: int) -> int:
        gate = self._netlist.gates[net]
        pins = [self._good[at] for at in gate.inputs]
        pins[pin] ^= self._all
        return self._output_of(gate, pins) ^ self._good[net]

    def _seen_from(self, net: str) -> int:
        """The patterns in which flipping the net flips an output."""
        passed = self._all
        # Up to the next fan-out there is one path, so all faults on it share that simulation.
        while net not in self._outputs and len(self._netlist.readers[net]) == 1:
            net, pin = self._netlist.readers[net][0]
            passed &= self._passed_by(net, pin)
        if net not in self._seen:
            self._seen[net] = self._flip(net)
        return passed & self._seen[net]

    def _flip(self, start: str) -> int:
        good, changed, seen = self._good, {start: self._good[start] ^ self._all}, 0
        waiting, queued = [(-1, start)], {start}
        while waiting and seen != self._all:
            _, net = heappop(waiting)
            if net != start:
                gate = self._netlist.gates[net]
                changed[net] = self._output_of(
                    gate, [changed.get(at, good[at]) for at in gate.inputs]
                )
            if flipped := changed[net] ^ good[net]:
                seen |= flipped if net in self._outputs else 0
                for reader, _ in self._netlist.readers[net]:
                    if reader not in queued:
                        queued.add(reader)
                        heappush(waiting, (self._places[reader], reader))
        return seen

    def _output_of(self, gate: Gate, pins: list[int]) -> int:
        result = 0
        if (products := products_of(gate)) is None:
            for pin in pins:
                result ^= pin
            return result if gate.kind == "XOR" else result ^ self._all
        for cube in products.cubes:
            holds = self._all
            for pin, value in cube:
                holds &= pins[pin] if value else ~pins[pin]
            result |= holds
        return result if products.gives else result ^ self._all
