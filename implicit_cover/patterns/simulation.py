"""Fault simulation of whole patterns, many at once: bit `i` of a value belongs to pattern `i`."""

import random
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.patterns.products import products_of
from implicit_cover.patterns.stuck_at import Fault

Vector = dict[str, int]
"""A value for every input."""


class Columns(NamedTuple):
    """Vectors side by side: for each input, a bit from each of them."""

    values: Mapping[str, int]
    height: int


def random_vectors(netlist: Netlist, count: int, chance: random.Random) -> list[Vector]:
    return [{net: chance.getrandbits(1) for net in netlist.inputs} for _ in range(count)]


def _columns_of(netlist: Netlist, vectors: Sequence[Vector]) -> Columns:
    values = {
        net: sum(vector[net] << at for at, vector in enumerate(vectors)) for net in netlist.inputs
    }
    return Columns(values, len(vectors))


class Simulation:
    def __init__(self, netlist: Netlist, vectors: Sequence[Vector] | Columns) -> None:
        if not isinstance(vectors, Columns):
            vectors = _columns_of(netlist, vectors)
        self._netlist = netlist
        self._outputs = set(netlist.outputs)
        self._all = (1 << vectors.height) - 1
        self._seen: dict[str, int] = {}
        self._good = dict(vectors.values)
        for net, gate in netlist.gates.items():
            self._good[net] = output_of(gate, [self._good[at] for at in gate.inputs], self._all)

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
        return output_of(gate, pins, self._all) ^ self._good[net]

    def _seen_from(self, net: str) -> int:
        """The patterns in which flipping the net flips an output."""
        # Up to the next fan-out there is one path, so all faults on it share that simulation.
        path, readers = [], self._netlist.readers
        while net not in self._seen and net not in self._outputs and len(readers[net]) == 1:
            path.append(net)
            net = readers[net][0][0]
        if net not in self._seen:
            self._seen[net] = self._flip(net)
        seen = self._seen[net]
        for net in reversed(path):
            self._seen[net] = seen = seen & self._passed_by(*readers[net][0])
        return seen

    def _flip(self, start: str) -> int:
        good, changed, seen = self._good, {start: self._good[start] ^ self._all}, 0
        waiting, queued = [(-1, start)], {start}
        while waiting and seen != self._all:
            _, net = heappop(waiting)
            if net != start:
                gate = self._netlist.gates[net]
                pins = [changed.get(at, good[at]) for at in gate.inputs]
                changed[net] = output_of(gate, pins, self._all)
            if flipped := changed[net] ^ good[net]:
                seen |= flipped if net in self._outputs else 0
                for reader, _ in self._netlist.readers[net]:
                    if reader not in queued:
                        queued.add(reader)
                        heappush(waiting, (self._netlist.places[reader], reader))
        return seen


def output_of(gate: Gate, pins: list[int], everywhere: int) -> int:
    """`everywhere` has a 1 for each pattern."""
    result = 0
    if (products := products_of(gate)) is None:
        for pin in pins:
            result ^= pin
        return result if gate.kind == "XOR" else result ^ everywhere
    for cube in products.cubes:
        holds = everywhere
        for pin, value in cube:
            holds &= pins[pin] if value else ~pins[pin]
        result |= holds
    return result if products.gives else result ^ everywhere
