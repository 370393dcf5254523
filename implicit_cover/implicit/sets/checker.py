"""Checks sets against the user's own rules, with no BDD and none of the engines' code."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.implicit.sets.conditions import obeys
from implicit_cover.implicit.sets.demands import DemandTable, Terms
from implicit_cover.implicit.sets.tables import CoverTable, StatedTable

Counted = Mapping[Any, int]


class Interactions(NamedTuple):
    """The rows that a sample is checked against, as they leave the search."""

    cubes: Any


def cost_of_cover(table: CoverTable | DemandTable, taken: Sequence[tuple[Counted, int]]) -> int:
    """Of sets with how often each is taken. Raises `WrongAnswer` unless they are a cover."""
    if isinstance(table, DemandTable):
        plain, terms = table.plain, table.terms
    else:
        plain, terms = table, Terms(dict.fromkeys(table.places, 1), False, {}, ())
    sets = [(plain.layout.held_in(counted), times) for counted, times in taken]
    total, supply = 0, Counter[int]()
    for held, times in sets:
        extra = sum(terms.element_costs.get(place, 0) * copies for place, copies in held.items())
        total += times * (plain.cost_of_set(held) + extra)
        supply.update({place: copies * times for place, copies in held.items()})
    for place, demand in terms.demands.items():
        if supply[place] < demand or (terms.exact and supply[place] > demand):
            element = plain.layout.elements[place]
            raise WrongAnswer(f"the sets hold {element!r} {supply[place]} times, not {demand}")
    for number, (family, most) in enumerate(terms.limits, 1):
        if sum(times for held, times in sets if obeys(held, family)) > most:
            raise WrongAnswer(f"limit {number} is exceeded")
    return total


def cost_of_sample(table: StatedTable, cubes: Any, selected: Sequence[Counted]) -> int:
    """Raises `WrongAnswer` unless the sets are members, and each cube is true of one of them."""
    import numpy as np

    values = np.zeros((len(table.layout.elements), len(selected)), bool)
    for number, counted in enumerate(selected):
        if not obeys(held := table.layout.held_in(counted), table.rules):
            raise WrongAnswer(f"{dict(counted)} is no column")
        values[list(held), number] = True
    # A negative literal counts from the end.
    having = np.packbits(np.vstack([values[:1], values, ~values[::-1]]), axis=1)
    for first in range(0, len(cubes), step := 100_000):
        showing = np.bitwise_and.reduce(having[cubes[first : first + step].T])
        if not showing.any(axis=1).all():
            raise WrongAnswer("no set shows some interaction")
    return len(selected)
