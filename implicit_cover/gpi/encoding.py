"""Turns a selection and its codes into product terms."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from implicit_cover.fsm.machine import Machine
from implicit_cover.gpi.implicant import GPI
from implicit_cover.logic.function import Term


class Codes(NamedTuple):
    bits: Sequence[int]
    """For each bit, the states that have a 1 there, as a mask."""
    shortest: bool = False
    """It is proved that the selection has no shorter ones."""


class Coded(NamedTuple):
    """The answer of the search for an encodeable selection."""

    cubes: Sequence[str]
    codes: Codes


def terms_of(
    machine: Machine, selection: Sequence[GPI], codes: Mapping[Hashable, str]
) -> list[Term]:
    length = len(codes[machine.states[0]])

    def term(gpi: GPI) -> Term:
        present = zip(*(codes[state] for state in gpi.states), strict=True)
        subcube = "".join(bit[0] if len(set(bit)) == 1 else "-" for bit in present)
        following = zip(*(codes[state] for state in gpi.next_states), strict=True)
        return Term(
            gpi.inputs + subcube, "".join(map(min, following)).ljust(length, "0") + gpi.outputs
        )

    return list(map(term, selection))
