"""A machine as a synthesizable Verilog-2001 module.

Its logic is a sum of products if it is encoded, and else a case for each state. Where the machine
leaves something unspecified, a case keeps the state and gives 0.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from implicit_cover.base.ternary import ones_and_zeros
from implicit_cover.circuits.module import Port
from implicit_cover.circuits.verilog import bit_range, constant, escaped, verilog_of
from implicit_cover.fsm.circuit import Circuit, as_circuit
from implicit_cover.fsm.formats.gates import with_gates
from implicit_cover.fsm.machine import UNSPECIFIED, Transition


class _Inner(NamedTuple):
    """The names of the module's own signals."""

    state: str
    next: str
    inputs: str
    outputs: str
    step: str
    now: str
    then: str


def render(problem: object) -> str:
    circuit = as_circuit(problem, "Verilog")
    inner = _Inner(*map(circuit.fresh, _Inner._fields))
    if circuit.terms is None:
        return verilog_of(circuit.shell(), _cases(circuit, inner))
    named = zip(circuit.codes, circuit.machine.states, strict=True)
    remarks = (f"{inner.state} == {constant(code)} is {str(name)!a}" for code, name in named)
    # A lone state has no code bits, but its register has one.
    unused = [] if circuit.codes[0] else [f"  assign {inner.next} = 1'b0;"]
    return verilog_of(with_gates(circuit.shell(remarks), circuit), unused)


def _cases(circuit: Circuit, inner: _Inner) -> Iterator[str]:
    """A function, since an `always @*` block stays X until one of the signals it reads changes."""
    machine, (inputs, outputs) = circuit.machine, circuit.ports
    bits = len(circuit.codes[0]) or 1
    yield f"  function {bit_range(bits + machine.outputs.width)} {inner.step};"
    yield f"    input {bit_range(bits)} {inner.now};"
    if inputs:
        yield f"    input {bit_range(machine.inputs.width)} {inner.inputs};"
    yield f"    reg {bit_range(bits)} {inner.then};"
    if outputs:
        yield f"    reg {bit_range(machine.outputs.width)} {inner.outputs};"
    yield "    begin"
    yield f"      {inner.then} = {inner.now};"
    if outputs:
        yield f"      {inner.outputs} = 0;"
    yield f"      case ({inner.now})"
    for code, name, rows in zip(circuit.codes, machine.states, machine.leaving, strict=True):
        yield f"        {constant(code)}: begin  // {str(name)!a}"
        yield from (f"          {_statement(row, circuit.codes, inner)}" for row in rows)
        yield "        end"
    yield from ("        default: ;", "      endcase")
    result = f"{{{inner.then}, {inner.outputs}}}" if outputs else inner.then
    yield from (f"      {inner.step} = {result};", "    end", "  endfunction")
    arguments = f"{inner.state}, {_joined(inputs)}" if inputs else inner.state
    yield f"  assign {_joined([Port(inner.next), *outputs])} = {inner.step}({arguments});"


def _statement(row: Transition, codes: Sequence[str], inner: _Inner) -> str:
    """Rows may overlap, so each adds its 1s to the outputs."""
    effects = []
    if row.target != UNSPECIFIED:
        effects.append(f"{inner.then} = {constant(codes[row.target])};")
    if "1" in row.outputs:
        ones = constant(row.outputs.replace("-", "0"))
        effects.append(f"{inner.outputs} = {inner.outputs} | {ones};")
    block = " ".join(["begin", *effects, "end"])
    width, (set_bits, clear_bits) = len(row.inputs), ones_and_zeros(row.inputs)
    if not (cared := set_bits | clear_bits):
        return block
    tested = f"({inner.inputs} & {width}'b{cared:0{width}b})" if "-" in row.inputs else inner.inputs
    return f"if ({tested} == {width}'b{set_bits:0{width}b}) {block}"


def _joined(ports: Sequence[Port]) -> str:
    return "{" + ", ".join(escaped(port.name) for port in ports) + "}"
