"""ISCAS netlists: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`, in any order and either case.

ABC's `LUT 0x8 (a, b)` and `DFFRSE` are read too.
"""

import re
from functools import lru_cache

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.options import Options
from implicit_cover.base.ternary import bits
from implicit_cover.circuits.netlist import Gate, Netlist, NetlistBuilder
from implicit_cover.files.text import Source

_NET = r"[^\s(),=]+"
_PORT = re.compile(rf"(?i)(input|output)\s*\(\s*({_NET})\s*\)")
_GATE = re.compile(rf"({_NET})\s*=\s*((?i:LUT\s*0x[0-9a-f]+)|\w+)\s*(?:\(([^()]*)\))?")
_SYNONYMS = {"BUFF": "BUF", "INV": "NOT", "NXOR": "XNOR"}
_CONSTANTS = {"VDD": Gate("ON", (), ("",)), "GND": Gate("ON", ())}
_FLIP_FLOPS = ("DFF", "DFFRSE")
_WITH_ONE_INPUT = ("NOT", "BUF", "DFF")
_KINDS = ("AND", "NAND", "OR", "NOR", "XOR", "XNOR", *_WITH_ONE_INPUT, "DFFRSE")
_WIDEST_LUT = 15
"""As in ABC."""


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
        elif (gate := _gate(source, number, statement[2], statement[3] or "")).kind in _FLIP_FLOPS:
            read = [net for net in gate.inputs[1:] if net.upper() not in _CONSTANTS]
            builder.add_flip_flop(statement[1], [gate.inputs[0], *read], number)
        else:
            builder.add_gate(statement[1], gate, number)
    return builder.build()


def _gate(source: Source, line: int, name: str, listed: str) -> Gate:
    kind = _SYNONYMS.get(name.upper(), name.upper())
    if kind in _CONSTANTS and not listed.strip():
        return _CONSTANTS[kind]
    if kind == "MUX":
        raise source.error(line, "tools disagree on the order of MUX's inputs; use AND, OR and NOT")
    lut = re.fullmatch(r"LUT\s*0X([0-9A-F]+)", kind)
    if not lut and kind not in _KINDS:
        raise source.error(
            line, f"there is no gate {name!r:.40}; the gates are {', '.join(_KINDS)} and LUT 0x..."
        )
    inputs = tuple(net.strip() for net in listed.split(","))
    if not all(re.fullmatch(_NET, net) for net in inputs):
        raise source.error(line, f"the inputs of {name} must be nets, with commas between them")
    if kind in _WITH_ONE_INPUT and len(inputs) != 1:
        raise source.error(line, f"{name} has one input, not {len(inputs)}")
    if not lut:
        return Gate(kind, inputs)
    if len(inputs) > _WIDEST_LUT:
        raise source.error(line, f"a LUT has at most {_WIDEST_LUT} inputs, not {len(inputs)}")
    if (values := int(lut[1], 16)) >> (1 << len(inputs)):
        raise source.error(line, f"{name:.40} has too many bits for {len(inputs)} inputs")
    return Gate("ON", inputs, _primes(values, len(inputs)))


@lru_cache(maxsize=1 << 16)
def _primes(values: int, width: int) -> tuple[str, ...]:
    """The prime implicants of a truth table whose first input is the lowest bit of a point.

    Only with all of them is the gate's value known whenever its known inputs decide it.
    """
    diagrams = Diagrams(range(width))
    ones = diagrams.family([f"{point:0{width}b}"[::-1] for point in bits(values)])
    return tuple(sorted(diagrams.cubes(diagrams.primes(diagrams.sum_of(ones)))))
