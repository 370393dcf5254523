"""A machine as a synthesizable Verilog-2001 module.

Its logic is a sum of products if it is encoded, and else a case for each state. Where the machine
leaves something unspecified, a case keeps the state and gives 0.
"""

from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

from implicit_cover.base.ternary import ones_and_zeros
from implicit_cover.files.verilog import escaped
from implicit_cover.fsm.circuit import Circuit, Port, as_circuit
from implicit_cover.fsm.machine import UNSPECIFIED, Transition


class _Inner(NamedTuple):
    """The names of the module's own signals."""

    state: str
    next: str
    inputs: str
    outputs: str
    term: str
    step: str
    now: str
    then: str


def render(problem: object) -> str:
    return "\n".join(_module(as_circuit(problem, "Verilog"))) + "\n"


def _module(circuit: Circuit) -> Iterator[str]:
    inputs, outputs = circuit.ports
    inner = _Inner(*map(circuit.fresh, _Inner._fields))
    yield from (f"// {line}" for line in circuit.legend())
    ports = [_declared("input", port) for port in (*map(Port, circuit.controls), *inputs)]
    ports += [_declared("output", port) for port in outputs]
    yield f"module {escaped(circuit.module)} ("
    yield ",\n".join(f"  {port}" for port in ports)
    yield ");"
    yield from _register(circuit, inner)
    yield ""
    if circuit.terms is None:
        yield from _cases(circuit, inner)
    else:
        yield from _products(circuit, circuit.terms, inner)
    yield "endmodule"


def _register(circuit: Circuit, inner: _Inner) -> Iterator[str]:
    start = _constant(circuit.codes[circuit.machine.start])
    vector = _range(len(circuit.codes[0]))
    # Without this attribute, synthesis tools choose codes of their own.
    kept = '(* fsm_encoding = "none" *) ' if circuit.machine.codes else ""
    yield f"  {kept}reg {vector} {inner.state}{'' if circuit.reset_port else f' = {start}'};"
    yield f"  wire {vector} {inner.next};"
    events = f"posedge {escaped(circuit.clock)}"
    if circuit.reset_port is None:
        yield f"  always @({events}) {inner.state} <= {inner.next};"
        return
    reset = escaped(circuit.reset_port)
    if circuit.is_asynchronous:
        events += f" or {'negedge' if circuit.is_active_low else 'posedge'} {reset}"
    yield f"  always @({events})"
    yield f"    if ({'!' * circuit.is_active_low}{reset}) {inner.state} <= {start};"
    yield f"    else {inner.state} <= {inner.next};"


def _cases(circuit: Circuit, inner: _Inner) -> Iterator[str]:
    """A function, since an `always @*` block stays X until one of the signals it reads changes."""
    machine, (inputs, outputs) = circuit.machine, circuit.ports
    bits = len(circuit.codes[0]) or 1
    yield f"  function {_range(bits + machine.outputs.width)} {inner.step};"
    yield f"    input {_range(bits)} {inner.now};"
    if inputs:
        yield f"    input {_range(machine.inputs.width)} {inner.inputs};"
    yield f"    reg {_range(bits)} {inner.then};"
    if outputs:
        yield f"    reg {_range(machine.outputs.width)} {inner.outputs};"
    yield "    begin"
    yield f"      {inner.then} = {inner.now};"
    if outputs:
        yield f"      {inner.outputs} = 0;"
    yield f"      case ({inner.now})"
    for code, name, rows in zip(circuit.codes, machine.states, machine.leaving, strict=True):
        yield f"        {_constant(code)}: begin  // {str(name)!a}"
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
        effects.append(f"{inner.then} = {_constant(codes[row.target])};")
    if "1" in row.outputs:
        ones = _constant(row.outputs.replace("-", "0"))
        effects.append(f"{inner.outputs} = {inner.outputs} | {ones};")
    block = " ".join(["begin", *effects, "end"])
    width, (set_bits, clear_bits) = len(row.inputs), ones_and_zeros(row.inputs)
    if not (cared := set_bits | clear_bits):
        return block
    tested = f"({inner.inputs} & {width}'b{cared:0{width}b})" if "-" in row.inputs else inner.inputs
    return f"if ({tested} == {width}'b{set_bits:0{width}b}) {block}"


def _products(circuit: Circuit, terms: Sequence[tuple[str, str]], inner: _Inner) -> Iterator[str]:
    (inputs, outputs), bits = circuit.ports, range(len(circuit.codes[0]))[::-1]
    for code, name in zip(circuit.codes, circuit.machine.states, strict=True):
        yield f"  // {inner.state} == {_constant(code)} is {str(name)!a}"
    sources = _wires([*inputs, Port(inner.state, bits)])
    for number, (cube, _) in enumerate(terms):
        tested = zip(sources, cube, strict=True)
        factors = ["~" * (value == "0") + wire for wire, value in tested if value != "-"]
        yield from _assignment(f"wire {inner.term}{number}", " & ".join(factors) or "1'b1")
    for at, wire in enumerate(_wires([Port(inner.next, bits), *outputs])):
        fed = [f"{inner.term}{number}" for number, term in enumerate(terms) if term[1][at] == "1"]
        yield from _assignment(f"assign {wire}", " | ".join(fed) or "1'b0")
    if not bits:
        yield f"  assign {inner.next} = 1'b0;"


def _assignment(target: str, formula: str) -> list[str]:
    line = f"  {target} = {formula};"
    return wrap(line, 100, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)


def _constant(bits: str) -> str:
    """A lone state has a code of no bits, which Verilog cannot spell."""
    return f"{len(bits) or 1}'b{bits or 0}"


def _range(width: int) -> str:
    return f"[{max(width - 1, 0)}:0]"


def _declared(direction: str, port: Port) -> str:
    vector = f"[{port.indices[0]}:{port.indices[-1]}] " if port.indices else ""
    return f"{direction} wire {vector}{escaped(port.name)}"


def _joined(ports: Sequence[Port]) -> str:
    return "{" + ", ".join(escaped(port.name) for port in ports) + "}"


def _wires(ports: Sequence[Port]) -> list[str]:
    return [
        escaped(name) + index
        for name, indices in ports
        for index in ([""] if indices is None else [f"[{at}]" for at in indices])
    ]
