"""Drops the literals and the output connections that a cover does not need."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from implicit_cover._native.cubes import Diagrams
from implicit_cover.logic.chart import ones_and_zeros, sum_of
from implicit_cover.logic.function import LogicFunction, Term


def tidier_covers(
    function: LogicFunction, order: Sequence[int], cover: Sequence[Term]
) -> Iterator[list[Term]]:
    """Ever tidier covers. In the last, no literal and no connection can go."""
    diagrams = Diagrams(order)
    ones, zeros = ones_and_zeros(function, diagrams)
    terms = list(cover)
    while True:
        terms = _disconnected(diagrams, ones, terms)
        yield terms
        # A term that feeds fewer outputs may grow, and may then take over from another.
        expanded = [_expanded(diagrams, zeros, term) for term in terms]
        if expanded == terms:
            return
        terms = expanded


def _disconnected(diagrams: Diagrams, ones: Sequence[int], terms: Sequence[Term]) -> list[Term]:
    products = [sum_of(diagrams, [term.inputs]) for term in terms]
    small_first = sorted(range(len(terms)), key=lambda at: terms[at].inputs.count("-"))
    values = [["0"] * len(ones) for _ in terms]
    for output, required in enumerate(ones):
        feeding = [at for at in small_first if terms[at].outputs[output] == "1"]
        later = list(accumulate((products[at] for at in feeding[::-1]), diagrams.either, initial=0))
        later.pop()
        for at in feeding:
            if diagrams.only_first(diagrams.both(products[at], required), later.pop()):
                values[at][output] = "1"
                required = diagrams.only_first(required, products[at])
    return [
        Term(term.inputs, "".join(own))
        for term, own in zip(terms, values, strict=True)
        if "1" in own
    ]


def _expanded(diagrams: Diagrams, zeros: Sequence[int], term: Term) -> Term:
    forbidden = [points for points, value in zip(zeros, term.outputs, strict=True) if value == "1"]
    cube = term.inputs
    for at, value in enumerate(term.inputs):
        if value != "-":
            larger = f"{cube[:at]}-{cube[at + 1 :]}"
            product = sum_of(diagrams, [larger])
            if not any(diagrams.both(product, points) for points in forbidden):
                cube = larger
    return Term(cube, term.outputs)
