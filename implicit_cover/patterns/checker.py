"""Simulates patterns in three values, gate by gate. It shares no code with the search.

A value is two integers, with a bit for each trial: where the net is 0, and where it is 1. So one
pass over the gates tries any number of faults, each with its own pattern.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.patterns.stuck_at import Fault, name_of

Pattern = Mapping[str, int]
"""The inputs that are specified."""
Trial = tuple[Fault, Pattern]
_Value = tuple[int, int]
_Place = tuple[str, tuple[str, int] | None]


def check_patterns(netlist: Netlist, trials: Sequence[Trial]) -> None:
    """Raise `WrongAnswer` unless each pattern detects its fault."""
    for (fault, _), shows in zip(trials, detections(netlist, trials), strict=True):
        if not shows:
            name = name_of(netlist, fault)
            raise WrongAnswer(f"no output is 0 in the circuit and 1 with {name}, or the other way")


def detections(netlist: Netlist, trials: Sequence[Trial]) -> list[bool]:
    """For each trial, whether some output is 0 in one circuit and 1 in the other."""
    everywhere = (1 << len(trials)) - 1
    inputs = _input_values(netlist, [pattern for _, pattern in trials])
    stuck: dict[_Place, list[int]] = defaultdict(lambda: [0, 0])
    for at, (fault, _) in enumerate(trials):
        stuck[fault.net, fault.pin][fault.value] |= 1 << at
    good = _simulate(netlist, inputs, {}, everywhere)
    faulty = _simulate(netlist, inputs, stuck, everywhere)
    shown = 0
    for net in netlist.outputs:
        shown |= good[net][0] & faulty[net][1] | good[net][1] & faulty[net][0]
    return [bool(shown >> at & 1) for at in range(len(trials))]


def _input_values(netlist: Netlist, patterns: Sequence[Pattern]) -> dict[str, _Value]:
    uses: dict[int, int] = defaultdict(int)
    for at, pattern in enumerate(patterns):
        uses[id(pattern)] |= 1 << at
    rails = {net: [0, 0] for net in netlist.inputs}
    for key, pattern in {id(pattern): pattern for pattern in patterns}.items():
        for net, value in pattern.items():
            if net not in rails or not isinstance(value, int) or value not in (0, 1):
                raise WrongAnswer(f"a pattern gives inputs 0 or 1, not {net!r:.60} {value!r:.20}")
            rails[net][value] |= uses[key]
    return {net: (zero, one) for net, (zero, one) in rails.items()}


def _simulate(
    netlist: Netlist, inputs: Mapping[str, _Value], stuck: Mapping[_Place, list[int]], trials: int
) -> dict[str, _Value]:
    def seen_at(place: _Place, value: _Value) -> _Value:
        if place not in stuck:
            return value
        low, high = stuck[place]
        return value[0] & ~high | low, value[1] & ~low | high

    with_stuck_pins = {pin[0] for _, pin in stuck if pin}
    values = {net: seen_at((net, None), value) for net, value in inputs.items()}
    for net, gate in netlist.gates.items():
        pins = [values[source] for source in gate.inputs]
        if net in with_stuck_pins:
            pins = [seen_at((gate.inputs[at], (net, at)), pin) for at, pin in enumerate(pins)]
        values[net] = seen_at((net, None), _output_of(gate, pins, true=(0, trials)))
    return values


def _output_of(gate: Gate, pins: list[_Value], true: _Value) -> _Value:
    if gate.kind in ("ON", "OFF"):
        products = (reduce(_and, _literals(cube, pins), true) for cube in gate.cubes)
        value = reduce(_or, products, _not(true))
    elif gate.kind in ("XOR", "XNOR"):
        value = reduce(lambda one, other: _or(_and(one, _not(other)), _and(_not(one), other)), pins)
    else:
        value = reduce(_or if gate.kind in ("OR", "NOR") else _and, pins)
    return _not(value) if gate.kind in ("OFF", "XNOR", "NOR", "NAND", "NOT") else value


def _literals(cube: str, pins: list[_Value]) -> list[_Value]:
    pairs = zip(cube, pins, strict=True)
    return [value if wanted == "1" else _not(value) for wanted, value in pairs if wanted != "-"]


def _not(value: _Value) -> _Value:
    return value[1], value[0]


def _and(one: _Value, other: _Value) -> _Value:
    return one[0] | other[0], one[1] & other[1]


def _or(one: _Value, other: _Value) -> _Value:
    return one[0] & other[0], one[1] | other[1]
