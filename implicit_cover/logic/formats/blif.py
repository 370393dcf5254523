"""A cover as BLIF, with one `.names` table for each output."""

from dataclasses import replace

from implicit_cover.base.errors import require_kind
from implicit_cover.circuits.blif import blif_of, read_model
from implicit_cover.circuits.netlist import Gate
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.netlist import cover_of, module_of
from implicit_cover.logic.function import LogicFunction

_NAME = r"(?![.$])(?:(?![#\\])[!-~])+"
"""A first dot starts a keyword, and Yosys takes a first $ for a wire of its own."""


def render(problem: object) -> str:
    function = require_kind(problem, LogicFunction, preface="this BLIF holds")
    return blif_of(module_of(function, _NAME))


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    with source.blamed():
        netlist = read_model(source).build(may_be_empty=True)
    inputs, gates = set(netlist.inputs), dict(netlist.gates)
    for net in (*netlist.flip_flops, *netlist.gates, *netlist.outputs):
        line, gate = netlist.lines[net], gates.get(net)
        if gate is None or gate.kind == "BUF" or not inputs.issuperset(gate.inputs):
            raise source.error(line, "a two-level answer has one table of inputs for each output")
        for cube in gate.cubes:
            tests = {test for test in zip(gate.inputs, cube, strict=True) if test[1] != "-"}
            if len(dict(tests)) < len(tests):
                raise source.error(line, "a row of this table gives one input both values")
        if gate.cubes and not gate.inputs:  # A constant takes no term.
            gates[net] = Gate("OFF" if gate.kind == "ON" else "ON", ())
    return cover_of(function, replace(netlist, gates=gates))
