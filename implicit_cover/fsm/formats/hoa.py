"""Controllers in the Hanoi Omega-Automata format, as Spot and Strix write them."""

from collections.abc import Iterator, Sequence
from functools import cache

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.controllers.sets import FALSE, TRUE
from implicit_cover.fsm.formats.hoa_reader import read_controller
from implicit_cover.fsm.formats.hoa_syntax import quoted
from implicit_cover.fsm.forms import as_controller
from implicit_cover.fsm.machine import UNSPECIFIED

_MAX_CUBES = 100
"""A set that needs more is written as its BDD, with an alias for each node."""


def parse(source: Source, options: Options) -> Controller:
    if options.moore:
        raise source.error(None, "a controller's outputs stand on its edges; leave out --moore")
    return read_controller(source)


def render(problem: object) -> str:
    controller = as_controller(problem, "HOA holds")
    sets = controller.sets
    wires = controller.wire_order or tuple(sets.wires)
    labels = _Labels(controller, wires)
    body = list(_body(controller, labels))
    names = _wire_names(controller)
    outputs = [str(at) for at, wire in enumerate(wires) if wire >= sets.inputs]
    header = [
        "HOA: v1",
        f"States: {sum(line.startswith('State:') for line in body)}",
        f"Start: {controller.start}",
        " ".join([f"AP: {len(wires)}", *(quoted(names[wire]) for wire in wires)]),
        "acc-name: all",
        "Acceptance: 0 t",
        "properties: trans-labels explicit-labels state-acc deterministic",
        " ".join(["controllable-AP:", *outputs]),
        *_legend(controller),
        *labels.aliases(),
    ]
    return "\n".join([*header, "--BODY--", *body, "--END--", ""])


def _body(controller: Controller, labels: "_Labels") -> Iterator[str]:
    """An edge with no next state leads to one more state, which allows everything."""
    free, text = len(controller.states), cache(labels.of_edge)
    for state, (name, edges) in enumerate(zip(controller.states, controller.leaving, strict=True)):
        yield f"State: {state}" + ("" if str(name) == str(state) else f" {quoted(name)}")
        for _, guard, outputs, target in edges:
            yield f"[{text(guard, outputs)}] {free if target == UNSPECIFIED else target}"
    if any(edge.target == UNSPECIFIED for edge in controller.edges):
        yield from (f'State: {free} "*"', f"[t] {free}")


def _wire_names(controller: Controller) -> list[str]:
    names: dict[str, None] = {}
    for prefix, signals in (("i", controller.inputs), ("o", controller.outputs)):
        for name in signals.names or [f"{prefix}{at}" for at in range(signals.width)]:
            while name in names:
                name += "_"
            names[name] = None
    return list(names)


def _legend(controller: Controller) -> Iterator[str]:
    """The symbols in the order of their codes. Readers pass over a header item in lower case."""
    for side, signals in (("input", controller.inputs), ("output", controller.outputs)):
        if signals.symbols:
            yield " ".join([f"{side}-symbols:", *map(quoted, signals.symbols)])


class _Labels:
    def __init__(self, controller: Controller, wires: Sequence[int]) -> None:
        """`wires` has that of each proposition."""
        self._sets, self._wires = controller.sets, wires
        self._aliased: list[int] = []
        self._texts: dict[int, str] = {}

    def of_edge(self, guard: int, outputs: int) -> str:
        texts = [self._of_set(number) for number in (guard, outputs) if number != TRUE]
        if len(texts) == 2:
            return "&".join(f"({text})" if "|" in text else text for text in texts)
        return texts[0] if texts else "t"

    def aliases(self) -> Iterator[str]:
        names = {FALSE: "f", TRUE: "t"}
        for number, (wire, low, high) in self._sets.below(self._aliased):
            names[number], tested = f"@n{number}", self._wires.index(wire)
            yield f"Alias: @n{number} !{tested}&{names[low]} | {tested}&{names[high]}"

    def _of_set(self, number: int) -> str:
        if number not in self._texts:
            cubes = self._sets.cubes(number, _MAX_CUBES)
            if cubes is None:
                self._aliased.append(number)
            self._texts[number] = " | ".join(map(self._of_cube, cubes or ())) or f"@n{number}"
        return self._texts[number]

    def _of_cube(self, cube: str) -> str:
        values = enumerate(cube[wire] for wire in self._wires)
        return "&".join("!" * (value == "0") + str(at) for at, value in values if value != "-")
