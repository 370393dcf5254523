"""BLIF. It is read if it holds a state table, as SIS writes it, and written as gates and latches.

The gates do what the Verilog of the same circuit does.
"""

from implicit_cover.circuits.blif import blif_of
from implicit_cover.fsm.circuit import as_circuit
from implicit_cover.fsm.formats import kiss2
from implicit_cover.fsm.formats.gates import with_gates

_WIDEST_GATE = 8
"""Yosys makes a truth table of each gate, and refuses one with over 12 inputs."""

parse = kiss2.parse


def render(problem: object) -> str:
    circuit = as_circuit(problem, "BLIF")
    named = zip(kiss2.words_of(circuit.machine.states), circuit.codes, strict=True)
    module = circuit.shell(f".code {name} {code}" for name, code in named)
    return blif_of(with_gates(module, circuit, _WIDEST_GATE))
