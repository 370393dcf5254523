"""Lower bounds on the product terms: one for all codes, and a proof by trying all of one length."""

import math
from collections.abc import Iterator
from itertools import permutations
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.encoding.covers import exact_search
from implicit_cover.encoding.function import is_small_enough, symbolic_function
from implicit_cover.encoding.request import Request
from implicit_cover.fsm.codes import fewest_bits, spelled
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.logic.quick import minimizer_of

_MOST_ASSIGNMENTS = 50_000
"""Enough for eight states in three bits."""
_TRIES_PER_TERM = 10
_EXACT_WORK = 0.3


def counting_bound(machine: Machine) -> int:
    """The next code is the OR of some terms, so k terms tell at most 2^k next states apart."""
    targets = {row.target for row in machine.transitions} - {UNSPECIFIED}
    has_ones = any("1" in row.outputs for row in machine.transitions)
    return max(fewest_bits(len(targets) or 1), int(has_ones))


def output_bound(machine: Machine, options: Options, search: Search[Any]) -> int:
    """Under any codes a term holds some set of states. So it takes at least as many terms to give
    the outputs alone as it does while the state is one multi-valued input."""
    if not is_small_enough(machine) or not any("1" in row.outputs for row in machine.transitions):
        return 0
    outputs = [row.outputs for row in machine.transitions]
    function = symbolic_function(machine, outputs, machine.outputs.width)
    minimizer = minimizer_of(function)
    minimizer.descend(search.spend, 1)
    bound = minimizer.bound(search.spend, _TRIES_PER_TERM * minimizer.size)
    if bound < minimizer.size:
        exact = exact_search(function, minimizer.size, "auto", options, _EXACT_WORK, search)
        return max(bound, int(exact.lower))
    return bound


def all_assignments(states: int, request: Request) -> Iterator[list[str]] | None:
    """Each way to give the codes, up to the order of their bits. None if there are too many."""
    pinned, free = request.pinned, states - len(request.pinned)
    room = (1 << request.bits) - len(pinned)
    if max(room, free**3) > _MOST_ASSIGNMENTS or math.perm(room, free) > _MOST_ASSIGNMENTS:
        return None
    every = (spelled(code, request.bits) for code in range(1 << request.bits))
    unused = sorted(set(every).difference(pinned.values()))

    def assignments() -> Iterator[list[str]]:
        for chosen in map(iter, permutations(unused, free)):
            codes = [pinned[state] if state in pinned else next(chosen) for state in range(states)]
            if pinned or (columns := list(zip(*codes, strict=True))) == sorted(columns):
                yield codes

    return assignments()
