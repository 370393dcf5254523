"""A cover as gates, with one sum of products for each output, and back."""

from dataclasses import replace

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import Signals
from implicit_cover.circuits.module import Module, Port
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.logic.formats.identifiers import identifiers_of
from implicit_cover.logic.function import LogicFunction, Term


def module_of(function: LogicFunction, pattern: str) -> Module:
    """Its ports have names that match the pattern."""
    cover = function.as_cover()
    inputs, outputs = identifiers_of(cover, pattern)
    gates = {}
    for at, name in enumerate(outputs):
        cubes = cover.cubes(at)
        used = [place for place in range(len(inputs)) if any(cube[place] != "-" for cube in cubes)]
        if cubes and inputs and not used:  # A gate with no input is a constant, and not a term.
            used = [0]
        rows = dict.fromkeys("".join(cube[place] for place in used) for cube in cubes)
        kind = "OFF" if at in cover.inverted else "ON"
        gates[name] = Gate(kind, tuple(inputs[place] for place in used), tuple(rows))
    return Module("minimized", list(map(Port, inputs)), list(map(Port, outputs)), gates)


def cover_of(function: LogicFunction, netlist: Netlist) -> tuple[LogicFunction, int]:
    """The cover that a netlist of two levels gives, and the number of its distinct products.

    A multi-valued input has a wire for each value, of which just one is 1.
    """
    inputs, outputs = netlist.inputs, netlist.outputs
    if len(inputs) != function.inputs.width:
        raise WrongAnswer(f"the answer has {len(inputs)} inputs, not {function.inputs.width}")
    gates = [netlist.gates[net] for net in outputs]
    fed: dict[str, list[str]] = {}
    for at, gate in enumerate(gates):
        for row in gate.cubes:
            product = {net: bit for net, bit in zip(gate.inputs, row, strict=True) if bit != "-"}
            cube = "".join(product.get(name, "-") for name in inputs)
            fed.setdefault(_with_values(function, cube), ["0"] * len(outputs))[at] = "1"
    cover = replace(
        function.covered_by(Term(cube, "".join(values)) for cube, values in fed.items()),
        inputs=function.inputs if function.sizes else Signals(len(inputs), inputs),
        outputs=Signals(len(outputs), outputs),
        inverted=frozenset(at for at, gate in enumerate(gates) if gate.kind == "OFF"),
        states_phase=True,
    )
    return cover, len(fed)


def _with_values(function: LogicFunction, cube: str) -> str:
    inputs = cube[: function.binary]
    for columns in function.fields:
        wires = cube[columns.start : columns.stop]
        if wires.count("1") > 1:
            wires = "0" * len(wires)
        inputs += wires.replace("-", "0" if "1" in wires else "1")
    return inputs
