"""A machine as a clocked circuit: what its Verilog and its BLIF share."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import groupby

from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals
from implicit_cover.circuits.module import Module, Port, Register, wires_of
from implicit_cover.fsm.codes import completed, fewest_bits, valid_codes
from implicit_cover.fsm.forms import as_mealy
from implicit_cover.fsm.machine import Machine

RESETS = ("sync", "async", "sync-low", "async-low", "none")

_log = logging.getLogger("implicit_cover")


@dataclass(frozen=True)
class Circuit:
    """A machine with the names and the reset that `write` gives its Verilog or BLIF.

    `terms` are its logic, by default its rows. `module`, `clock` and `reset_name` name the module
    and two ports. `reset` is "sync", "async", "sync-low", "async-low" or "none". With `buses`,
    signals such as `a[1] a[0]` become one vector.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> Circuit(toggle, module="toggle", reset="async-low").reset_port
    'rst_n'
    """

    machine: Machine = field(repr=False)
    terms: Sequence[tuple[str, str]] | None = field(default=None, repr=False)
    """Its logic under its codes, as the lines of a PLA. Without them, its rows are the logic."""
    _: KW_ONLY
    module: str = "machine"
    clock: str = "clk"
    reset: str = "sync"
    reset_name: str | None = None
    buses: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "machine", as_mealy(self.machine))
        if self.reset not in RESETS:
            raise InputError(f"the reset is one of {', '.join(RESETS)}, not {self.reset!r}")
        for name in (self.module, self.clock, self.reset_name):
            if name is not None and not re.fullmatch(r"(?a)[A-Za-z_][\w$]*", str(name)):
                raise InputError(f"a name in a circuit is letters, digits and _, not {name!r:.60}")
        if self.reset == "none" and self.reset_name:
            raise InputError(f"a circuit with no reset has no port {self.reset_name}")
        if self.clock == self.reset_port:
            raise InputError(f"the clock and the reset are both named {self.clock}")

    @property
    def reset_port(self) -> str | None:
        if self.reset == "none":
            return None
        return self.reset_name or ("rst_n" if self.reset.endswith("low") else "rst")

    @property
    def controls(self) -> list[str]:
        """The ports that come before the machine's own."""
        return [self.clock, *filter(None, [self.reset_port])]

    @cached_property
    def codes(self) -> list[str]:
        """The machine's own, and else each state's number."""
        states = self.machine.states
        entries = ((None, state, code) for state, code in self.machine.codes.items())
        given = valid_codes(entries, len(states))
        bits = max(map(len, given.values()), default=fewest_bits(len(states)))
        return completed(states, given, bits)

    @cached_property
    def ports(self) -> tuple[list[Port], list[Port]]:
        """The inputs and the outputs. They keep their names, unless no format could hold those."""
        taken = set(self.controls)
        sides: list[list[Port]] = []
        for signals, vector in ((self.machine.inputs, "in"), (self.machine.outputs, "out")):
            sides.append([])
            for given, indices in self._wanted_ports(signals, vector):
                # In BLIF a first dot starts a keyword, and Yosys takes a first $ for its own wire.
                name = re.sub(r"(?a)[^\w\[\]<>.$-]|^[.$]", "_", given)
                while not name or any(map(taken.__contains__, _spellings(Port(name, indices)))):
                    name += "_"
                if name != given and signals.names:
                    _log.warning("the port %r is written as %s", given, name)
                taken.update(_spellings(Port(name, indices)))
                sides[-1].append(Port(name, indices))
        return sides[0], sides[1]

    def fresh(self, stem: str) -> str:
        """A name for inner signals, which is no port's even with a number after it."""
        names = [*self.controls, *(port.name for side in self.ports for port in side)]
        while any(re.fullmatch(rf"{stem}[\[\d\]]*", name) for name in names):
            stem += "_"
        return stem

    @cached_property
    def register(self) -> Register:
        start = self.codes[self.machine.start]
        bits = range(len(start))[::-1]
        return Register(
            Port(self.fresh("state"), bits),
            Port(self.fresh("next"), bits),
            start,
            self.clock,
            self.reset_port,
            is_asynchronous=self.reset.startswith("async"),
            is_active_low=self.reset.endswith("low"),
            keeps_codes=bool(self.machine.codes),
        )

    def shell(self, remarks: Iterable[str] = ()) -> Module:
        """Its module without the logic. The first remarks say what symbols the values stand for."""
        legend = [
            f"{vector} == {code} is {str(symbol)!a}"
            for vector, signals in (("in", self.machine.inputs), ("out", self.machine.outputs))
            for code, symbol in enumerate(signals.symbols)
        ]
        inputs = [*map(Port, self.controls), *self.ports[0]]
        return Module(self.module, inputs, self.ports[1], {}, self.register, [*legend, *remarks])

    def _wanted_ports(self, signals: Signals, vector: str) -> Iterator[Port]:
        if signals.width and not signals.names:
            yield Port(vector, range(signals.width)[::-1])
        for bus, group in groupby(signals.names, _bus_of if self.buses else lambda _: None):
            names = list(group)
            indices = [int(name[len(bus) + 1 : -1]) for name in names] if bus else []
            span = list(range(min(indices), min(indices) + len(indices))) if bus else []
            if bus and indices in (span, span[::-1]):
                yield Port(bus, indices)
            else:
                yield from map(Port, names)


def as_circuit(problem: object, format: str) -> Circuit:
    if isinstance(problem, Circuit):
        return problem
    return Circuit(as_mealy(problem, f"{format} holds"))


def _bus_of(name: str) -> str | None:
    bit = re.fullmatch(r"(?a)(\w+)\[\d{1,9}\]", name)
    return bit[1] if bit else None


def _spellings(port: Port) -> list[str]:
    return [port.name, *wires_of([port])]
