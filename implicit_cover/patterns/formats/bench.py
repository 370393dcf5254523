"""ISCAS netlists: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`, in any order and either case."""

import re

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.patterns.netlist import Gate, Netlist, NetlistBuilder

_NET = r"[^\s(),=]+"
_PORT = re.compile(rf"(?i)(input|output)\s*\(\s*({_NET})\s*\)")
_GATE = re.compile(rf"({_NET})\s*=\s*(\w+)\s*(?:\(([^()]*)\))?")
_SYNONYMS = {"BUFF": "BUF", "INV": "NOT", "NXOR": "XNOR"}
_CONSTANTS = {"VDD": Gate("ON", (), ("",)), "GND": Gate("ON", ())}
_WITH_ONE_INPUT = ("NOT", "BUF", "DFF")
_KINDS = ("AND", "NAND", "OR", "NOR", "XOR", "XNOR", *_WITH_ONE_INPUT)


def parse(source: Source, options: Options) -> Netlist:
    builder = NetlistBuilder()
    for number, line in source.lines():
        if not (text := line.partition("#")[0].strip()):
            continue
        if port := _PORT.fullmatch(text):
            add = builder.add_input if port[1].lower() == "input" else builder.add_output
            add(port[2], number)
        elif not (statement := _GATE.fullmatch(text)):
            raise source.error(number, "expected INPUT(NET), OUTPUT(NET) or NET = GATE(NET, ...)")
        elif (gate := _gate(source, number, statement[2], statement[3] or "")).kind == "DFF":
            builder.add_flip_flop(statement[1], gate.inputs[0], number)
        else:
            builder.add_gate(statement[1], gate, number)
    return builder.build()


def _gate(source: Source, line: int, name: str, listed: str) -> Gate:
    kind = _SYNONYMS.get(name.upper(), name.upper())
    if kind in _CONSTANTS and not listed.strip():
        return _CONSTANTS[kind]
    if kind not in _KINDS:
        raise source.error(
            line, f"there is no gate {name!r:.40}; the gates are {', '.join(_KINDS)}"
        )
    inputs = tuple(net.strip() for net in listed.split(","))
    if not all(re.fullmatch(_NET, net) for net in inputs):
        raise source.error(line, f"the inputs of {name} must be nets, with commas between them")
    if kind in _WITH_ONE_INPUT and len(inputs) != 1:
        raise source.error(line, f"{name} has one input, not {len(inputs)}")
    return Gate(kind, inputs)
