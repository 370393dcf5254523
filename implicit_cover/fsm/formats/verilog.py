"""A machine as a synthesizable Verilog-2001 module, with a synchronous reset.

Where the machine leaves something unspecified, the module keeps its state and gives 0.
"""

import re
from collections.abc import Iterator

from implicit_cover.base.errors import require_kind
from implicit_cover.base.signals import Signals
from implicit_cover.base.ternary import ones_and_zeros
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition

_OWN_NAMES = ("clk", "rst", "in", "out", "state", "next", "given")


def render(problem: object) -> str:
    machine = require_kind(problem, Machine, preface="Verilog holds")
    return "\n".join(_module(machine)) + "\n"


def _module(machine: Machine) -> Iterator[str]:
    taken = set(_OWN_NAMES)
    inputs, outputs = (_identifiers(at, taken) for at in (machine.inputs, machine.outputs))
    width = max(len(machine.states) - 1, 1).bit_length()
    for vector, signals in (("in", machine.inputs), ("out", machine.outputs)):
        for code, symbol in enumerate(signals.symbols):
            yield f"// {vector} == {code} is {str(symbol)!a}"

    ports = ["input wire clk", "input wire rst"]
    ports += _ports("input", "in", machine.inputs.width, inputs)
    ports += _ports("output", "out", machine.outputs.width, outputs)
    yield "module machine (\n" + ",\n".join(f"  {port}" for port in ports) + "\n);"
    yield f"  reg [{width - 1}:0] state, next;"
    if inputs:
        yield f"  wire [{len(inputs) - 1}:0] in = {{{', '.join(inputs)}}};"
    if machine.outputs.width:
        yield f"  reg [{machine.outputs.width - 1}:0] given;"
        yield f"  assign {{{', '.join(outputs) or 'out'}}} = given;"
    yield ""
    yield f"  always @(posedge clk) state <= rst ? {width}'d{machine.start} : next;"
    yield ""
    yield "  always @* begin"
    yield "    next = state;"
    if machine.outputs.width:
        yield "    given = 0;"
    yield "    case (state)"
    for code, (name, rows) in enumerate(zip(machine.states, machine.leaving, strict=True)):
        yield f"      {width}'d{code}: begin  // {str(name)!a}"
        yield from (f"        {_statement(row, width)}" for row in rows)
        yield "      end"
    yield from ("      default: ;", "    endcase", "  end", "endmodule")


def _ports(direction: str, vector: str, width: int, wires: list[str]) -> list[str]:
    if wires or not width:
        return [f"{direction} wire {wire}" for wire in wires]
    return [f"{direction} wire [{width - 1}:0] {vector}"]


def _statement(row: Transition, state_width: int) -> str:
    """Rows may overlap, so each adds its 1s to the outputs."""
    effects = [] if row.target == UNSPECIFIED else [f"next = {state_width}'d{row.target};"]
    if "1" in row.outputs:
        effects.append(f"given = given | {len(row.outputs)}'b{row.outputs.replace('-', '0')};")
    block = " ".join(["begin", *effects, "end"])
    width, (ones, zeros) = len(row.inputs), ones_and_zeros(row.inputs)
    if not ones | zeros:
        return block
    tested = f"(in & {width}'b{ones | zeros:0{width}b})" if "-" in row.inputs else "in"
    return f"if ({tested} == {width}'b{ones:0{width}b}) {block}"


def _identifiers(signals: Signals, taken: set[str]) -> list[str]:
    """A name that is odd, or could be a keyword, is escaped. To Verilog it is still that name."""
    identifiers = []
    for given in signals.names:
        name = re.sub(r"(?a)[^\w\[\]<>.$-]", "_", given)
        while not name or name in taken:
            name += "_"
        taken.add(name)
        plain = re.fullmatch(r"[A-Za-z_]\w*", name) and not re.fullmatch(r"[a-z_]{2,}[01]?", name)
        identifiers.append(name if plain else f"\\{name} ")
    return identifiers
