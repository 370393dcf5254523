"""BLIF. It is read if it holds a state table, as SIS writes it, and written as gates and latches.

The gates do what the Verilog of the same circuit does.
"""

from collections.abc import Iterable, Sequence
from itertools import count

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.circuit import Circuit, Port, as_circuit
from implicit_cover.fsm.formats import kiss2
from implicit_cover.fsm.machine import UNSPECIFIED

_WIDEST_GATE = 8
"""Yosys makes a truth table of each gate, and refuses one with over 12 inputs."""

Literal = tuple[str, str]
"""A signal, and the value that it must have."""


def parse(source: Source, options: Options) -> object:
    return kiss2.parse(source, options)


def render(problem: object) -> str:
    circuit = as_circuit(problem, "BLIF")
    inputs, outputs = map(_wires, circuit.ports)
    bits = range(len(circuit.codes[0]))[::-1]
    state = _wires([Port(circuit.fresh("state"), bits)])
    following = _wires([Port(circuit.fresh("next"), bits)])
    gates = _Gates(circuit.fresh("n"))
    _add_register(gates, circuit, state, following)
    if circuit.terms is None:
        _add_rows(gates, circuit, inputs, state, following, outputs)
    else:
        gates.add_terms(circuit.terms, [*inputs, *state], [*following, *outputs])
    named = zip(kiss2.words_of(circuit.machine.states), circuit.codes, strict=True)
    lines = [
        f".model {circuit.module}",
        " ".join([".inputs", *circuit.controls, *inputs]),
        " ".join([".outputs", *outputs]),
        *(f"# {line}" for line in circuit.legend()),
        *(f"# .code {name} {code}".rstrip("\\ ") for name, code in named),
    ]
    return "\n".join([*lines, *gates.lines, ".end", ""])


class _Gates:
    def __init__(self, stem: str) -> None:
        self.lines: list[str] = []
        self.names = (f"{stem}{number}" for number in count())

    def add_and(self, literals: Sequence[Literal], output: str = "", value: str = "1") -> str:
        """The output, a new signal by default, has `value` just where all the literals hold."""
        while len(literals) > _WIDEST_GATE:
            starts = range(0, len(literals), _WIDEST_GATE)
            literals = [(self.add_and(literals[at : at + _WIDEST_GATE]), "1") for at in starts]
        output = output or next(self.names)
        self.lines.append(" ".join([".names", *(signal for signal, _ in literals), output]))
        if literals or value == "1":  # A table with no row is the constant 0.
            self.lines.append(f"{''.join(wanted for _, wanted in literals)} {value}".strip())
        return output

    def add_or(self, signals: Iterable[str], output: str = "") -> str:
        return self.add_and([(signal, "0") for signal in signals], output, "0")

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


def _add_register(
    gates: _Gates, circuit: Circuit, state: Sequence[str], following: Sequence[str]
) -> None:
    """BLIF has no latch with a reset. Gates before a latch make a synchronous one, and gates after
    it let that act at once."""

    def unless_reset(signal: str, start: str, output: str = "") -> str:
        other = "10"[int(start)]
        at_rest = (str(circuit.reset_port), "01"[circuit.is_active_low])
        return gates.add_and([at_rest, (signal, other)], output, other)

    for now, then, start in zip(
        state, following, circuit.codes[circuit.machine.start], strict=True
    ):
        stored = next(gates.names) if circuit.is_asynchronous else now
        loaded = unless_reset(then, start) if circuit.reset_port else then
        gates.lines.append(f".latch {loaded} {stored} re {circuit.clock} {start}")
        if circuit.is_asynchronous:
            unless_reset(stored, start, now)


def _add_rows(
    gates: _Gates,
    circuit: Circuit,
    inputs: Sequence[str],
    state: Sequence[str],
    following: Sequence[str],
    outputs: Sequence[str],
) -> None:
    """Where no row gives a next state, the state stays."""
    moves, *target = (next(gates.names) for _ in range(1 + len(state)))
    terms = []
    for row in circuit.machine.transitions:
        move = (
            "0" * (1 + len(state)) if row.target == UNSPECIFIED else "1" + circuit.codes[row.target]
        )
        terms.append((row.inputs + circuit.codes[row.state], move + row.outputs))
    gates.add_terms(terms, [*inputs, *state], [moves, *target, *outputs])
    for now, moved, then in zip(state, target, following, strict=True):
        gates.add_or([moved, gates.add_and([(moves, "0"), (now, "1")])], then)


def _wires(ports: Sequence[Port]) -> list[str]:
    return [
        wire
        for name, indices in ports
        for wire in ([name] if indices is None else [f"{name}[{at}]" for at in indices])
    ]
