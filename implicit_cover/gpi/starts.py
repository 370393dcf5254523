"""Covers by GPIs that come from the two-level minimizer and from the encoder."""

from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import clash
from implicit_cover.encoding.annealing import Case, anneal, try_usual_codes
from implicit_cover.encoding.bounds import counting_bound
from implicit_cover.encoding.covers import quick_cover
from implicit_cover.encoding.function import Encoded, symbolic_function, with_merged_rows
from implicit_cover.encoding.request import Request
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.gpi.growth import Grower, Implicant, positions_of_ones
from implicit_cover.logic.chart import Spend

_WORK_PER_ROW_AND_STATE = 1e-3
_MOST_WORK = 1.0


def minimized_cover(grower: Grower, spend: Spend) -> list[str]:
    """A row with no 1 needs a term that avoids some next state, so two more outputs ask for terms
    that avoid the rarest and the second rarest. This takes at least two states."""
    machine, width = grower.machine, grower.machine.inputs.width
    rarest = grower.rarest_targets

    def wanted(target: int, outputs: str) -> str:
        asked = None if "1" in outputs or target == UNSPECIFIED else rarest[target == rarest[0]]
        return outputs + "".join("0" if target == at else "-1"[at == asked] for at in rarest)

    function = symbolic_function(machine, [wanted(*row[2:]) for row in machine.transitions])
    implicants = []
    for cube, values in quick_cover(function, spend):
        avoided = sum(
            1 << at for at, value in zip(rarest, values[-2:], strict=True) if value == "1"
        )
        group, outputs = positions_of_ones(cube[width:]), positions_of_ones(values[:-2])
        implicants.append(Implicant(cube[:width], group, grower.all_states & ~avoided, outputs))
    return grower.cubes_around(implicants)


def encoder_answer(machine: Machine, bits: int, options: Options, search: Search[Any]) -> Encoded:
    """What a short run of `encode` finds."""
    work = min(_WORK_PER_ROW_AND_STATE * len(machine.transitions) * len(machine.states), _MOST_WORK)
    with search.aside() as own:
        case = Case(with_merged_rows(machine, own.spend), Request(bits, {}))
        own.prove(counting_bound(machine))
        try_usual_codes(case, own)
        anneal(case, (work / 4, 3 * work / 4), options.seed, own)
    search.spend(0)
    encoded: Encoded | None = own.best
    assert encoded is not None
    return encoded


def gpis_around(grower: Grower, encoded: Encoded) -> list[str]:
    """One for each term. It meets only next states that have all the code bits of the term."""
    width, codes = grower.machine.inputs.width, encoded.codes
    length = len(codes[0])

    def states_in(cube: str) -> int:
        return sum(1 << state for state, code in enumerate(codes) if not clash(cube, code))

    return grower.cubes_around(
        Implicant(
            cube[:width],
            states_in(cube[width:]),
            states_in(values[:length].replace("0", "-")),
            positions_of_ones(values[length:]),
        )
        for cube, values in encoded.terms
    )
