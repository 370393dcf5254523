"""Finds two terms of a function that contradict each other."""

from __future__ import annotations

from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.ternary import (
    bits,
    excluded_by,
    excluded_by_value,
    meet,
)

if TYPE_CHECKING:
    from implicit_cover.logic.function import LogicFunction


def conflict_of_terms(function: LogicFunction) -> Conflict | None:
    if function.kind not in ("fr", "fdr"):
        return None
    binary = function.binary
    apart = excluded_by_value([term.inputs for term in function.terms])
    opposed = excluded_by_value([term.outputs.replace("~", "-") for term in function.terms])
    for later, (cube, values) in enumerate(function.terms):
        rivals = excluded_by(values, opposed) & (1 << later) - 1
        rivals &= ~excluded_by(cube[:binary], apart[:binary])
        for columns in function.fields:
            rivals &= reduce(or_, (apart[at][0] for at in columns if cube[at] == "1"), 0)
        for earlier in bits(rivals):
            other = function.terms[earlier]
            for name, own, theirs in zip(function.output_names, values, other.outputs, strict=True):
                if {own, theirs} == {"0", "1"}:
                    point = meet(function.as_cube(cube), function.as_cube(other.inputs))
                    point = point[:binary] + point[binary:].replace("-", "1")
                    says = f"output {name} at {point} is {own}"
                    return Conflict(later, earlier, says, theirs)
    return None
