"""GPIs grown one at a time from the machine's rows, for covers that need no table.

Sets of rows, of states and of outputs are masks.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from implicit_cover.base.ternary import bits, excluded_by, excluded_by_value, ones_and_zeros
from implicit_cover.fsm.machine import UNSPECIFIED
from implicit_cover.gpi.chart import Layout


class Implicant(NamedTuple):
    """A cube that meets no next state outside `tag`, and no 0 of the `outputs`."""

    inputs: str
    group: int
    tag: int
    outputs: int


def positions_of_ones(values: str) -> int:
    return ones_and_zeros(values[::-1])[0]


class Grower:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.machine = machine = layout.machine
        rows = machine.transitions
        self.all_states = (1 << len(machine.states)) - 1
        self._by_input = excluded_by_value([row.inputs for row in rows])
        self._leaving, self._arriving = [0] * len(machine.states), [0] * len(machine.states)
        for at, row in enumerate(rows):
            self._leaving[row.state] |= 1 << at
            if row.target != UNSPECIFIED:
                self._arriving[row.target] |= 1 << at
        by_output = excluded_by_value([row.outputs for row in rows])
        self._zeros = [zeros for _, zeros in by_output] or [0] * machine.outputs.width

    def grown(self, implicant: Implicant) -> Implicant | None:
        """A GPI around it. It takes inputs before states, as small groups are easier to encode.

        None if it meets every next state and asserts no output, which makes no GPI.
        """
        inputs, group, tag, outputs = implicant
        barred = _union(self._arriving, self.all_states & ~tag) | _union(self._zeros, outputs)
        near = barred & _union(self._leaving, group)
        for at in range(len(inputs)):
            if inputs[at] != "-":
                wider = f"{inputs[:at]}-{inputs[at + 1 :]}"
                inputs = inputs if near & self._meeting(wider) else wider
        meeting = self._meeting(inputs)
        group = self.all_states & ~_touched(self._leaving, barred & meeting)
        inside = meeting & _union(self._leaving, group)
        tag = _touched(self._arriving, inside)
        outputs = (1 << len(self._zeros)) - 1 & ~_touched(self._zeros, inside)
        return Implicant(inputs, group, tag, outputs) if outputs or tag != self.all_states else None

    def cubes_around(self, implicants: Iterable[Implicant]) -> list[str]:
        return list(dict.fromkeys(map(self._cube_of, filter(None, map(self.grown, implicants)))))

    def is_gpi(self, cube: str) -> bool:
        layout = self._layout
        named = layout.gpi_of(cube)
        own = Implicant(
            named.inputs, layout.group(cube), layout.tag(cube), positions_of_ones(named.outputs)
        )
        return bool(own.group) and self.grown(own) == own

    @cached_property
    def rarest_targets(self) -> list[int]:
        """The two states that the fewest rows lead to."""
        return sorted(bits(self.all_states), key=lambda at: self._arriving[at].bit_count())[:2]

    def _cube_of(self, gpi: Implicant) -> str:
        """As the table spells it."""
        states = range(len(self.machine.states))
        present = ("0-"[gpi.group >> at & 1] for at in states)
        following = ("-0"[gpi.tag >> at & 1] for at in states)
        outputs = ("0-"[gpi.outputs >> at & 1] for at in range(len(self._zeros)))
        return "".join([gpi.inputs, *present, *following, *outputs])

    def plain_cover(self) -> list[str]:
        """A term needs an output or a next state that it avoids, and it avoids the rarest."""

        def tag_for(target: int, outputs: int) -> int:
            avoided = [] if outputs else [at for at in self.rarest_targets if at != target]
            return self.all_states & ~sum(1 << state for state in avoided[:1])

        return list(self._cover(tag_for))

    def one_hot_cover(self) -> list[str]:
        """Each GPI meets at most one next state, so a bit for each state encodes the cover."""
        return list(self._cover(lambda target, _: 0 if target == UNSPECIFIED else 1 << target))

    def _cover(self, tag_for: Callable[[int, int], int]) -> Iterator[str]:
        """Grows each row that no GPI holds yet, with the tag for its next state and its 1s."""
        around: list[list[tuple[int, int, Implicant]]] = [[] for _ in self.machine.states]
        for inputs, state, target, values in self.machine.transitions:
            outputs, (ones, zeros) = positions_of_ones(values), ones_and_zeros(inputs)
            tag = tag_for(target, outputs)
            is_done = (target == UNSPECIFIED and not outputs) or any(
                not (
                    needs_one & ~ones
                    or needs_zero & ~zeros
                    or outputs & ~gpi.outputs
                    or gpi.tag & ~tag
                )
                for needs_one, needs_zero, gpi in around[state]
            )
            if is_done:
                continue
            # A row that names no next state may overlap rows that do.
            tag |= _touched(self._arriving, self._meeting(inputs) & self._leaving[state])
            if gpi := self.grown(Implicant(inputs, 1 << state, tag, outputs)):
                entry = (*ones_and_zeros(gpi.inputs), gpi)
                for member in bits(gpi.group):
                    around[member].append(entry)
                yield self._cube_of(gpi)

    def _meeting(self, inputs: str) -> int:
        return ~excluded_by(inputs, self._by_input) if self._by_input else -1


def _union(sets: list[int], chosen: int) -> int:
    return reduce(or_, map(sets.__getitem__, bits(chosen)), 0)


def _touched(sets: list[int], rows: int) -> int:
    return sum(1 << at for at, own in enumerate(sets) if own & rows)
