"""A machine's circuit as gates and a register, for its BLIF and its Verilog."""

import sys
from collections.abc import Iterable, Sequence
from itertools import count

from implicit_cover.circuits.module import Module, wires_of
from implicit_cover.circuits.netlist import Gate
from implicit_cover.fsm.circuit import Circuit
from implicit_cover.fsm.machine import UNSPECIFIED


def with_gates(module: Module, circuit: Circuit, widest: int = sys.maxsize) -> Module:
    """The circuit's module with its logic, in gates of at most `widest` inputs."""
    gates = _Gates(circuit.fresh("n"), widest)
    inputs, outputs = map(wires_of, circuit.ports)
    state, following = wires_of([circuit.register.state]), wires_of([circuit.register.following])
    if circuit.terms is not None:
        gates.add_terms(circuit.terms, [*inputs, *state], [*following, *outputs])
        return module._replace(gates=gates.by_net)
    # The net `moves` tells whether some row gives a next state. Where none does, the state stays.
    moves, *target = (next(gates.names) for _ in range(1 + len(state)))
    terms, codes = [], circuit.codes
    for row in circuit.machine.transitions:
        move = "0" * (1 + len(state)) if row.target == UNSPECIFIED else "1" + codes[row.target]
        terms.append((row.inputs + codes[row.state], move + row.outputs))
    gates.add_terms(terms, [*inputs, *state], [moves, *target, *outputs])
    for now, moved, then in zip(state, target, following, strict=True):
        gates.add_or([moved, gates.add_and([(moves, "0"), (now, "1")])], then)
    return module._replace(gates=gates.by_net)


class _Gates:
    def __init__(self, stem: str, widest: int) -> None:
        self.by_net: dict[str, Gate] = {}
        self.names = (f"{stem}{number}" for number in count())
        self._widest = widest

    def add_and(self, tests: Sequence[tuple[str, str]], net: str = "", kind: str = "ON") -> str:
        """A gate with one cube, of nets and their values. By default it drives a new net."""
        while len(tests) > self._widest:
            starts = range(0, len(tests), self._widest)
            tests = [(self.add_and(tests[at : at + self._widest]), "1") for at in starts]
        net, cube = net or next(self.names), "".join(value for _, value in tests)
        self.by_net[net] = Gate(kind, tuple(tested for tested, _ in tests), (cube,))
        return net

    def add_or(self, inputs: Iterable[str], net: str) -> None:
        if tests := [(each, "0") for each in inputs]:
            self.add_and(tests, net, "OFF")
        else:
            self.by_net[net] = Gate("ON", ())

    def add_terms(
        self, terms: Sequence[tuple[str, str]], inputs: Sequence[str], outputs: Sequence[str]
    ) -> None:
        products = [
            (self.add_and([at for at in zip(inputs, cube, strict=True) if at[1] != "-"]), values)
            for cube, values in terms
            if "1" in values
        ]
        for at, output in enumerate(outputs):
            self.add_or((product for product, values in products if values[at] == "1"), output)
