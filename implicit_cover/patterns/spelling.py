"""Patterns as lines of 0, 1 and X, with the inputs in the netlist's order."""

from collections.abc import Iterable

from implicit_cover.circuits.netlist import Netlist
from implicit_cover.patterns.checker import Pattern


def spelled(netlist: Netlist, pattern: Pattern) -> str:
    line = bytearray(b"X") * len(netlist.inputs)
    for net, value in pattern.items():
        line[netlist.places[net]] = b"01"[value]
    return line.decode()


def pattern_file(netlist: Netlist, patterns: Iterable[Pattern]) -> str:
    lines = [f"# {' '.join(netlist.inputs)}", *(spelled(netlist, at) for at in patterns)]
    return "\n".join([*lines, ""])
