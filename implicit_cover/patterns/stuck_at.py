"""Stuck-at faults: their names, and which of them are the same."""

import re
from typing import NamedTuple

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.patterns.products import products_of


class Fault(NamedTuple):
    net: str
    value: int
    pin: tuple[str, int] | None = None
    """The one gate that sees the stuck value, and its pin from 0. Without it, all readers do."""

    @property
    def site(self) -> str:
        """The first net whose value may be wrong."""
        return self.pin[0] if self.pin else self.net


def name_of(netlist: Netlist, fault: Fault) -> str:
    if fault.pin is None:
        return f"{fault.net}/{fault.value}"
    gate, pin = fault.pin
    is_read_twice = netlist.gates[gate].inputs.count(fault.net) > 1
    return f"{fault.net}->{gate}{f':{pin + 1}' * is_read_twice}/{fault.value}"


def parse_fault(netlist: Netlist, name: str) -> Fault:
    if not isinstance(name, str) or not (
        match := re.fullmatch(r"(?s)(.+?)\s*/([01])", name.strip())
    ):
        raise InputError(f"a fault is NET/0, NET/1 or NET->GATE/0, not {name!r:.60}")
    place, value = match[1], int(match[2])
    if place in netlist.readers:
        return Fault(place, value)
    net = place.partition("->")[0]
    if net not in netlist.readers:
        raise InputError(f"the netlist has no net {net!r:.60}")
    pins = {
        name_of(netlist, fault := Fault(net, value, pin)): fault for pin in netlist.readers[net]
    }
    if f"{place}/{value}" not in pins:
        there = ", ".join([f"{net}/{value}", *pins])
        raise InputError(f"{place} is no pin; the faults on {net} are {there:.300}")
    return pins[f"{place}/{value}"]


def faults(netlist: Netlist) -> list[str]:
    """One fault of each group that gives the same faulty circuit: on nets, and on their branches.

    >>> import implicit_cover as ic
    >>> faults(ic.read("examples/majority.bench"))[:5]
    ['a/0', 'a/1', 'a->ab/1', 'a->ac/1', 'b/0']
    """
    require_kind(netlist, Netlist)
    return [name_of(netlist, fault) for fault in collapsed(netlist)]


def collapsed(netlist: Netlist) -> list[Fault]:
    """A stuck pin that decides its gate is the same as a stuck output, which stands for both."""
    found, outputs = list[Fault](), set(netlist.outputs)
    for net, readers in netlist.readers.items():
        if len(readers) == 1 and net not in outputs:
            found += (Fault(net, at) for at in (0, 1) if not _decides(netlist, readers[0], at))
        else:
            found += Fault(net, 0), Fault(net, 1)
            found += (
                Fault(net, at, pin)
                for pin in readers
                for at in (0, 1)
                if not _decides(netlist, pin, at)
            )
    return found


def _decides(netlist: Netlist, pin: tuple[str, int], value: int) -> bool:
    gate, place = netlist.gates[pin[0]], pin[1]
    if (products := products_of(gate)) is None:
        return len(gate.inputs) == 1
    cubes = products.cubes
    return all((place, 1 - value) in cube for cube in cubes) or ((place, value),) in cubes
