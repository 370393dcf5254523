"""Writes a module in synthesizable Verilog-2001."""

import re
from collections.abc import Iterable, Iterator, Mapping

from implicit_cover.circuits.module import Module, Port, Register, wires_of
from implicit_cover.circuits.netlist import Gate

_KEYWORDS = re.findall(
    r"\w+",
    """accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
    before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell
    chandle checker class clocking cmos config const constraint context continue cover covergroup
    coverpoint cross deassign default defparam design disable dist do edge else end endcase
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask
    enum event eventually expect export extends extern final first_match for force foreach forever
    fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins
    illegal_bins implements implies import incdir include initial inout input inside instance int
    integer interconnect interface intersect join join_any join_none large let liblist library local
    localparam logic longint macromodule matches medium modport module nand negedge nettype new
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos
    posedge primitive priority program property protected pull0 pull1 pulldown pullup
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime
    ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always
    s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled
    signed small soft solve specify specparam static string strong strong0 strong1 struct super
    supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time
    timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
    wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor""",
)
"""Those of Verilog and SystemVerilog, and three that Icarus Verilog adds."""
_LITERALS_PER_LINE = 10


def escaped(name: str) -> str:
    r"""A name that is odd, or a keyword, is escaped. To Verilog it is still that name.

    >>> escaped("carry"), escaped("reg"), escaped("a.b")
    ('carry', '\\reg ', '\\a.b ')
    """
    return name if re.fullmatch(r"[A-Za-z_]\w*", name) and name not in _KEYWORDS else f"\\{name} "


def constant(bits: str) -> str:
    """A lone state has a code of no bits, which Verilog cannot spell."""
    return f"{len(bits) or 1}'b{bits or 0}"


def bit_range(width: int) -> str:
    return f"[{max(width - 1, 0)}:0]"


def verilog_of(module: Module, statements: Iterable[str] = ()) -> str:
    """`statements` drive the nets that no gate does."""
    lines = [*(f"// {remark}" for remark in module.remarks), *_heading(module)]
    declared = [*module.inputs, *module.outputs]
    if register := module.register:
        declared += register.state, register.following
        lines += *_register(register), ""
    in_verilog = (port._replace(name=escaped(port.name)) for port in declared)
    spellings = dict(zip(wires_of(declared), wires_of(in_verilog), strict=True))
    for net, gate in module.gates.items():
        keyword = "assign" if net in spellings else "wire"
        lines.append(f"  {keyword} {spellings.setdefault(net, net)} = {_formula(gate, spellings)};")
    return "\n".join([*lines, *statements, "endmodule", ""])


def _heading(module: Module) -> list[str]:
    """ABC reads modules without a register, but only if their ports are declared in the body."""
    ports = [("input", at) for at in module.inputs] + [("output", at) for at in module.outputs]
    if module.register:
        declared = (f"  {direction} wire {_declared(port)}" for direction, port in ports)
        return [f"module {escaped(module.name)} (", ",\n".join(declared), ");"]
    names = ", ".join(escaped(port.name) for _, port in ports)
    declared = (f"  {direction} {_declared(port)};" for direction, port in ports)
    return [f"module {escaped(module.name)}({names});", *declared]


def _declared(port: Port) -> str:
    vector = f"[{port.indices[0]}:{port.indices[-1]}] " if port.indices else ""
    return vector + escaped(port.name)


def _register(register: Register) -> Iterator[str]:
    state, following = register.state.name, register.following.name
    start, vector = constant(register.start), bit_range(len(register.start))
    kept = '(* fsm_encoding = "none" *) ' if register.keeps_codes else ""
    yield f"  {kept}reg {vector} {state}{'' if register.reset else f' = {start}'};"
    yield f"  wire {vector} {following};"
    events = f"posedge {escaped(register.clock)}"
    if register.reset is None:
        yield f"  always @({events}) {state} <= {following};"
        return
    reset = escaped(register.reset)
    if register.is_asynchronous:
        events += f" or {'negedge' if register.is_active_low else 'posedge'} {reset}"
    yield f"  always @({events})"
    yield f"    if ({'!' * register.is_active_low}{reset}) {state} <= {start};"
    yield f"    else {state} <= {following};"


def _formula(gate: Gate, spellings: Mapping[str, str]) -> str:
    """A sum of products for a gate that lists its 1s, and a product of sums for one with its 0s."""

    def joined(cube: str, negated: str, operator: str) -> str:
        pairs = zip(gate.inputs, cube, strict=True)
        literals = ["~" * (bit == negated) + spellings[net] for net, bit in pairs if bit != "-"]
        starts = range(0, len(literals), _LITERALS_PER_LINE)
        lines = (f" {operator} ".join(literals[at : at + _LITERALS_PER_LINE]) for at in starts)
        return f"\n      {operator} ".join(lines)

    if gate.kind == "ON":
        return "\n    | ".join(joined(cube, "0", "&") or "1'b1" for cube in gate.cubes) or "1'b0"
    sums = [joined(cube, "1", "|") or "1'b0" for cube in gate.cubes] or ["1'b1"]
    return "\n    & ".join(f"({each})" for each in sums)
